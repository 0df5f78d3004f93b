package support

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// These are round values, with no record of tuning.
const (
	// pursuitRatio rows for each column keep the pursuit's least-squares problems well conditioned.
	pursuitRatio = 3
	// swapRatio rows allow one new column in each round.
	swapRatio = 16
	// pursuitReduction is loose, since a round's solve only has to rank the entries.
	pursuitReduction = 0.03
	// pursuitResidual is the relative residual at which the columns are taken to hold the support.
	pursuitResidual = 1e-6
	// pursuitNoise is the share of the largest entry that is then taken for the error of the loose solves.
	pursuitNoise = 1e-4
)

// pursue looks for a solution with far fewer non-zeros than rows, as a recoverable signal has. It
// fits the largest entries, swaps the smallest of those for the columns most correlated with the
// residual, and goes on as long as that at least halves the residual.
func (f *Finisher) pursue(ctx context.Context, x []float64, rows []int32, sides []float64, columns []int32) []int32 {
	copy(f.x, x)
	rhsNorm, residual := math.Sqrt(kernel.Dot(sides, sides)), make([]float64, len(rows))
	var fresh []int32
	for last := math.Inf(1); ; {
		kept := largest(f.x, columns, max(0, len(rows)/pursuitRatio-len(fresh)))
		columns = slices.Compact(slices.Sorted(slices.Values(append(kept, fresh...))))
		sub, values := f.restrict(ctx, rows, columns), gather(f.x, columns)
		sub.residual(residual, sides, values)
		kernel.Axpy(values, 1, sub.solve(ctx, residual, pursuitReduction, false))
		norm := sub.residual(residual, sides, values)
		clear(f.x)
		for c, j := range columns {
			f.x[j] = values[c]
		}
		switch {
		case norm < pursuitResidual*rhsNorm:
			if few := above(f.x, pursuitNoise); f.keepOnly(columns, few) && f.fit(ctx, rows, sides, few) {
				return few
			}
			if !f.fit(ctx, rows, sides, columns) {
				return nil
			}
			return columns
		case !(norm < last/2):
			return nil
		}
		last, fresh = norm, sub.explaining(residual, len(rows)/swapRatio+1)
	}
}
