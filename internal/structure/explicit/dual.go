package explicit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// findDual recognises the compact dual: minimise −margin·y over boxes that hold zero, with |Xᵀy| ≤ penalty.
func findDual(p *lp.Problem, a *sparse.Matrix) *Found {
	rows, cols := a.Dims()
	var b blocks
	for j := range cols {
		f := piecewise.Column(p, j)
		if f.Left != f.Right || f.Lower > 0 || f.Upper < 0 || f.Lower == f.Upper || math.IsInf(f.Upper-f.Lower, 0) {
			return nil
		}
		b.margin, b.lower, b.upper = append(b.margin, -f.Right), append(b.lower, f.Lower), append(b.upper, f.Upper)
	}
	penalty := make([]float64, rows)
	for i := range penalty {
		lower, upper := p.RowBounds(i)
		if penalty[i] = upper; lower != -upper || math.IsInf(upper, 0) {
			return nil
		}
	}
	b.rows = a.Transpose()
	found := arrange(b, penalty)
	if found != nil {
		found.dualForm = true
		found.restore = func(weights, _, duals []float64) (x, y []float64) {
			floats.Scale(-1, weights)
			return duals, weights
		}
	}
	return found
}
