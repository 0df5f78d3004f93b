package covariance

import (
	"cmp"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Factored reports whether S has fewer entries as a product than written out.
func (s *Matrix) Factored() bool {
	return s.bySample != nil && 2*s.bySample.NonZeros()+3*s.Order() < s.Order()*s.Order()
}

// Operator returns S, after Prepare, without the row and column of one variable, or whole for −1.
func (s *Matrix) Operator(without int, factored bool) (lp.Operator, error) {
	d := s.Order()
	order := d
	if without >= 0 {
		order--
	}
	place := func(j int) int {
		if without >= 0 && j > without {
			return j - 1
		}
		return j
	}
	if factored {
		return s.product(without, order, place)
	}
	// A solver adds a transpose and a scaled copy, at 12 bytes an entry.
	if err := memory.Check(60*float64(d)*float64(d), "the dense form of S", "use the factored form, or the simplex method"); err != nil {
		return nil, err
	}
	var whole operator.Builder
	whole.Reserve(order * order)
	column := make([]float64, d)
	for j := range d {
		if j == without {
			continue
		}
		s.Column(column, j)
		for i, v := range column {
			if i != without {
				whole.Add(place(i), v)
			}
		}
		whole.EndRow()
	}
	return whole.Matrix(order)
}

// product returns [Zᵀ, −shift]·[Zᵀ, shift]ᵀ + ridge·I.
func (s *Matrix) product(without, order int, place func(int) int) (lp.Operator, error) {
	byVariable, n := s.byVariable, s.Samples()
	if byVariable == nil {
		byVariable = s.bySample.Transpose()
	}
	var left, right, ridge operator.Builder
	for j, shift := range s.shift {
		if j == without {
			continue
		}
		left.AddAll(0, 1)(byVariable.Row(j))
		left.Add(n, -shift)
		right.AddAll(0, 1)(byVariable.Row(j))
		right.Add(n, shift)
		ridge.Add(place(j), s.ridge)
		left.EndRow()
		right.EndRow()
		ridge.EndRow()
	}
	u, errU := left.Matrix(n + 1)
	v, errV := right.Matrix(n + 1)
	diagonal, err := ridge.Matrix(order)
	if err = cmp.Or(errU, errV, err); err != nil {
		return nil, err
	}
	return sparse.NewFactored(u, v, diagonal)
}

// Dims implements lp.Operator.
func (s *Matrix) Dims() (rows, cols int) { return s.Order(), s.Order() }

// Mul implements lp.Operator, a column at a time.
func (s *Matrix) Mul(dst, x []float64) {
	column := make([]float64, s.Order())
	for j := range dst {
		s.Column(column, j)
		dst[j] = kernel.Dot(column, x)
	}
}

// MulT implements lp.Operator.
func (s *Matrix) MulT(dst, y []float64) { s.Mul(dst, y) }
