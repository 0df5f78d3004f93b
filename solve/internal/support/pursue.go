package support

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// pursue looks for a point with far fewer entries than there are rows, as a signal that can be
// recovered has. It fits the largest entries, swaps the smallest of those for the columns that best
// explain what is left, and goes on as long as that at least halves the residual.
func (f *Finisher) pursue(ctx context.Context, x []float64, rows []int32, sides []float64, columns []int32) []int32 {
	copy(f.x, x)
	size, residual := math.Sqrt(kernel.Dot(sides, sides)), make([]float64, len(rows))
	var fresh []int32
	for last := math.Inf(1); ; {
		kept := largest(f.x, columns, max(0, len(rows)/3-len(fresh)))
		columns = slices.Compact(slices.Sorted(slices.Values(append(kept, fresh...))))
		sub, values := f.restrict(ctx, rows, columns), gather(f.x, columns)
		sub.residual(residual, sides, values)
		kernel.Axpy(values, 1, sub.solve(ctx, residual, 0.03, false))
		left := sub.residual(residual, sides, values)
		clear(f.x)
		for c, j := range columns {
			f.x[j] = values[c]
		}
		switch {
		case left < 1e-6*size:
			if few := above(f.x, 1e-4); f.keepOnly(columns, few) && f.fit(ctx, rows, sides, few) {
				return few
			}
			if !f.fit(ctx, rows, sides, columns) {
				return nil
			}
			return columns
		case !(left < last/2):
			return nil
		}
		last, fresh = left, sub.explaining(residual, len(rows)/16+1)
	}
}
