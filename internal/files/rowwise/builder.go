// Package rowwise builds a sparse matrix from entries that arrive row by row. Its memory follows
// the entries that did arrive, never the number that a file announced.
package rowwise

import (
	"slices"

	"github.com/sparselp/sparselp/sparse"
)

// pageSize is the entries in a page. Pages are joined once at the end, where one growing slice
// would be copied many times over.
const pageSize = 16 << 10

// Builder collects entries. The zero value is ready to use.
type Builder struct {
	rowEnd     []int
	index      []int32
	value      []float64
	indexPages [][]int32
	valuePages [][]float64
}

// Add puts value into the current row, unless it is zero. Columns must ascend.
func (b *Builder) Add(column int, value float64) {
	if value == 0 {
		return
	}
	if len(b.value) == pageSize {
		b.indexPages, b.valuePages = append(b.indexPages, b.index), append(b.valuePages, b.value)
		b.index, b.value = make([]int32, 0, pageSize), make([]float64, 0, pageSize)
	}
	b.index, b.value = append(b.index, int32(column)), append(b.value, value)
}

// EndRow moves on to the next row.
func (b *Builder) EndRow() { b.rowEnd = append(b.rowEnd, len(b.valuePages)*pageSize+len(b.value)) }

// Matrix returns the rows. The last one must have been ended.
func (b *Builder) Matrix(cols int) (*sparse.Matrix, error) {
	return sparse.New(cols, append([]int{0}, b.rowEnd...),
		slices.Concat(append(b.indexPages, b.index)...), slices.Concat(append(b.valuePages, b.value)...))
}
