package covariance

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/sparse"
)

// source is what S was made from: the samples, or the matrix that was given.
type source struct {
	data       *sparse.Matrix
	units      []float64
	transposed func() *sparse.Matrix
}

// Definite reports whether S is positive definite by construction, whatever its rounded entries suggest.
func (s *Matrix) Definite() bool { return s.ridge > 0 }

// Rounding returns the error of an entry of Column, relative to the sizes of its two variables.
func (s *Matrix) Rounding() float64 { return dd.SumRounding(s.Samples()) }

// PreciseColumn returns column j of S in extended precision, from the data.
func (s *Matrix) PreciseColumn(j int) dd.Vector {
	sums := make([]dd.Float, s.Order())
	add := func(m *sparse.Matrix, row int, multiple dd.Float) {
		index, value := m.Row(row)
		for p, i := range index {
			sums[i] = sums[i].AddMul(multiple, dd.From(value[p]))
		}
	}
	if n := s.Samples(); n == 0 {
		add(s.data, j, dd.From(0.5))
		add(s.transposed(), j, dd.From(0.5))
	} else {
		// Once one variable is centred, the other need not be.
		samples, values := s.transposed().Row(j)
		variable, total, count := make([]dd.Float, n), dd.Float{}, dd.From(float64(n))
		for p, k := range samples {
			variable[k], total = dd.From(values[p]), total.Add(dd.From(values[p]))
		}
		for k, v := range variable {
			add(s.data, k, v.Sub(total.Div(count)).Div(count))
		}
	}
	var column dd.Vector
	for i, sum := range sums {
		sum = sum.Div(dd.Product(s.units[i], s.units[j]))
		if i == j {
			sum = sum.Add(dd.From(s.ridge))
		}
		column.Append(i, sum)
	}
	return column
}

// PreciseQuadratic is Quadratic in extended precision, from the data. It also returns the value below
// which the result may be rounding alone.
func (s *Matrix) PreciseQuadratic(index []int32, value []float64) (sum, noise float64) {
	var total dd.Float
	mass := 0.0
	for p, j := range index {
		column := s.PreciseColumn(int(j))
		for q, i := range index {
			if e, found := slices.BinarySearch(column.Index, i); found {
				total = total.AddMul(dd.Product(value[p], value[q]), column.Value[e])
			}
		}
		mass += math.Abs(value[p]) * s.Sizes[j]
	}
	return total.Hi, dd.Noise * mass * mass
}

// Units returns what each variable is divided by.
func (s *Matrix) Units() []float64 { return s.units }
