package table

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// Dialect is a tab-separated table of genes by samples, with lines of metadata round it.
type Dialect struct {
	Name string
	// Annotations counts the columns after the first that describe genes and are no samples.
	Annotations int

	// rows is the number that a GCT file announces, and ended says that a GEO file has its last line.
	rows  int
	ended bool
}

const (
	gct = "GCT"
	geo = "GEO series matrix"
)

var (
	gctStart = regexp.MustCompile(`^#1\.[23]\s*\n(\d{1,9})\t\d+(?:\t(\d{1,9})\t(\d{1,9}))?`)
	geoStart = regexp.MustCompile(`^\s*!(Series_|Sample_|series_matrix_table_begin)`)
)

// HasDialect reports whether text is a GCT file or a GEO series matrix.
func HasDialect(text *input.Text) bool { return dialectOf(text) != nil }

func dialectOf(text *input.Text) *Dialect {
	head := text.Peek(1 << 10)
	if geoStart.Match(head) {
		return &Dialect{Name: geo}
	}
	sizes := gctStart.FindSubmatch(head)
	if sizes == nil {
		return nil
	}
	size := func(at, absent int) int {
		if n, err := strconv.Atoi(string(sizes[at])); err == nil {
			return n
		}
		return absent
	}
	return &Dialect{Name: gct, Annotations: size(2, 1), rows: size(1, 0) + size(3, 0)}
}

func (d *Dialect) isMetadata(r record) bool {
	if d.Name == gct {
		return r.line <= 2
	}
	d.ended = d.ended || strings.HasPrefix(r.text, "!series_matrix_table_end")
	return strings.HasPrefix(r.text, "!")
}

func (t *Table) adoptDialect() error {
	t.separator, t.HasRowNames = '\t', true
	header := t.pending[0]
	names := filled(split(header.text, t.separator))
	t.Width, t.pending = len(names), t.pending[1:]
	t.wordy = make([]bool, t.Width)
	if t.Width <= 1+t.Dialect.Annotations {
		return input.AtLine(t.name, header.line, fmt.Errorf("the header of this %s names no samples; separate its cells with tabs", t.Dialect.Name))
	}
	return t.setHeader(names, header.line)
}

// checkWhole reports a file that was cut short.
func (d *Dialect) checkWhole(name string, rows int) error {
	switch {
	case d == nil:
	case d.Name == gct && rows != d.rows:
		return fmt.Errorf("%s: line 2 announces %d rows, and there are %d; copy the file again, or correct that line", name, d.rows, rows)
	case d.Name == geo && !d.ended:
		return fmt.Errorf("%s: the file is cut short: it lacks the line !series_matrix_table_end; download it again", name)
	case rows == 0:
		return fmt.Errorf("%s: this %s lists samples but no values; GEO keeps those of sequencing studies in the supplementary files, so give one of them", name, d.Name)
	}
	return nil
}
