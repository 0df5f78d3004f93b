// Package arff reads Weka's ARFF files, dense and sparse, a row at a time.
package arff

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
)

// Cell is a value that has been checked against its attribute.
type Cell struct {
	// Column counts from 0.
	Column int
	// Text is the value without its quotes, and Number that of a numeric attribute.
	Text   string
	Number float64
	// Missing says that the file has a bare ? or nothing here, or NaN for a number. Text is then "".
	Missing bool
}

// Row is an instance.
type Row struct {
	Line int
	// Cells ascend by column. A sparse row lacks those whose value is [Attribute.Omitted].
	Cells []Cell
}

// Reader is a file whose header is known and whose rows are yet to be read.
type Reader struct {
	Attributes []Attribute
	name       string
	lines      *input.Lines
	cells      []Cell
}

// Open reads the header of text.
func Open(text *input.Text) (*Reader, error) {
	r := &Reader{name: text.Name(), lines: text.Lines()}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	return r, nil
}

// Next returns the next row, or io.EOF. The call after it reuses the row's cells.
func (r *Reader) Next() (Row, error) {
	s, err := r.nextLine()
	if err != nil {
		return Row{}, err
	}
	r.cells = r.cells[:0]
	if s.take('{') {
		err = r.readSparse(s)
	} else {
		err = r.readDense(s)
	}
	if err == nil {
		err = r.endRow(s)
	}
	if err != nil {
		return Row{}, r.here(err)
	}
	return Row{Line: r.lines.Number(), Cells: r.cells}, nil
}

// AppendTexts appends a text for each attribute, as a table would hold the row: "" if it is missing.
func (r *Reader) AppendTexts(texts []string, row Row) []string {
	first := len(texts)
	for column := range r.Attributes {
		texts = append(texts, r.Attributes[column].Omitted())
	}
	for _, cell := range row.Cells {
		texts[first+cell.Column] = cell.Text
	}
	return texts
}

func (r *Reader) nextLine() (*scanner, error) {
	for {
		line, err := r.lines.Next()
		if s := (&scanner{line}); err != nil || !s.done() {
			return s, err
		}
	}
}

func (r *Reader) readDense(s *scanner) error {
	stops := separators(s.rest)
	for column := range r.Attributes {
		if column > 0 && !s.take(',') && s.done() {
			return fmt.Errorf("the row has %d values but there are %d attributes; give one for each, with ? where it is missing",
				column, len(r.Attributes))
		}
		if err := r.readCell(s, column, stops+"{"); err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) readSparse(s *scanner) error {
	for next := 0; !s.take('}'); s.take(',') {
		if s.done() {
			return errBrace
		}
		index, _, err := s.word(blanks + ",}")
		if err != nil {
			return err
		}
		column, err := strconv.Atoi(index)
		if err != nil || column < next || column >= len(r.Attributes) {
			return fmt.Errorf("the index %s is out of place; write {index value, ...} with indices that ascend from 0 to %d",
				input.Quote(index), len(r.Attributes)-1)
		}
		if err := r.readCell(s, column, ",}"); err != nil {
			return err
		}
		next = column + 1
	}
	return nil
}

func (r *Reader) readCell(s *scanner, column int, stops string) error {
	text, quoted, err := s.word(stops)
	if err != nil {
		return err
	}
	a, cell := &r.Attributes[column], Cell{Column: column, Text: text}
	switch {
	case !quoted && (text == "?" || text == ""), a.Kind == Numeric && strings.EqualFold(text, "nan"):
		cell.Text, cell.Missing = "", true
	case a.Kind == Numeric:
		var ok bool
		if cell.Number, ok = number.Parse(text); !ok {
			return fmt.Errorf("attribute %s: %s is not a finite number; correct it, or write ? if it is missing", input.Quote(a.Name), input.Quote(text))
		}
	case a.Kind == Nominal && !a.declared[text]:
		return fmt.Errorf("attribute %s: %s is not among its values; correct it, or add it to the @attribute line", input.Quote(a.Name), input.Quote(text))
	}
	r.cells = append(r.cells, cell)
	return nil
}

// endRow refuses the weight that may follow a row, as in {2}, which would otherwise be lost.
func (r *Reader) endRow(s *scanner) error {
	s.take(',')
	if s.take('{') {
		text, _, _ := s.word("}") // An open quote gives "", which is no number.
		if weight, _ := number.Parse(text); weight != 1 || !s.take('}') {
			return fmt.Errorf("the row has the weight %s, and weights are not read from ARFF; move them to a file of sample weights", input.Quote(text))
		}
	}
	if !s.done() {
		return fmt.Errorf("%s follows the row's %d attributes; remove it, or quote values that hold commas or blanks",
			input.Quote(s.rest), len(r.Attributes))
	}
	return nil
}

func (r *Reader) here(cause error) error { return input.AtLine(r.name, r.lines.Number(), cause) }
