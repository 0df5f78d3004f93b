package operator

import (
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/dense"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/sparse"
)

// Row returns the entries of row i, in slices that are valid until the next call. They may include zeros.
type Row func(i int) (columns []int32, values []float64)

// RowReader returns the rows of any matrix, for one goroutine.
func RowReader(x mat.Matrix) Row {
	if m, ok := x.(*sparse.Matrix); ok {
		return m.Row
	}
	_, cols := x.Dims()
	index, buffer := sampling.Range(nil, cols), make([]float64, cols)
	if m, ok := x.(*dense.Matrix); ok {
		return func(i int) ([]int32, []float64) { return index, m.Row(i, buffer) }
	}
	return func(i int) ([]int32, []float64) { return index, mat.Row(buffer, i, x) }
}

// Entries returns how many entries the rows of a matrix list.
func Entries(x mat.Matrix) int {
	if m, ok := x.(*sparse.Matrix); ok {
		return m.NonZeros()
	}
	rows, cols := x.Dims()
	return rows * cols
}

// RowEntries returns how many entries one row lists.
func RowEntries(x mat.Matrix, i int) int {
	if m, ok := x.(*sparse.Matrix); ok {
		index, _ := m.Row(i)
		return len(index)
	}
	_, cols := x.Dims()
	return cols
}

// Compressed returns any matrix as a sparse one.
func Compressed(x mat.Matrix) (*sparse.Matrix, error) {
	if m, ok := x.(*sparse.Matrix); ok {
		return m, nil
	}
	if err := memory.Check(12*float64(Entries(x)), "a working copy of the data", "use fewer columns, or leave the solver on auto"); err != nil {
		return nil, err
	}
	rows, cols := x.Dims()
	var b Builder
	b.Reserve(Entries(x))
	for row, i := RowReader(x), 0; i < rows; i++ {
		b.AddAll(0, 1)(row(i))
		b.EndRow()
	}
	return b.Matrix(cols)
}

// RowDot returns the product of a row with a vector.
func RowDot(columns []int32, values, x []float64) float64 {
	if n := len(columns); n > 0 && int(columns[n-1]) == n-1 {
		return kernel.Dot(values, x)
	}
	return kernel.SparseDot(columns, values, x)
}

// Sizes returns the number of entries in each row and in each column.
func Sizes(m *sparse.Matrix) (ofRows, ofColumns []int) {
	rows, cols := m.Dims()
	start, index, _ := m.Raw()
	ofRows, ofColumns = make([]int, rows), make([]int, cols)
	for i := range ofRows {
		ofRows[i] = start[i+1] - start[i]
	}
	for _, j := range index {
		ofColumns[j]++
	}
	return ofRows, ofColumns
}
