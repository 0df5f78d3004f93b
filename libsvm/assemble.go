package libsvm

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/sparselp/sparselp/sparse"
)

// compressedRows is a matrix under construction. Blocks fill separate parts of it at once.
type compressedRows struct {
	start []int
	index []int32
	value []float64
}

// assemble joins the blocks into one data set.
func assemble(ctx context.Context, blocks []*block, threads int) (*Data, error) {
	columns, err := findColumns(ctx, blocks)
	if err != nil {
		return nil, err
	}
	matrix := allocate(blocks)
	var labels []float64
	var group errgroup.Group
	group.SetLimit(threads)
	rows, stored := 0, 0
	for _, b := range blocks {
		row, at := rows, stored
		rows, stored = rows+len(b.rowEnd), stored+b.nonZeros()
		labels = append(labels, b.labels...)
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			matrix.place(b, row, at, columns)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	x, err := sparse.New(len(columns.features), matrix.start, matrix.index, matrix.value)
	if err != nil {
		return nil, err
	}
	return &Data{X: x, Y: labels, Features: columns.features}, nil
}

func (b *block) nonZeros() int { return len(b.entries) - b.zeros }

func allocate(blocks []*block) compressedRows {
	rows, stored := 0, 0
	for _, b := range blocks {
		rows, stored = rows+len(b.rowEnd), stored+b.nonZeros()
	}
	return compressedRows{make([]int, rows+1), make([]int32, stored), make([]float64, stored)}
}

// place copies the non-zeros of b, whose first row is row and whose first value belongs at position at.
func (m compressedRows) place(b *block, row, at int, columns *columns) {
	from := 0
	for i, to := range b.rowEnd {
		for _, e := range b.entries[from:to] {
			if e.value != 0 {
				m.index[at], m.value[at] = columns.of(e.index), e.value
				at++
			}
		}
		m.start[row+i+1], from = at, to
	}
}
