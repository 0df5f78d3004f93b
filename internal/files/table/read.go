package table

import (
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/rowwise"
)

// body collects the data rows.
type body struct {
	*Table
	frame   *Frame
	numbers rowwise.Builder
	spelt   []bool
	cells   []string
	// passed holds the lines of the empty rows that were left out.
	passed []int
}

// Read reads the rows. In the spelt columns and those that begin with words, numbers keep their text too,
// as names and labels must.
func (t *Table) Read(spelt func(column int) bool) (*Frame, error) {
	f := &Frame{Name: t.name, Header: t.Header, HasRowNames: t.HasRowNames, Remarks: t.remarks, marks: make([]marks, t.Width)}
	b := body{Table: t, frame: f, spelt: make([]bool, t.Width)}
	for column := range t.Width {
		b.spelt[column], f.marks[column].commaIsDecimal = spelt(column), t.separator == ';'
	}
	for _, r := range t.pending[:min(len(t.pending), minHeadRows)] {
		for column, cell := range split(nil, r.text, t.separator) {
			if column < t.Width && kindOf(cell) == Word {
				b.spelt[column] = true
			}
		}
	}
	for {
		r, err := t.next()
		if input.IsEnd(err) {
			return b.finish()
		}
		if err == nil {
			b.takeEmptyRows(r.line, t.options.KeepEmpty)
			err = b.addRow(r)
		}
		if err != nil {
			return nil, err
		}
	}
}

// takeEmptyRows deals with the rows of empty cells above a line.
func (b *body) takeEmptyRows(line int, keep bool) {
	for ; len(b.records.empty) > 0 && b.records.empty[0].line < line; b.records.empty = b.records.empty[1:] {
		r := b.records.empty[0]
		if r.line < b.headerLine || b.Width == 1 || strings.Count(r.text, string(b.separator))+1 < b.Width {
			continue
		}
		if keep {
			b.addCells(make([]string, b.Width), r.line)
		} else {
			b.passed = append(b.passed, r.line)
		}
	}
}

func (b *body) addRow(r record) error {
	b.cells = split(b.cells[:0], r.text, b.separator)
	if len(b.cells) < b.Width || len(filled(b.cells)) > b.Width {
		return b.misfit(r)
	}
	b.addCells(b.cells[:b.Width], r.line)
	return nil
}

func (b *body) addCells(cells []string, line int) {
	f, row := b.frame, len(b.frame.Lines)
	for column, cell := range cells {
		value, ok := number.Parse(cell)
		if !ok && strings.ContainsAny(cell, ",−") {
			if value, ok = parseLocal(cell); ok && strings.Contains(cell, ",") {
				f.marks[column].noteComma(place{cell, row, column})
			}
		}
		if ok {
			b.numbers.Add(column, value)
			if point := &f.marks[column].point; point.cell == "" && hasPoint(cell) {
				*point = place{strings.Clone(cell), row, column}
			}
		}
		if !ok || b.spelt[column] {
			f.AddText(row, column, cell)
		}
	}
	b.numbers.EndRow()
	f.Lines = append(f.Lines, line)
}

func hasPoint(cell string) bool { return len(cell) > 1 && strings.IndexByte(cell, '.') >= 0 }

// misfit reports a row of the wrong width, unless it is empty or a comment.
func (b *body) misfit(r record) error {
	cells := filled(b.cells)
	if len(cells) == 0 || strings.HasPrefix(r.text, "#") && len(cells) == 1 && !isMissing(cells[0]) {
		return nil
	}
	return b.faultAt(r.line, min(len(cells), b.Width),
		fmt.Errorf("the row %s has %d cells but the table has %d columns; give every row a cell for each column, "+
			"and quote cells that hold the separator", input.Quote(r.text), len(cells), b.Width))
}

func (b *body) finish() (f *Frame, err error) {
	f = b.frame
	if err := b.Dialect.checkWhole(b.name, len(f.Lines)); err != nil {
		return nil, err
	}
	if len(f.Lines) == 0 {
		return nil, input.Empty(b.name)
	}
	b.takeEmptyRows(b.records.lines.Number()+1, false)
	if len(b.passed) > 0 {
		f.Note(fmt.Sprintf("rows of nothing but empty cells were skipped (%d, from line %d on)", len(b.passed), b.passed[0]))
	}
	f.Numbers, err = b.numbers.Matrix(b.Width)
	return f, err
}
