package solve

import (
	"context"

	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/ipm"
)

// auto chooses a method from the size and structure of the problem.
type auto struct{}

func (auto) String() string { return "auto" }

func (auto) Run(ctx context.Context, m *monitor.Monitor) error {
	method := ipm.Method{}
	m.Solver = method.String()
	return method.Run(ctx, m)
}
