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
	// words and gaps count the cells that are words, and those that are missing.
	words, gaps int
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
	onlyWords := t.Width == 0
	if onlyWords {
		if t.Width = t.widthOfWords(head); t.Width == 0 {
			return 0, input.AtLine(t.name, head[len(head)-1].line, errNoNumbers)
		}
	}
	if skipped, err = t.placeHeader(head, onlyWords); err != nil {
		return 0, err
	}
	if t.Header == nil && skipped > 0 {
		t.headerLine = head[skipped].line
	}
	t.wordy = make([]bool, t.Width)
	for _, r := range head[skipped:] {
		for j := 0; r.words > 0 && j < min(t.Width, len(r.cells)); j++ {
			t.wordy[j] = t.wordy[j] || kindOf(r.cells[j]) == Word
		}
	}
	t.HasRowNames = t.Width > 1 && (t.Header != nil && isRowNamesHeader(t.Header[0]) || beginWithWords(head[skipped:]))
	return skipped, nil
}

func (t *Table) placeHeader(head []row, onlyWords bool) (skipped int, err error) {
	named := beginWithWords(head)
	first := max(0, slices.IndexFunc(head, func(r row) bool { return !t.isTitle(r, named) }))
	if t.options.Header == Absent {
		return first, nil
	}
	if at := t.findHeader(head); at >= 0 && !onlyWords {
		top := at
		for top > 0 && t.isFullHeader(head[top-1], head[top]) {
			top--
		}
		switch {
		case top == at:
		case t.endsStackedHeader(head[at+1:]):
			return at + 2, t.setHeader(stack(head[top:at+1], head[at+1].cells[0]), head[at].line)
		case t.options.Turned || t.options.Header == Present:
			at = top
		default:
			return 0, input.AtLine(t.name, head[at].line, errors.New("both this line and the one above could be the header, or it has several rows; "+
				"remove a row of units or groups, or put \"# \" before it"))
		}
		return at + 1, t.adoptHeader(head[at], head[at+1:])
	}
	if err := t.adoptComment(head[first].line - 1); err != nil || t.Header != nil {
		return first, err
	}
	if t.options.Header == Present || t.holdsKnownNames(head[first]) || t.isUnlikeItsColumns(head[first], head[first+1:]) {
		if first+1 == len(head) {
			return 0, input.Empty(t.name)
		}
		return first + 1, t.adoptHeader(head[first], head[first+1:])
	}
	return first, nil
}

// endsStackedHeader recognises the line on which pandas names the index, under a header of several rows.
func (t *Table) endsStackedHeader(below []row) bool {
	return len(below) > 1 && below[0].width() == 1 && len(below[0].cells) >= t.Width && !strings.ContainsAny(below[0].cells[0], "0123456789")
}

// stack joins the rows of a header, leaving out those that say the same of every column.
func stack(rows []row, corner string) []string {
	names := make([]string, rows[0].width())
	for i, r := range rows {
		cells := r.cells[1:len(names)]
		if i+1 < len(rows) && !slices.ContainsFunc(cells, func(cell string) bool { return cell != cells[0] }) {
			continue
		}
		for j, cell := range cells {
			names[j+1] = strings.TrimSpace(names[j+1] + " " + cell)
		}
	}
	names[0] = corner
	return names
}

// widthOfWords returns the width of a table without a single number, or 0 if the text is no such table.
func (t *Table) widthOfWords(head []row) int {
	last := head[len(head)-1]
	alike, width := 0, 0
	for _, r := range head {
		if len(r.cells) == len(last.cells) {
			alike, width = alike+1, max(width, r.width())
		}
	}
	if t.options.WordsExpected || t.options.KnownNames != nil && slices.ContainsFunc(last.cells, IsDate) || t.separator != blanks && width > 1 && alike > 2 && 2*alike > len(head) {
		return width
	}
	return 0
}

var errNoNumbers = errors.New("there are no rows of numbers up to here: the table is empty, or this is not a data file; " +
	"give LIBSVM text, CSV, .npy or Matrix Market")

// usualWidth returns the commonest width among the rows with values, or 0 if there are none.
func usualWidth(head []row) (usual int) {
	rows := map[int]int{}
	for _, r := range head {
		if r.words+r.gaps == len(r.cells) {
			continue
		}
		width := r.width()
		if rows[width]++; rows[width] > rows[usual] || rows[width] == rows[usual] && width > usual {
			usual = width
		}
	}
	if usual == 0 && len(head) > 1 && count(filled(head[len(head)-1].cells), Missing) > 0 {
		return head[len(head)-1].width()
	}
	return widestAlike(head, usual)
}

