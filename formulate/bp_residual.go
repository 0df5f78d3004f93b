package formulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// withResidual is the matrix of A·x + e⁺ − e⁻ = b with a last row for the sum of e⁺ and e⁻. That row
// is orthogonal to the others and scaled to their length, so orthogonal rows stay so.
type withResidual struct {
	a     lp.Operator
	scale float64
}

func (w withResidual) Dims() (rows, cols int) {
	rows, cols = w.a.Dims()
	return rows + 1, cols + 2*rows
}

func (w withResidual) Mul(dst, x []float64) {
	rows, cols := w.a.Dims()
	w.a.Mul(dst[:rows], x[:cols])
	kernel.Axpy(dst[:rows], 1, x[cols:])
	kernel.Axpy(dst[:rows], -1, x[cols+rows:])
	dst[rows] = w.scale * floats.Sum(x[cols:])
}

func (w withResidual) MulT(dst, y []float64) {
	rows, cols := w.a.Dims()
	w.a.MulT(dst[:cols], y[:rows])
	for i, v := range y[:rows] {
		dst[cols+i], dst[cols+rows+i] = w.scale*y[rows]+v, w.scale*y[rows]-v
	}
}

func (b BasisPursuit) addResidual(p *lp.Problem) (err error) {
	rows, cols := b.A.Dims()
	squaredNorm, _ := operator.Orthogonal(b.A)
	w := withResidual{b.A, math.Sqrt((squaredNorm + 2) / float64(2*rows))}
	if p.Lower == nil {
		p.Lower = slices.Repeat([]float64{math.Inf(-1)}, cols)
	}
	p.A, p.L1, p.Lower = w, slices.Concat(p.L1, make([]float64, 2*rows)), append(p.Lower, make([]float64, 2*rows)...)
	p.RowLower, p.RowUpper = append(p.RowLower, math.Inf(-1)), append(p.RowUpper, w.scale*b.Noise)
	if m, explicit := b.A.(*sparse.Matrix); explicit {
		var whole operator.Builder
		for i := range rows {
			whole.AddAll(0, 1)(m.Row(i))
			whole.Add(cols+i, 1)
			whole.Add(cols+rows+i, -1)
			whole.EndRow()
		}
		for e := range 2 * rows {
			whole.Add(cols+e, w.scale)
		}
		whole.EndRow()
		p.A, err = whole.Matrix(cols + 2*rows)
	}
	return err
}
