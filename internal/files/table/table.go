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

// Presence says whether a table has a header.
type Presence int

// The first row is judged by its content, holds names, or is data.
const (
	Judged Presence = iota
	Present
	Absent
)

// Options are what the caller knows of a table.
type Options struct {
	Header Presence
	// KnownNames make a header of a first row that holds them, whatever it looks like.
	KnownNames []string
	// Turned says that samples are columns, so that a row of words may be data.
	Turned bool
	// WordsExpected accepts a table without any number, however small.
	WordsExpected bool
	// Phrases keeps blanks from separating cells, unless there is just one line or cells are quoted.
	Phrases bool
	// KeepEmpty makes a row of empty cells a row of missing values, if data follows it.
	KeepEmpty bool
}

// Table is a table whose layout is known and whose rows are yet to be read.
type Table struct {
	// Width is the number of columns, row names and labels included.
	Width int
	// Header has a name for each column, or is nil.
	Header []string
	// HasRowNames says that the first column holds names or dates.
	HasRowNames bool
	// Dialect is set for the tables of gene expression, which have a sample in each column.
	Dialect *Dialect

	options Options
	// headerLine is where the titles and the header end.
	headerLine int
	// wordy marks the columns that begin with words.
	wordy     []bool
	remarks   Remarks
	name      string
	separator byte
	records   recordReader
	// pending holds the data rows that were read to find the layout, and stopped what ended that reading.
	pending []record
	stopped error
}

// Open finds the layout of the table in text.
func Open(text *input.Text, options Options) (*Table, error) {
	t := &Table{name: text.Name(), options: options, Dialect: dialectOf(text)}
	t.records = recordReader{name: text.Name(), lines: text.Lines()}
	if t.Dialect != nil {
		t.records.isMetadata = t.Dialect.isMetadata
	}
	if t.readHead(); t.stopped != nil && !input.IsEnd(t.stopped) {
		return nil, t.stopped
	}
	if len(t.pending) == 0 {
		return nil, input.Empty(t.name)
	}
	if t.Dialect != nil {
		return t, t.adoptDialect()
	}
	if t.separator == 0 {
		t.separator = findSeparator(t.pending)
	}
	if last := t.pending[len(t.pending)-1].text; options.Phrases && t.separator == blanks && len(t.pending) > 1 && !strings.Contains(last, `" `) {
		t.separator = '\t'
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
		cells := split(r.text, t.separator)
		spaced := len(cells) > 1 && strings.Count(r.text, ", ") == len(cells)-1 && !strings.Contains(r.text, `"`)
		head[i] = row{
			cells: cells, line: r.line,
			prose: tight && spaced && kindOf(cells[0]) == Word, quoted: strings.HasPrefix(r.text, `"`),
		}
		for _, cell := range cells {
			if k := kindOf(cell); k == Word {
				head[i].words++
			} else if k == Missing {
				head[i].gaps++
			}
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

func (t *Table) faultAt(line, column int, cause error) error {
	return fmt.Errorf("%s: line %d, column %d%s: %w", t.name, line, column+1, nameInBrackets(t.Header, column), cause)
}

func nameInBrackets(header []string, column int) string {
	if column < len(header) && header[column] != "" {
		return " (" + input.Quote(header[column]) + ")"
	}
	return ""
}
