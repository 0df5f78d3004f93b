package table

import (
	"maps"
	"slices"
)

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

// dressedNumber returns the first label like 1,234.5 or 12% in a column of nothing but numbers,
// which would otherwise turn them all into class names.
func (l *labelColumn) dressedNumber() (at place, found bool) {
	first := slices.IndexFunc(l.distinct, func(at place) bool { return kindOf(at.cell) == dressed })
	if first < 0 || slices.ContainsFunc(l.distinct, func(at place) bool { return kindOf(at.cell) == word }) ||
		!slices.ContainsFunc(l.distinct, func(at place) bool { return isNumber(at.cell) }) {
		return place{}, false
	}
	return l.distinct[first], true
}
