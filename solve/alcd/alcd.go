package alcd

import (
	"context"
	"errors"
	"fmt"

	"github.com/sparselp/sparselp/solve/internal/maxcd"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

// Side says whether coordinate descent runs on the primal or on the dual.
type Side int

const (
	// EitherSide picks the side that is predicted to be cheaper.
	EitherSide Side = iota
	// Primal descends over the variables, and suits problems in which few of them are not zero.
	Primal
	// Dual descends over the rows' duals, and suits problems in which few of them bind.
	Dual
)

func (s Side) validate() error {
	if s < EitherSide || s > Dual {
		return fmt.Errorf("alcd: side %d does not exist; use EitherSide, Primal or Dual", s)
	}
	return nil
}

// Method is AL-CD. A sweep costs one pass over the active part of the matrix and nothing is
// factored, so it suits problems that are too large for an interior-point method, at moderate accuracy.
type Method struct {
	Side Side
}

// String returns the method's name.
func (a Method) String() string {
	switch a.Side {
	case Primal:
		return "alcd-primal"
	case Dual:
		return "alcd-dual"
	default:
		return "alcd"
	}
}

// Run is called by solve.Solve.
func (a Method) Run(ctx context.Context, m *monitor.Monitor) error {
	if err := a.Side.validate(); err != nil {
		return err
	}
	start := m.Start
	if program := monitor.Declared(m).Losses; program != nil {
		if a.Side == EitherSide {
			a.Side = pickForBlocks(m, program)
		}
		if a.Side == Dual {
			var err error
			start, err = maxcd.Solve(ctx, m, program, newtonAfter(program))
			if !errors.Is(err, maxcd.ErrSlow) {
				return err
			}
			m.Logf("alcd: block steps have slowed at iteration %d; going on with single coordinates and Newton-CG", m.Iterations())
		}
	}
	form, err := standard.NewFolded(ctx, m.Problem)
	if err != nil {
		return err
	}
	return newGeneral(m, form, a.Side, start).solve(ctx)
}
