package datasets

import (
	"bytes"
	"regexp"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/matrixmarket"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/table"
)

// The format is judged from the first firstLook bytes, and from up to lastLook bytes if comments
// and lone numbers are all that those hold.
const (
	firstLook = 16 << 10
	lastLook  = 64 << 20
)

var timeOfDay = regexp.MustCompile(`^[012]?\d:[0-5]\d(,|$)`)

// recognise tells the text formats apart. It takes a majority of lines, because a title can look
// like LIBSVM text ("Exported 12:30") and a faulty LIBSVM line like anything.
func recognise(text *input.Text, options Options) Format {
	if matrixmarket.HasBanner(text.Peek(firstLook)) {
		return MatrixMarket
	}
	if table.HasDialect(text) {
		return Table
	}
	for size := firstLook; size <= lastLook; size *= 4 {
		head := text.Peek(size)
		whole := len(head) < size
		if !whole {
			head = head[:bytes.LastIndexAny(head, "\n\t ,;|")+1]
		}
		pairs, others := countLines(head)
		if pairs > 0 && pairs >= others {
			return LIBSVM
		}
		if others > 0 {
			return Table
		}
		if whole {
			break
		}
	}
	// Lone numbers are a column, except to a model that expects more: then they label rows of zeros.
	if options.Labels == MaybeLabelled && options.Width != 1 && (options.Encoding == nil || options.Encoding.Categories == nil) {
		return LIBSVM
	}
	return Table
}

// countLines counts the lines of index:value pairs, and those that cannot be LIBSVM text.
// Comments and lone numbers fit both formats.
func countLines(head []byte) (pairs, others int) {
	for line := range bytes.Lines(head) {
		line, _, _ = bytes.Cut(line, []byte{'#'})
		line = bytes.TrimSpace(line)
		if _, lone := number.Parse(line); lone || len(line) == 0 {
			continue
		}
		if hasPairs(line) {
			pairs++
		} else {
			others++
		}
	}
	return pairs, others
}

// hasPairs reports whether line is meant as LIBSVM text, valid or not. A table's time of day comes
// first in its line or after a date, and other cells follow it.
func hasPairs(line []byte) bool {
	if bytes.IndexByte(line, ':') < 0 {
		return false
	}
	tokens := bytes.Fields(line)
	if len(tokens) == 1 {
		return isPair(tokens[0]) && !bytes.ContainsRune(line, ',')
	}
	_, labelled := number.Parse(tokens[0])
	if labelled && bytes.ContainsRune(tokens[1], ':') && !bytes.ContainsAny(tokens[1], ",;|") {
		return true
	}
	pairs := 0
	for _, token := range tokens {
		if isPair(token) {
			pairs++
		}
	}
	if isPair(tokens[0]) {
		return 2*pairs > len(tokens)
	}
	return 2*pairs >= len(tokens) && (labelled || pairs > 1 || !timeOfDay.Match(tokens[len(tokens)-1]))
}

func isPair(token []byte) bool {
	index, value, found := bytes.Cut(token, []byte{':'})
	_, isNumber := number.Parse(index)
	return found && (isNumber || string(index) == "qid") && !bytes.ContainsAny(value, ":;|") && bytes.Count(value, []byte{','}) <= 1
}
