package alcd

import (
	"context"

	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

// Plain is AL-CD as the paper prints it, on any problem: one coordinate at a time, with the active set
// and the two phases of its section 4, and a penalty η that only rises. It is for comparison with the
// paper. [Method] is far quicker on an SVM, where it steps a whole sample at a time.
type Plain struct {
	Side Side
}

// String returns the method's name.
func (p Plain) String() string { return Method(p).String() + "-plain" }

// Run is called by solve.Solve.
func (p Plain) Run(ctx context.Context, m *monitor.Monitor) error {
	if err := p.Side.validate(); err != nil {
		return err
	}
	form, err := standard.New(ctx, m.Problem)
	if err != nil {
		return err
	}
	g := newGeneral(m, form, p.Side, m.Start)
	g.plain = true
	return g.solve(ctx)
}
