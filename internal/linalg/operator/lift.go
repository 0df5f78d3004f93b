package operator

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// LiftedTranspose returns the transpose of [S U; Vᵀ −I], which stands for U·Vᵀ + S without forming the product:
// its last variables are Vᵀx, if its last rows are held at zero.
func LiftedTranspose(f *sparse.Factored) (*sparse.Matrix, error) {
	u, v, s := f.Parts()
	rows, cols := f.Dims()
	_, rank := u.Dims()
	u, s = u.Transpose(), s.Transpose()
	var b Builder
	for j := range cols {
		b.AddAll(0, 1)(s.Row(j))
		b.AddAll(rows, 1)(v.Row(j))
		b.EndRow()
	}
	for k := range rank {
		b.AddAll(0, 1)(u.Row(k))
		b.Add(rows+k, -1)
		b.EndRow()
	}
	return b.Matrix(rows + rank)
}

// Lift restates a problem with a factored matrix on the lifted one, and returns any other as it is.
func Lift(p *lp.Problem) (*lp.Problem, error) {
	factored, ok := p.A.(*sparse.Factored)
	if !ok {
		return p, nil
	}
	byColumn, err := LiftedTranspose(factored)
	if err != nil {
		return nil, err
	}
	rows, _ := p.A.Dims()
	_, liftedRows := byColumn.Dims()
	inf := math.Inf(1)
	extend := func(values []float64, with float64) []float64 {
		if values == nil {
			return nil
		}
		return slices.Concat(values, slices.Repeat([]float64{with}, liftedRows-rows))
	}
	lifted := &lp.Problem{
		A: byColumn.Transpose(), Offset: p.Offset, Cost: extend(p.Cost, 0), L1: extend(p.L1, 0), Lower: extend(p.Lower, -inf), Upper: extend(p.Upper, inf),
		RowLower: make([]float64, liftedRows), RowUpper: make([]float64, liftedRows),
	}
	for i := range rows {
		lifted.RowLower[i], lifted.RowUpper[i] = p.RowBounds(i)
	}
	return lifted, nil
}
