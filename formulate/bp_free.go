package formulate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/lp"
)

// freeColumns is the Gram matrix of some columns of an operator, as a factor.System.
type freeColumns struct {
	factor.Identity
	a lp.Operator
	// held has a scale for each of those columns, and zero for the others. Rows is scratch.
	held, rows []float64
}

// image sets rows to the scaled columns times v.
func (f freeColumns) image(v []float64) {
	f.a.Mul(f.rows, floats.MulTo(make([]float64, len(v)), f.held, v))
}

// Mul implements factor.System.
func (f freeColumns) Mul(dst, v []float64) {
	f.image(v)
	f.a.MulT(dst, f.rows)
	floats.Mul(dst, f.held)
}

// A projection is solved this far, in at most so many steps, which on a transform take some hundredths of a second.
const projectionReduction, projectionSteps = 1e-10, 50

// removeFrom subtracts from the duals their least-squares fit by the columns.
func (f freeColumns) removeFrom(duals, correlations []float64) {
	fit := make([]float64, len(f.held))
	// With no context, the solve cannot fail.
	_, _ = new(factor.CG).Solve(context.Background(), f, fit, floats.MulTo(make([]float64, len(fit)), f.held, correlations), projectionReduction, projectionSteps)
	f.image(fit)
	for i, v := range f.rows {
		duals[i] -= v
		// What is left of a dual that the fit has cancelled is rounding.
		if math.Abs(duals[i]) <= projectionReduction*math.Abs(v) {
			duals[i] = 0
		}
	}
}
