package table

import (
	"errors"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// maxQuotedLines bounds the lines in one record, so that a stray quote cannot swallow the file.
const maxQuotedLines = 100

// separators are the characters that may stand between cells.
const separators = "\t;|, "

var errOpenQuote = errors.New("a quote opens a cell and is never closed; close it, or remove it")

// record is a line, or several if a quoted cell spans them.
type record struct {
	text string
	line int
}

// recordReader yields the records that hold something.
type recordReader struct {
	name  string
	lines *input.Lines
	// openingComment is the last comment before the first record.
	openingComment record
	started        bool
	// empty holds the rows of nothing but separators, which are passed over.
	empty []record
	// isMetadata picks the lines of a dialect that are no part of its table. It may be nil.
	isMetadata func(record) bool
}

func (r *recordReader) next() (record, error) {
	for {
		text, err := r.lines.Next()
		if err != nil {
			return record{}, err
		}
		switch {
		case r.isMetadata != nil && r.isMetadata(record{text, r.lines.Number()}):
		case isEmptyRow(text):
			if strings.ContainsAny(text, "\t;|,") {
				r.empty = append(r.empty, record{text, r.lines.Number()})
			}
		case !isComment(text):
			r.started = true
			return r.complete(record{text, r.lines.Number()})
		case !r.started:
			r.openingComment = record{text, r.lines.Number()}
		}
	}
}

// complete adds the lines that an open quote continues on.
func (r *recordReader) complete(first record) (record, error) {
	if !endsInQuotes(first.text, false) {
		return first, nil
	}
	parts := []string{first.text}
	for len(parts) < maxQuotedLines {
		text, err := r.lines.Next()
		if input.IsEnd(err) {
			break
		}
		if err != nil {
			return record{}, err
		}
		if parts = append(parts, text); !endsInQuotes(text, true) {
			return record{strings.Join(parts, "\n"), first.line}, nil
		}
	}
	return record{}, input.AtLine(r.name, first.line, errOpenQuote)
}

// isEmptyRow counts a lone "" as a missing cell: that is how one is written in a single column.
func isEmptyRow(text string) bool {
	return text != `""` && strings.TrimLeftFunc(text, func(c rune) bool {
		return c == '"' || isPadding(c) || strings.ContainsRune(separators, c)
	}) == ""
}

// isComment needs a blank after the #, because cells such as #N/A and #12 begin rows too.
func isComment(text string) bool {
	text = strings.TrimLeft(text, " ")
	rest := strings.TrimLeft(text, "#")
	return len(rest) < len(text) && (rest == "" || rest[0] == ' ')
}

// endsInQuotes reports whether a quoted cell is open at the end of line. A quote opens a cell only
// at its start, so the one in 5" does not.
func endsInQuotes(line string, inside bool) bool {
	if strings.IndexByte(line, '"') < 0 {
		return inside
	}
	for at := 0; at < len(line); at++ {
		switch {
		case line[at] != '"':
		case !inside:
			inside = at == 0 || strings.IndexByte(separators, line[at-1]) >= 0
		case strings.HasPrefix(line[at+1:], `"`):
			at++
		default:
			inside = false
		}
	}
	return inside
}
