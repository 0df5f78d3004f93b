package operator

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// RowMagnitudes returns the size of the largest term in each entry of A·x: the scale against which
// that entry's error is judged.
func RowMagnitudes(a lp.Operator, x []float64) []float64 {
	rows, _ := a.Dims()
	m, explicit := a.(*sparse.Matrix)
	if !explicit {
		return probe(a.Mul, rows, x)
	}
	sizes := make([]float64, rows)
	for i := range sizes {
		index, value := m.Row(i)
		for p, j := range index {
			if size := math.Abs(value[p] * x[j]); size > sizes[i] {
				sizes[i] = size
			}
		}
	}
	return sizes
}

// ColumnMagnitudes is RowMagnitudes for Aᵀ·y.
func ColumnMagnitudes(a lp.Operator, y []float64) []float64 {
	_, cols := a.Dims()
	m, explicit := a.(*sparse.Matrix)
	if !explicit {
		return probe(a.MulT, cols, y)
	}
	sizes := make([]float64, cols)
	for i, scale := range y {
		index, value := m.Row(i)
		for p, j := range index {
			if size := math.Abs(value[p] * scale); size > sizes[j] {
				sizes[j] = size
			}
		}
	}
	return sizes
}

// Magnitudes returns the largest entry of each row and of each column.
func Magnitudes(a lp.Operator) (ofRows, ofColumns []float64) {
	rows, cols := a.Dims()
	m, explicit := a.(*sparse.Matrix)
	if !explicit {
		return probe(a.Mul, rows, slices.Repeat([]float64{1}, cols)), probe(a.MulT, cols, slices.Repeat([]float64{1}, rows))
	}
	ofRows, ofColumns = make([]float64, rows), make([]float64, cols)
	for i := range ofRows {
		index, value := m.Row(i)
		largest := 0.0
		for p, j := range index {
			largest, ofColumns[j] = larger(largest, value[p]), larger(ofColumns[j], value[p])
		}
		ofRows[i] = largest
	}
	return ofRows, ofColumns
}

// larger returns the larger of a size and the magnitude of a number. Their bits compare alike, and with no branch.
func larger(size, v float64) float64 {
	return math.Float64frombits(max(math.Float64bits(size), math.Float64bits(v)&^(1<<63)))
}

// Sums is a product with the size of the largest term in each entry.
type Sums struct{ Sum, Largest []float64 }

// NewSums returns room for so many entries.
func NewSums(n int) Sums { return Sums{make([]float64, n), make([]float64, n)} }

// Products sets ax to A·x and aty to Aᵀ·y, side by side if the matrix is written out.
func Products(team *lp.Team, a lp.Operator, ax Sums, x []float64, aty Sums, y []float64) {
	m, explicit := a.(*sparse.Matrix)
	if !explicit {
		a.Mul(ax.Sum, x)
		a.MulT(aty.Sum, y)
		copy(ax.Largest, RowMagnitudes(a, x))
		copy(aty.Largest, ColumnMagnitudes(a, y))
		return
	}
	team.For(2, m.NonZeros(), func(from, to int) {
		if from == 0 {
			ax.mul(m, x)
		}
		if to == 2 {
			aty.mulT(m, y)
		}
	})
}

func (s Sums) mul(m *sparse.Matrix, x []float64) {
	for i := range s.Sum {
		index, value := m.Row(i)
		sum, largest := 0.0, uint64(0)
		for p, j := range index {
			term := value[p] * x[j]
			sum, largest = sum+term, max(largest, math.Float64bits(term)&^(1<<63))
		}
		s.Sum[i], s.Largest[i] = sum, math.Float64frombits(largest)
	}
}

func (s Sums) mulT(m *sparse.Matrix, y []float64) {
	clear(s.Sum)
	clear(s.Largest)
	for i, scale := range y {
		index, value := m.Row(i)
		for p := 0; p < len(index) && scale != 0; p++ {
			j, term := index[p], value[p]*scale
			s.Sum[j], s.Largest[j] = s.Sum[j]+term, larger(s.Largest[j], term)
		}
	}
}

// probe estimates the size of the terms from products in which they are scrambled, so that they
// do not cancel. The estimate never exceeds the sum of their sizes.
func probe(product func(dst, x []float64), n int, x []float64) []float64 {
	sizes, result, scrambled := make([]float64, n), make([]float64, n), make([]float64, len(x))
	state := uint64(1)
	for range 2 {
		for j, v := range x {
			state = state*6364136223846793005 + 1442695040888963407
			scrambled[j] = v * float64(int64(state)) / (1 << 63)
		}
		product(result, scrambled)
		for i, v := range result {
			sizes[i] = max(sizes[i], math.Abs(v))
		}
	}
	return sizes
}
