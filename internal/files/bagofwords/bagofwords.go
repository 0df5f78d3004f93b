// Package bagofwords reads the UCI bag of words. Three lines give the numbers of documents, words
// and entries, and each further line a document, a word and its count, the first two counted from 1.
package bagofwords

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/number"
)

var beginning = regexp.MustCompile(`^(?:\d+[ \t]*\n\s*){3}\d+[ \t]+\d+[ \t]+\d[\d.eE+-]*[ \t]*(?:\n|$)`)

// Recognise reports whether text begins with three lone counts and an entry, as no table does.
func Recognise(text *input.Text) bool { return beginning.Match(bytes.TrimSpace(text.Peek(512))) }

type reader struct {
	// sizes has the numbers of documents, words and entries, as far as they have been read.
	sizes                    []int
	documents, words, counts []float64
}

// Read returns the counts, with a row for each document. Those of a repeated pair are added.
func Read(text *input.Text) (*ndarray.Array, error) {
	var r reader
	lines := text.Lines()
	for {
		line, err := lines.Next()
		if input.IsEnd(err) {
			break
		}
		if err != nil {
			return nil, err
		}
		if err := r.add(strings.Fields(line)); err != nil {
			return nil, input.AtLine(text.Name(), lines.Number(), err)
		}
	}
	if len(r.sizes) < 3 || len(r.counts) < r.sizes[2] {
		return nil, input.AtLine(text.Name(), lines.Number(),
			fmt.Errorf("the bag of words is cut short after %d entries; copy it again, or correct its third line", len(r.counts)))
	}
	array, err := ndarray.FromEntries(r.sizes[:2], r.documents, r.words, r.counts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Name(), err)
	}
	array.Source = text.Name()
	return array, nil
}

func (r *reader) add(fields []string) error {
	switch {
	case len(fields) == 0:
		return nil
	case len(r.sizes) < 3:
		size, err := parseCount("size", strings.Join(fields, " "), math.MaxInt32-1)
		r.sizes = append(r.sizes, size)
		return err
	case len(r.counts) == r.sizes[2]:
		return fmt.Errorf("there are more entries than the %d announced; correct the third line", r.sizes[2])
	case len(fields) != 3:
		return fmt.Errorf("%s is not an entry; give document, word and count on each line", input.Quote(strings.Join(fields, " ")))
	}
	document, err := parseCount("document", fields[0], r.sizes[0])
	if err != nil {
		return err
	}
	word, err := parseCount("word", fields[1], r.sizes[1])
	if err != nil {
		return err
	}
	count, ok := number.Parse(fields[2])
	if !ok {
		return fmt.Errorf("the count %s is not a finite number; correct it", input.Quote(fields[2]))
	}
	r.documents, r.words, r.counts = append(r.documents, float64(document-1)), append(r.words, float64(word-1)), append(r.counts, count)
	return nil
}

func parseCount(what, text string, limit int) (int, error) {
	count, err := strconv.Atoi(text)
	if err != nil || count < 1 || count > limit {
		return 0, fmt.Errorf("the %s %s is not a whole number from 1 to %d; count from 1, and check the first three lines", what, input.Quote(text), limit)
	}
	return count, nil
}