// widestAlike allows for last columns that are mostly empty: rows with as many separators as a usual
// one may fill more cells.
func widestAlike(head []row, usual int) int {
	at := slices.IndexFunc(head, func(r row) bool { return r.width() == usual && r.words+r.gaps < len(r.cells) })
	if at < 0 || len(head[at].cells) == usual {
		return usual
	}
	for _, r := range head {
		if len(r.cells) == len(head[at].cells) && r.width() > usual && r.words+r.gaps < len(r.cells) {
			usual = r.width()
		}
	}
	return usual
}

// typical returns the first row, with its missing cells filled in from the rows after it.
func typical(rows []row) []string {
	if rows[0].gaps == 0 {
		return rows[0].cells
	}
	cells := slices.Clone(rows[0].cells)
	for _, r := range rows[1:] {
		for j := 0; j < len(cells) && len(r.cells) == len(cells); j++ {
			if isMissing(cells[j]) && !isMissing(r.cells[j]) {
				cells[j] = r.cells[j]
			}
		}
	}
	return cells
}

// findHeader returns the position of the header, or -1. It looks no further than the first row
// that could be data, so that no sample is ever taken for a note above the table.
func (t *Table) findHeader(head []row) int {
	afterHeader := false
	for at, r := range head {
		switch {
		case at+1 < len(head) && isHeader(r.cells, typical(head[at+1:])) && !recurs(r, head[at+1:]):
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

// recurs reports whether most words of a row stand in their columns again, as categories do. Only rows
// with numbers count, since joined files repeat their header.
func recurs(r row, below []row) bool {
	again := 0
	for j, cell := range r.cells {
		if kindOf(cell) == Word && slices.ContainsFunc(below, func(other row) bool {
			return other.words > 0 && other.width() >= r.width() && other.words < other.width() && other.cells[j] == cell
		}) {
			again++
		}
	}
	return 2*again > r.words
}

// couldBeData allows words at both ends of a row, for its name and its label.
func (t *Table) couldBeData(r row) bool {
	cells, words := filled(r.cells), r.words
	return words == 0 && len(cells) > 0 || !r.prose && len(cells) == t.Width && words+r.gaps < len(r.cells) && (words <= 2 || t.separator != blanks)
}

// isTitle is for tables without a header, where anything doubtful is left to fail as data.
// If the rows are named, a word and some numbers may be a short row.
func (t *Table) isTitle(r row, named bool) bool {
	cells, words := filled(r.cells), r.words
	if r.prose && (!named || len(cells) != t.Width) {
		return true
	}
	return max(len(cells), 1) != t.Width &&
		(words == len(cells) || t.separator == blanks && (2*words > len(cells) || !named && kindOf(r.cells[0]) == Word))
}

// adoptHeader fits the candidate to the data below it. It may turn out to be a title.
func (t *Table) adoptHeader(candidate row, data []row) error {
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
	return t.setHeader(names, candidate.line)
}

func (t *Table) isFullHeader(r, below row) bool {
	spans := below.width() == t.Width || t.separator != blanks && below.width() > 1 && len(below.cells) >= t.Width
	return spans && !below.prose && !r.prose && r.line == below.line-1 && r.width() == t.Width &&
		(r.words == t.Width || t.Width > 2 && r.cells[0] == "" && r.words == t.Width-1)
}

// adoptComment takes the comment on the given line for the header if it has a name for each column,
// as NumPy writes one. Between blanks, any sentence could pass for that.
func (t *Table) adoptComment(line int) error {
	comment := t.records.openingComment
	names := split(strings.TrimLeft(comment.text, "# "), t.separator)
	if comment.line != line || t.separator == blanks || len(names) != t.Width || count(names, Word) != t.Width {
		return nil
	}
	return t.setHeader(names, line)
}

func (t *Table) setHeader(names []string, line int) error {
	header := make([]string, len(names))
	for j, cell := range names {
		name, err := cleanName(cell)
		if err != nil {
			return t.faultAt(line, j, err)
		}
		if header[j] = name; name == "" && j > 0 {
			header[j] = "column " + strconv.Itoa(j+1)
		}
	}
	t.Header, t.headerLine = header, line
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
		if kindOf(r.cells[0]) == Word {
			words++
		}
	}
	return 2*words > len(data)
}
