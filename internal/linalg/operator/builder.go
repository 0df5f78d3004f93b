package operator

import (
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/sparse"
)

// Builder makes a matrix row by row, each row in order of column. The zero value is ready.
type Builder struct {
	ends  []int
	index []int32
	value []float64
}

// Reserve makes room for so many entries in all.
func (b *Builder) Reserve(entries int) {
	b.index, b.value = slices.Grow(b.index, entries), slices.Grow(b.value, entries)
}

// Add appends an entry to the current row, unless it is zero.
func (b *Builder) Add(col int, v float64) {
	if v != 0 {
		b.index, b.value = append(b.index, int32(col)), append(b.value, v)
	}
}

// AddAll returns a function that appends a sparse vector, shifted and scaled.
func (b *Builder) AddAll(shift int, scale float64) func(index []int32, value []float64) {
	return func(index []int32, value []float64) {
		for p, j := range index {
			b.Add(shift+int(j), scale*value[p])
		}
	}
}

// EndRow begins the next row.
func (b *Builder) EndRow() { b.ends = append(b.ends, len(b.index)) }

// Matrix returns the rows that have been ended.
func (b *Builder) Matrix(cols int) (*sparse.Matrix, error) {
	return sparse.New(cols, append([]int{0}, b.ends...), b.index, b.value)
}

// Rows returns the listed rows of a matrix.
func Rows(m *sparse.Matrix, rows []int32) (*sparse.Matrix, error) {
	var b Builder
	entries := 0
	for _, i := range rows {
		entries += RowEntries(m, int(i))
	}
	b.Reserve(entries)
	for _, i := range rows {
		index, value := m.Row(int(i))
		b.index, b.value = append(b.index, index...), append(b.value, value...)
		b.EndRow()
	}
	_, cols := m.Dims()
	return b.Matrix(cols)
}

// Unsorted is a Builder whose rows may list their columns in any order, and more than once.
type Unsorted struct{ Builder }

// Matrix returns the rows that have been ended, with the entries of one place added up.
func (u *Unsorted) Matrix(cols int) (*sparse.Matrix, error) {
	var sorted Builder
	sorted.Reserve(len(u.index))
	sums, from := make([]float64, cols), 0
	for _, to := range u.ends {
		index := u.index[from:to]
		kernel.SparseAxpy(sums, 1, index, u.value[from:to])
		slices.Sort(index)
		for _, j := range index {
			sorted.Add(int(j), sums[j])
			sums[j] = 0
		}
		sorted.EndRow()
		from = to
	}
	return sorted.Matrix(cols)
}
