package table

import (
	"github.com/sparselp/sparselp/internal/files/rowwise"
)

// Turn returns the transpose of the kept columns, which must ascend. The header becomes its row names,
// and the given names of the rows, which may be nil, its header.
func (f *Frame) Turn(kept []int, names []string) (*Frame, error) {
	turned := &Frame{Remarks: f.Remarks, Name: f.Name, Header: names, Numbers: f.Numbers.Transpose()}
	turned.locate = func(row, column int) string { return f.Place(column, kept[row]) }
	for row, column := range kept {
		if f.Header != nil {
			turned.RowNames = append(turned.RowNames, f.Header[column])
		}
		f.EachText(column, func(at int, level Level) {
			if level.Kind != Numeric {
				turned.AddText(row, at, level.Text)
			}
		})
	}
	rows, columns := f.Dims()
	if len(kept) == columns {
		return turned, nil
	}
	var numbers rowwise.Builder
	for _, column := range kept {
		index, value := turned.Numbers.Row(column)
		for p, j := range index {
			numbers.Add(int(j), value[p])
		}
		numbers.EndRow()
	}
	var err error
	turned.Numbers, err = numbers.Matrix(rows)
	return turned, err
}
