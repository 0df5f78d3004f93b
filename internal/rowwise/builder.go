// Package rowwise builds a sparse matrix from entries that arrive row by row. Its memory follows
// the entries that did arrive, never the number that a file announced.
package rowwise

import "github.com/sparselp/sparselp/sparse"

// Builder collects entries. The zero value is ready to use.
type Builder struct {
	rowEnd []int
	index  []int32
	value  []float64
}

// Add puts value into the current row, unless it is zero. Columns must ascend.
func (b *Builder) Add(column int, value float64) {
	if value != 0 {
		b.index, b.value = append(b.index, int32(column)), append(b.value, value)
	}
}

// EndRow moves on to the next row.
func (b *Builder) EndRow() { b.rowEnd = append(b.rowEnd, len(b.value)) }

// Matrix returns the rows ended so far. The builder must not be used afterwards.
func (b *Builder) Matrix(cols int) (*sparse.Matrix, error) {
	return sparse.New(cols, append([]int{0}, b.rowEnd...), b.index, b.value)
}
