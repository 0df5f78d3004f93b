// Package alcd is the augmented Lagrangian method with coordinate descent, after Yen, Zhong, Hsieh,
// Ravikumar and Dhillon, "Sparse Linear Programming via Primal and Dual Augmented Coordinate
// Descent" (2015).
//
// Each iteration minimises the augmented Lagrangian of the primal or of the dual, one coordinate at
// a time, and then moves the multipliers. The paper's η is eta here, its y is the anchor, its w and
// v are shifted, and its D(w) is bent.
package alcd

import (
	"context"
	"errors"
	"fmt"

	"github.com/sparselp/sparselp/internal/block"
	"github.com/sparselp/sparselp/solve/internal/blockcd"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

// Side says whose coordinates the descent runs over.
type Side int

const (
	// EitherSide picks the side that is predicted to be cheaper.
	EitherSide Side = iota
	// Primal descends over the variables, and suits problems in which few of them are not zero.
	Primal
	// Dual descends over the rows, and suits problems in which few of them bind.
	Dual
)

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
	if a.Side < EitherSide || a.Side > Dual {
		return fmt.Errorf("alcd: side %d does not exist; use EitherSide, Primal or Dual", a.Side)
	}
	if program := block.Recognise(m.Problem); program != nil && m.Problem.Certifier != nil {
		if a.Side == EitherSide {
			a.Side = pickForBlocks(m, program)
		}
		if a.Side == Dual {
			err := blockcd.Solve(ctx, m, program, newtonAfter(program))
			if !errors.Is(err, blockcd.ErrSlow) {
				return err
			}
			m.Logf("alcd: block steps have slowed at iteration %d; going on with single coordinates and Newton-CG", m.Iterations())
		}
	}
	return a.runGeneral(ctx, m)
}

func (a Method) runGeneral(ctx context.Context, m *monitor.Monitor) error {
	form, err := standard.New(m.Problem)
	if err == nil {
		err = form.FoldSlacks()
	}
	if err != nil {
		return err
	}
	if a.Side == EitherSide {
		a.Side = pick(m, form.A, 1)
	}
	return newGeneral(m, form, a.Side, m.Start).run(ctx)
}
