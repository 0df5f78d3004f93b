package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/sparselp/sparselp/internal/files/input"
)

// maxSymbol is the length up to which labels are symbols whose case matters, like the letters
// a and A or the genotypes Aa and AA.
const maxSymbol = 2

// labelColumn collects labels, of which it is known only at the end whether all are numbers.
type labelColumn struct {
	ids      map[string]int
	distinct []place
	rows     []int
}

func (l *labelColumn) add(at place) (err error) {
	if isMissing(at.cell) {
		return notANumber(at.cell)
	}
	if at.cell, err = cleanName(at.cell); err != nil {
		return err
	}
	id, seen := l.ids[at.cell]
	if !seen {
		id = len(l.distinct)
		l.ids[at.cell], l.distinct = id, append(l.distinct, at)
	}
	l.rows = append(l.rows, id)
	return nil
}

// resolve returns each row's label: its value if all are numbers, or else its position in names.
func (l *labelColumn) resolve(numbers *numberParser) (labels []float64, names []string) {
	if slices.ContainsFunc(l.distinct, func(at place) bool { return !isNumber(at.cell) }) {
		names = slices.Sorted(maps.Keys(l.ids))
	}
	values := make([]float64, len(l.distinct))
	for id, at := range l.distinct {
		if position, isName := slices.BinarySearch(names, at.cell); isName {
			values[id] = float64(position)
		} else {
			values[id], _ = numbers.parse(at)
		}
	}
	for _, id := range l.rows {
		labels = append(labels, values[id])
	}
	return labels, names
}

// check finds the first label that would split a class or turn numbers into class names.
func (l *labelColumn) check() (at place, err error) {
	first := func(k kind) int {
		return slices.IndexFunc(l.distinct, func(at place) bool { return kindOf(at.cell) == k })
	}
	if first(word) >= 0 {
		return l.checkSpelling()
	}
	if odd := first(dressed); odd >= 0 && first(numeric) >= 0 {
		return l.distinct[odd], notANumber(l.distinct[odd].cell)
	}
	return place{}, nil
}

func (l *labelColumn) checkSpelling() (at place, err error) {
	seen := map[string]place{}
	for _, at := range l.distinct {
		plain := strings.ToLower(strings.TrimSuffix(norm.NFKC.String(at.cell), "."))
		if other, found := seen[plain]; found && utf8.RuneCountInString(plain) > maxSymbol {
			return at, fmt.Errorf("the label %s is nearly %s of line %d; spell them alike if they are one class, or rename one",
				input.Quote(at.cell), input.Quote(other.cell), other.line)
		}
		seen[plain] = at
	}
	return place{}, nil
}
