package table

import (
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// The layout is judged from headRows records, or from as few as minHeadRows once they pass headSize bytes.
const (
	headRows    = 200
	minHeadRows = 8
	headSize    = 128 << 10
)

// Table is a table whose layout is known and whose rows are yet to be read.
type Table struct {
	// Width is the number of columns, row names and labels included.
	Width int
	// Header has a name for each column, or is nil.
	Header []string
	// HasRowNames says that the first column holds names or dates.
	HasRowNames bool

	name      string
	separator byte
	records   recordReader
	// pending holds the data rows that were read to find the layout, and stopped what ended that reading.
	pending []record
	stopped error
}

// Open finds the layout of the table in text.
func Open(text *input.Text) (*Table, error) {
	t := &Table{name: text.Name(), records: recordReader{name: text.Name(), lines: text.Lines()}}
	if t.readHead(); t.stopped != nil && !input.IsEnd(t.stopped) {
		return nil, t.stopped
	}
	if len(t.pending) == 0 {
		return nil, input.Empty(t.name)
	}
	if t.separator == 0 {
		t.separator = findSeparator(t.pending)
	}
	skipped, err := t.findLayout(t.splitHead())
	if err != nil {
		return nil, err
	}
	t.pending = t.pending[skipped:]
	return t, nil
}

func (t *Table) readHead() {
	for size := 0; len(t.pending) < headRows && (size < headSize || len(t.pending) < minHeadRows); {
		var r record
		if r, t.stopped = t.records.next(); t.stopped != nil {
			return
		}
		if separator, ok := declaredSeparator(r.text); ok && r.line == 1 {
			t.separator = separator
			continue
		}
		t.pending, size = append(t.pending, r), size+len(r.text)
	}
}

func (t *Table) splitHead() []row {
	tight := t.separator == ',' && !strings.Contains(t.pending[len(t.pending)-1].text, ", ")
	head := make([]row, len(t.pending))
	for i, r := range t.pending {
		cells := split(nil, r.text, t.separator)
		spaced := len(cells) > 1 && strings.Count(r.text, ", ") == len(cells)-1 && !strings.Contains(r.text, `"`)
		head[i] = row{
			cells: cells, line: r.line,
			prose: tight && spaced && kindOf(cells[0]) == word, quoted: strings.HasPrefix(r.text, `"`),
		}
	}
	return head
}

func (t *Table) next() (record, error) {
	switch {
	case len(t.pending) > 0:
		r := t.pending[0]
		t.pending = t.pending[1:]
		return r, nil
	case t.stopped != nil:
		return record{}, t.stopped
	}
	return t.records.next()
}

func (t *Table) faultAt(at place, cause error) error {
	name := ""
	if at.column < len(t.Header) && t.Header[at.column] != "" {
		name = " (" + input.Quote(t.Header[at.column]) + ")"
	}
	return fmt.Errorf("%s: line %d, column %d%s: %w", t.name, at.line, at.column+1, name, cause)
}
