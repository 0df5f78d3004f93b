package ndarray

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/internal/machine/memory"
)

// Empty rows and columns cost memory but no space in the file, so the sides may be at most this
// long, and sidePerEntry longer for each entry.
const freeLongSide, freeShortSide, sidePerEntry = 10_000_000, 1_000_000, 100

// bytesPerEmpty is what the models spend on a row or column, even one without entries.
const bytesPerEmpty = 200

// CheckSides refuses a sparse matrix whose few entries announce more rows or columns than can be held.
func CheckSides(rows, cols int, entries int64) error {
	const remedy = "drop the empty rows and columns, or use LIBSVM text"
	earned := sidePerEntry * entries
	if int64(max(rows, cols)) > freeLongSide+earned || int64(min(rows, cols)) > freeShortSide+earned {
		return fmt.Errorf("%d × %d is too large for its number of entries, %d; %s", rows, cols, entries, remedy)
	}
	empty := max(int64(rows)-entries, 0) + max(int64(cols)-entries, 0)
	return memory.Check(bytesPerEmpty*float64(empty), fmt.Sprintf("a matrix of %d × %d", rows, cols), remedy)
}

// Expand turns the starts of compressed rows or columns into the row or column of each entry.
// Past the last start, a file may hold spare room, so there may be fewer entries than capacity.
func Expand(starts []float64, length, capacity int) ([]float64, error) {
	if len(starts)-1 != length || length < 0 || starts[0] != 0 || !slices.IsSorted(starts) || starts[length] > float64(capacity) {
		return nil, errors.New("the sparse matrix is damaged: its index pointers do not fit its shape and values; save it again")
	}
	owners := make([]float64, int(starts[length]))
	for i := range length {
		for p := int(starts[i]); p < int(starts[i+1]); p++ {
			owners[p] = float64(i)
		}
	}
	return owners, nil
}

// FromEntries returns a sparse matrix from entries in any order, with rows and columns counted
// from 0. Entries at the same place are added, as in SciPy and MATLAB.
func FromEntries(shape Shape, rows, columns, values []float64) (*Array, error) {
	if err := checkEntries(shape, rows, columns, values); err != nil {
		return nil, err
	}
	array := &Array{Shape: shape}
	var matrix rowwise.Builder
	order, start := groupByRow(rows, shape[0])
	for i := range shape[0] {
		row := order[start[i]:start[i+1]]
		slices.SortFunc(row, func(p, q int) int { return cmp.Or(cmp.Compare(columns[p], columns[q]), cmp.Compare(p, q)) })
		for len(row) > 0 {
			at, sum := Cell{i, int(columns[row[0]])}, 0.0
			for ; len(row) > 0 && int(columns[row[0]]) == at.Column; row = row[1:] {
				sum += values[row[0]]
			}
			switch {
			case math.IsInf(sum, 0):
				return nil, notFinite(at, sum)
			case math.IsNaN(sum):
				array.missing = append(array.missing, at)
			default:
				matrix.Add(at.Column, sum)
			}
		}
		matrix.EndRow()
	}
	var err error
	array.numbers, err = matrix.Matrix(shape[1])
	return array, err
}

func checkEntries(shape Shape, rows, columns, values []float64) error {
	switch {
	case len(shape) != 2:
		return fmt.Errorf("the sparse array has %d dimensions; reshape it to two, with a row per sample", len(shape))
	case min(shape[0], shape[1]) <= 0 || max(shape[0], shape[1]) >= math.MaxInt32:
		return shape.Check()
	case len(rows) != len(values) || len(columns) != len(values):
		return fmt.Errorf("the sparse matrix is damaged: it has %d values for %d rows and %d columns; save it again",
			len(values), len(rows), len(columns))
	}
	within := func(index float64, length int) bool {
		return index >= 0 && index < float64(length) && index == math.Trunc(index)
	}
	for p := range values {
		if !within(rows[p], shape[0]) || !within(columns[p], shape[1]) {
			return fmt.Errorf("the sparse matrix is damaged: row %v, column %v (counted from 1) lies outside %v; save it again",
				rows[p]+1, columns[p]+1, shape)
		}
	}
	return CheckSides(shape[0], shape[1], int64(len(values)))
}

// groupByRow is a counting sort, after which row i has the entries order[start[i]:start[i+1]].
func groupByRow(rows []float64, count int) (order, start []int) {
	order, start = make([]int, len(rows)), make([]int, count+1)
	for _, row := range rows {
		start[int(row)]++
	}
	for i := range count {
		start[i+1] += start[i]
	}
	for p, row := range slices.Backward(rows) {
		start[int(row)]--
		order[start[int(row)]] = p
	}
	return order, start
}
