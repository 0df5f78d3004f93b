// Package ipm is the primal-dual interior-point method.
package ipm

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/internal/block"
	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Method is the interior-point method. It takes few iterations and reaches high accuracy, at the
// price of one Cholesky factorisation in each.
type Method struct{}

// String returns the method's name.
func (Method) String() string { return "ipm" }

// Run is called by solve.Solve.
func (Method) Run(ctx context.Context, m *monitor.Monitor) error {
	program := block.Recognise(m.Problem)
	if program == nil {
		return errors.New("ipm: the problem is not a block program")
	}
	return barrier.Solve(ctx, m, program, m.Start)
}
