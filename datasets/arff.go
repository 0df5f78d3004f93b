package datasets

import (
	"slices"

	"github.com/sparselp/sparselp/internal/files/arff"
	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/internal/files/table"
)

func readARFF(text *input.Text) (*content, error) {
	file, err := arff.Open(text)
	if err != nil {
		return nil, err
	}
	c := &content{Frame: &table.Frame{Name: text.Name()}, format: ARFF}
	// implied has the cells that are not zero where a sparse row leaves them out.
	var implied []arff.Cell
	for column, a := range file.Attributes {
		c.Header = append(c.Header, a.Name)
		// An attribute of 0 and 1 is an indicator already.
		if a.Kind == arff.Nominal && slices.ContainsFunc(a.Values, func(v string) bool { return v != "0" && v != "1" }) {
			c.nominal = append(c.nominal, column)
		}
		if omitted := a.Omitted(); a.Kind != arff.Numeric && omitted != "0" {
			implied = append(implied, arff.Cell{Column: column, Text: omitted})
		}
	}
	var numbers rowwise.Builder
	for {
		row, err := file.Next()
		if input.IsEnd(err) {
			break
		}
		if err != nil {
			return nil, err
		}
		for _, cell := range withImplied(row.Cells, implied) {
			if value, ok := number.Parse(cell.Text); ok {
				numbers.Add(cell.Column, value)
			} else {
				c.AddText(len(c.Lines), cell.Column, cell.Text)
			}
		}
		numbers.EndRow()
		c.Lines = append(c.Lines, row.Line)
	}
	if c.Lines == nil {
		return nil, input.Empty(c.Name)
	}
	c.HasRowNames = file.Attributes[0].Kind == arff.String || file.Attributes[0].Kind == arff.Date
	c.Numbers, err = numbers.Matrix(len(c.Header))
	return c, err
}

func withImplied(cells, implied []arff.Cell) []arff.Cell {
	all := slices.Concat(cells, implied)
	slices.SortStableFunc(all, func(a, b arff.Cell) int { return a.Column - b.Column })
	return slices.CompactFunc(all, func(a, b arff.Cell) bool { return a.Column == b.Column })
}
