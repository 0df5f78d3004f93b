package formulate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/factor"
)

// A projection is solved this far, in at most so many steps, which on a transform take some hundredths of a second.
const projectionReduction, projectionSteps = 1e-10, 50

// removeFit subtracts from the duals their least-squares fit by the columns.
func removeFit(f factor.Masked, duals, correlations []float64) {
	fit := make([]float64, len(f.Scales))
	// With no context, the solve cannot fail.
	_, _ = new(factor.CG).Solve(context.Background(), f, fit, floats.MulTo(make([]float64, len(fit)), f.Scales, correlations), projectionReduction, projectionSteps)
	f.Image(fit)
	for i, v := range f.Rows {
		duals[i] -= v
		// What is left of a dual that the fit has cancelled is rounding.
		if math.Abs(duals[i]) <= projectionReduction*math.Abs(v) {
			duals[i] = 0
		}
	}
}
