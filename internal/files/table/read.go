package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/rowwise"
)

// ExactIntegers is where whole numbers begin to share a float64. From there on they keep their text, since they may be ids.
const ExactIntegers = 1 << 53

// body collects the data rows.
type body struct {
	*Table
	frame   *Frame
	numbers rowwise.Builder
	// spelt marks the columns whose numbers keep their text, and pointed those that have shown a decimal point.
	spelt, pointed []bool
	cells          []string
	values         []float64
	// passed holds the lines of the empty rows that were left out.
	passed []int
}

// Read reads the rows. In the spelt columns and those that begin with words, numbers keep their text too,
// as names and labels must.
func (t *Table) Read(spelt func(column int) bool) (*Frame, error) {
	f := &Frame{Name: t.name, Header: t.Header, HasRowNames: t.HasRowNames, Remarks: t.remarks, marks: make([]marks, t.Width)}
	b := body{Table: t, frame: f, spelt: make([]bool, t.Width), pointed: make([]bool, t.Width)}
	for column := range t.Width {
		b.spelt[column], f.marks[column].commaIsDecimal = t.wordy[column] || spelt(column), t.separator == ';'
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
			b.addCells(make([]string, b.Width), slices.Repeat([]float64{math.NaN()}, b.Width), r.line)
		} else {
			b.passed = append(b.passed, r.line)
		}
	}
}

func (b *body) addRow(r record) error {
	b.scan(r.text)
	if len(b.cells) < b.Width || len(filled(b.cells)) > b.Width {
		return b.misfit(r)
	}
	b.addCells(b.cells[:b.Width], b.values, r.line)
	return nil
}

// scan is [split] that also gives each cell its value, or NaN. A plain number is passed over just once.
func (b *body) scan(text string) {
	if b.separator == blanks {
		text = trim(text)
	}
	cells, values := b.cells[:0], b.values[:0]
	for more := true; more; {
		value, length := number.Scan(text)
		if length > 0 && length < len(text) && text[length] == b.separator {
			cells, values, text = append(cells, text[:length]), append(values, value), text[length+1:]
			continue
		}
		var cell string
		cell, text, more = cutCell(text, b.separator)
		cell = trim(cell)
		value, ok := number.Parse(cell)
		if !ok {
			value = math.NaN()
		}
		cells, values = append(cells, cell), append(values, value)
	}
	b.cells, b.values = cells, values
}

func (b *body) addCells(cells []string, values []float64, line int) {
	f, row := b.frame, len(b.frame.Lines)
	for column, cell := range cells {
		value, ok := values[column], !math.IsNaN(values[column])
		if !ok && strings.ContainsAny(cell, ",−") {
			if value, ok = parseLocal(cell); ok && strings.Contains(cell, ",") {
				f.marks[column].noteComma(place{cell, row, column})
			}
		}
		if ok {
			b.numbers.Add(column, value)
			if !b.pointed[column] && len(cell) > 1 && strings.IndexByte(cell, '.') >= 0 {
				b.pointed[column], f.marks[column].point = true, place{cell, row, column}
			}
		}
		if !ok || b.spelt[column] || math.Abs(value) >= ExactIntegers && !strings.ContainsAny(cell, ".eE") {
			f.AddText(row, column, cell)
		}
	}
	b.numbers.EndRow()
	f.Lines = append(f.Lines, line)
}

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
