package operator

import (
	"context"
	"fmt"

	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Column returns the entries of column j, in slices that are valid until the next call.
type Column func(j int) (rows []int32, values []float64)

// columnar is an operator that can list its columns without forming products.
type columnar interface {
	Columns() Column
}

// Columns returns the columns of a. One that is known only by its products costs a product each.
func Columns(a lp.Operator) Column {
	switch a := a.(type) {
	case *sparse.Matrix:
		return a.Transpose().Row
	case columnar:
		return a.Columns()
	}
	rows, cols := a.Dims()
	unit, product := make([]float64, cols), make([]float64, rows)
	var index []int32
	return func(j int) ([]int32, []float64) {
		unit[j] = 1
		a.Mul(product, unit)
		unit[j], index = 0, index[:0]
		for i, v := range product {
			if v != 0 {
				product[len(index)] = v
				index = append(index, int32(i))
			}
		}
		return index, product[:len(index)]
	}
}

// Stored reports whether an operator holds its entries, so that writing it out costs no products.
func Stored(a lp.Operator) bool {
	switch a.(type) {
	case *sparse.Matrix, *sparse.Factored, columnar:
		return true
	}
	return false
}

// maxEntries is the size of the largest explicit copy, which takes 3 GB.
const maxEntries = 250_000_000

// Transposed returns the first cols columns of a, as the rows of a matrix.
func Transposed(ctx context.Context, a lp.Operator, cols int) (*sparse.Matrix, error) {
	rows, all := a.Dims()
	if m, explicit := a.(*sparse.Matrix); explicit && cols == all {
		return m.Transpose(), nil
	}
	column := Columns(a)
	start := make([]int, 1, cols+1)
	var index []int32
	var value []float64
	for j := range cols {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		i, v := column(j)
		index, value = append(index, i...), append(value, v...)
		start = append(start, len(index))
		// Refuse as soon as the first columns show where this is heading.
		if len(index) > maxEntries/20 && float64(len(index))/float64(j+1)*float64(cols) > 4*maxEntries || len(index) > maxEntries {
			return nil, memory.TooLarge(fmt.Sprintf("this needs the %d × %d matrix written out, which would pass the limit of %d entries; use the solver auto", rows, cols, maxEntries))
		}
	}
	return sparse.New(rows, start, index, value)
}
