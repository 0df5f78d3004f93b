package matrixmarket

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/sparse"
)

type reader struct {
	header
	name   string
	lines  *input.Lines
	fields []string
	stored []entry
	// row and column are where an array's next value belongs.
	row, column int
}

// Read returns the matrix in text, with both triangles if the file stores only one.
func Read(text *input.Text) (*sparse.Matrix, error) {
	r := reader{name: text.Name(), lines: text.Lines()}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	if err := r.readEntries(); err != nil {
		return nil, err
	}
	return r.compress()
}

func (r *reader) readHeader() error {
	var line string
	var err error
	for err == nil && strings.TrimSpace(line) == "" {
		line, err = r.lines.Next()
	}
	if err != nil {
		return r.endsEarly(err, "before the banner")
	}
	if err := r.parseBanner(line); err != nil {
		return r.here(err)
	}
	if err := r.nextFields(); err != nil {
		return r.endsEarly(err, "before the size line")
	}
	if err := r.parseSize(r.fields); err != nil {
		return r.here(err)
	}
	return nil
}

func (r *reader) readEntries() error {
	r.row = r.firstRowOf(0)
	for done := range r.entries {
		if err := r.nextFields(); err != nil {
			return r.endsEarly(err, fmt.Sprintf("after %d of its %d entries", done, r.entries))
		}
		if err := r.parseEntry(); err != nil {
			return r.here(err)
		}
	}
	err := r.nextFields()
	if err == nil {
		return r.here(fmt.Errorf("there are more entries than the %d announced; correct the size line", r.entries))
	}
	if !input.IsEnd(err) {
		return err
	}
	return nil
}

// nextFields moves to the next line that is neither blank nor a comment.
func (r *reader) nextFields() error {
	for {
		line, err := r.lines.Next()
		if err != nil {
			return err
		}
		line, _, _ = strings.Cut(line, "%")
		if r.fields = slices.AppendSeq(r.fields[:0], strings.FieldsSeq(line)); len(r.fields) > 0 {
			return nil
		}
	}
}

func (r *reader) parseEntry() error {
	count, form := 3, "row, column and value"
	switch {
	case r.dense:
		count, form = 1, "one value"
	case r.pattern:
		count, form = 2, "row and column"
	}
	if len(r.fields) != count {
		return fmt.Errorf("%s is not an entry; give %s on each line", input.Quote(strings.Join(r.fields, " ")), form)
	}
	value, ok := 1.0, true
	if !r.pattern {
		value, ok = number.Parse(r.fields[count-1])
	}
	if !ok {
		return fmt.Errorf("the value %s is not a finite number; fill it in, with a point for any decimals", input.Quote(r.fields[count-1]))
	}
	if r.dense {
		r.addNext(value)
		return nil
	}
	return r.addAt(r.fields[0], r.fields[1], value)
}

// addNext stores a value of an array, which runs down the columns.
func (r *reader) addNext(value float64) {
	if value != 0 {
		r.store(r.row, r.column, value)
	}
	if r.row++; r.row == r.rows {
		r.column++
		r.row = r.firstRowOf(r.column)
	}
}

func (h *header) firstRowOf(column int) int {
	switch h.symmetry {
	case symmetric:
		return column
	case skew:
		return column + 1
	}
	return 0
}

func (r *reader) addAt(rowText, columnText string, value float64) error {
	row, err := parseIndex("row", rowText, r.rows)
	if err != nil {
		return err
	}
	column, err := parseIndex("column", columnText, r.cols)
	if err != nil {
		return err
	}
	if r.symmetry == skew && row == column && value != 0 {
		return fmt.Errorf("a skew-symmetric matrix has %v on its diagonal; remove the entry, or write general in the banner", value)
	}
	r.store(row, column, value)
	return nil
}

func parseIndex(axis, text string, length int) (int, error) {
	index, err := strconv.Atoi(text)
	if err != nil || index < 1 || index > length {
		return 0, fmt.Errorf("the %s %s is not a whole number from 1 to %d; count from 1, and check the size line", axis, input.Quote(text), length)
	}
	return index - 1, nil
}

func (r *reader) here(cause error) error { return input.AtLine(r.name, r.lines.Number(), cause) }

func (r *reader) endsEarly(err error, where string) error {
	if !input.IsEnd(err) {
		return err
	}
	return r.here(fmt.Errorf("the file is cut short %s; copy or write it again", where))
}
