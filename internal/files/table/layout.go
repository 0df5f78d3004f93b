package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// row is a record of the head, split into cells.
type row struct {
	cells []string
	line  int
	// prose says that its commas are followed by spaces, as in a sentence, and the data's are not.
	prose bool
	// quoted says that its first cell is in quotes.
	quoted bool
}

func (r row) width() int { return len(filled(r.cells)) }

// findLayout sets the width, the header and the row names from the first rows, and returns how many
// of them lie above the data.
func (t *Table) findLayout(head []row) (skipped int, err error) {
	t.Width = usualWidth(head)
	if t.Width == 0 {
		return 0, input.AtLine(t.name, head[len(head)-1].line, errNoNumbers)
	}
	if at := t.findHeader(head); at >= 0 {
		skipped, err = at+1, t.adoptHeader(head[:at], head[at], head[at+1:])
	} else {
		named := beginWithWords(head)
		skipped = max(0, slices.IndexFunc(head, func(r row) bool { return !t.isTitle(r, named) }))
		err = t.adoptComment(head[skipped].line - 1)
	}
	t.HasRowNames = t.Width > 1 && (t.Header != nil && isRowNamesHeader(t.Header[0]) || beginWithWords(head[skipped:]))
	return skipped, err
}

var errNoNumbers = errors.New("there are no rows of numbers up to here: the table is empty, or this is not a data file; " +
	"give LIBSVM text, CSV, .npy or Matrix Market")

// usualWidth returns the commonest width among the rows with values, or 0 if there are none.
func usualWidth(head []row) (usual int) {
	rows := map[int]int{}
	for _, r := range head {
		if count(r.cells, word)+count(r.cells, missing) == len(r.cells) {
			continue
		}
		width := r.width()
		if rows[width]++; rows[width] > rows[usual] || rows[width] == rows[usual] && width > usual {
			usual = width
		}
	}
	if usual == 0 && len(head) > 1 && count(filled(head[len(head)-1].cells), missing) > 0 {
		return head[len(head)-1].width()
	}
	return usual
}

// findHeader returns the position of the header, or -1. It looks no further than the first row
// that could be data, so that no sample is ever taken for a note above the table.
func (t *Table) findHeader(head []row) int {
	afterHeader := false
	for at, r := range head {
		switch {
		case at+1 < len(head) && isHeader(r.cells, head[at+1].cells):
			afterHeader = true
		case afterHeader && (t.couldBeData(r) || head[at-1].width() == t.Width && !head[at-1].prose):
			return at - 1
		case t.couldBeData(r):
			return -1
		default:
			afterHeader = false
		}
	}
	return -1
}

// couldBeData allows words at both ends of a row, for its name and its label.
func (t *Table) couldBeData(r row) bool {
	cells := filled(r.cells)
	words := count(cells, word)
	return words == 0 && len(cells) > 0 || !r.prose && len(cells) == t.Width && words+count(cells, missing) < len(cells) && (words <= 2 || t.separator != blanks)
}

// isTitle is for tables without a header, where anything doubtful is left to fail as data.
// If the rows are named, a word and some numbers may be a short row.
func (t *Table) isTitle(r row, named bool) bool {
	cells := filled(r.cells)
	words := count(cells, word)
	if r.prose && (!named || len(cells) != t.Width) {
		return true
	}
	return max(len(cells), 1) != t.Width &&
		(words == len(cells) || t.separator == blanks && (2*words > len(cells) || !named && kindOf(r.cells[0]) == word))
}

// adoptHeader fits the candidate to the data below it. It may turn out to be a title.
func (t *Table) adoptHeader(above []row, candidate row, data []row) error {
	names := filled(candidate.cells)
	switch {
	case len(names) == t.Width:
	case len(names) == t.Width-1 && len(candidate.cells) < len(data[0].cells) && beginWithNames(data):
		names = append([]string{""}, names...) // R writes no header for the row names.
	case len(names) == 1 || candidate.prose || t.separator == blanks:
		return nil
	case len(names) > t.Width && len(data[0].cells) >= len(names):
		t.Width = len(names) // The rows end in empty cells, which will be reported.
	case len(candidate.cells) >= t.Width && len(names) < t.Width:
		names = candidate.cells[:t.Width]
	default:
		return input.AtLine(t.name, candidate.line, fmt.Errorf("the header has %d names but the rows have %d cells; "+
			"give each column one name and one cell, or put \"# \" before a title", len(names), t.Width))
	}
	if len(above) > 0 && t.isFullHeader(above[len(above)-1], candidate) {
		return input.AtLine(t.name, candidate.line, errors.New("both this line and the one above could be the header; "+
			"remove a row of units or groups, or put \"# \" before a title"))
	}
	return t.setHeader(names, candidate.line)
}

func (t *Table) isFullHeader(r, below row) bool {
	return !r.prose && r.line == below.line-1 && r.width() == t.Width && count(r.cells, word) == t.Width
}

// adoptComment takes the comment on the given line for the header if it has a name for each column,
// as NumPy writes one. Between blanks, any sentence could pass for that.
func (t *Table) adoptComment(line int) error {
	comment := t.records.openingComment
	names := split(nil, strings.TrimLeft(comment.text, "# "), t.separator)
	if comment.line != line || t.separator == blanks || len(names) != t.Width || count(names, word) != t.Width {
		return nil
	}
	return t.setHeader(names, line)
}

func (t *Table) setHeader(names []string, line int) error {
	header := make([]string, len(names))
	for j, cell := range names {
		name, err := cleanName(cell)
		if err != nil {
			return t.faultAt(place{line: line, column: j}, err)
		}
		if header[j] = name; name == "" && j > 0 {
			header[j] = "column " + strconv.Itoa(j+1)
		}
	}
	t.Header = header
	return nil
}

// beginWithNames also knows R's default row names, which are quoted or count from 1.
func beginWithNames(data []row) bool {
	counting := len(data) > 1
	for i, r := range data {
		counting = counting && r.cells[0] == strconv.Itoa(i+1)
	}
	return counting || data[0].quoted || beginWithWords(data)
}

// beginWithWords reports whether most rows do. Fewer words are slips in a column of numbers.
func beginWithWords(data []row) bool {
	words := 0
	for _, r := range data {
		if kindOf(r.cells[0]) == word {
			words++
		}
	}
	return 2*words > len(data)
}
