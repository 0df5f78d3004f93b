package matrixmarket

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/sparse"
)

type entry struct {
	row, column int32
	value       float64
	line        int
}

// store keeps an entry, and its mirror image if the symmetry implies one.
func (r *reader) store(row, column int, value float64) {
	e := entry{int32(row), int32(column), value, r.lines.Number()}
	r.stored = append(r.stored, e)
	if r.symmetry == general || row == column {
		return
	}
	if r.symmetry == skew {
		value = -value
	}
	r.stored = append(r.stored, entry{e.column, e.row, value, e.line})
}

func (r *reader) compress() (*sparse.Matrix, error) {
	var matrix rowwise.Builder
	sorted, start := groupByRow(r.stored, r.rows)
	for i := range r.rows {
		row := sorted[start[i]:start[i+1]]
		slices.SortFunc(row, func(a, b entry) int {
			return cmp.Or(cmp.Compare(a.column, b.column), cmp.Compare(a.line, b.line))
		})
		for p, e := range row {
			if p > 0 && e.column == row[p-1].column {
				return nil, r.repeated(row[p-1], e)
			}
			matrix.Add(int(e.column), e.value)
		}
		matrix.EndRow()
	}
	return matrix.Matrix(r.cols)
}

// groupByRow is a counting sort, after which row i is sorted[start[i]:start[i+1]].
func groupByRow(entries []entry, rows int) (sorted []entry, start []int) {
	start = make([]int, rows+1)
	for _, e := range entries {
		start[e.row]++
	}
	for i := range rows {
		start[i+1] += start[i]
	}
	sorted = make([]entry, len(entries))
	for _, e := range slices.Backward(entries) {
		start[e.row]--
		sorted[start[e.row]] = e
	}
	return sorted, start
}

// repeated refuses to choose between adding and overwriting, on which other readers differ.
func (r *reader) repeated(first, second entry) error {
	remedy := "add the two up, or remove one"
	if r.symmetry != general {
		remedy = "give only one triangle, or write general in the banner"
	}
	return input.AtLine(r.name, second.line,
		fmt.Errorf("row %d, column %d was already given on line %d; %s", second.row+1, second.column+1, first.line, remedy))
}
