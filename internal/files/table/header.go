package table

import (
	"math"
	"slices"
	"strings"
)

// Headers that number their columns are told from data by counting this far in equal steps.
const (
	shortestCountFromZero = 4
	shortestCount         = 8
)

// isHeader reports whether cells name the columns of the data row below.
func isHeader(cells, below []string) bool {
	shorter := len(cells) < len(below)
	cells = filled(cells)
	if len(cells) == 1 && len(filled(below)) <= 1 {
		return isLoneName(cells[0]) && !isLoneName(below[0])
	}
	if len(cells) == 0 || count(filled(below), Word) == len(filled(below)) {
		return false
	}
	if shorter && len(cells) == len(filled(below))-1 && count(cells, Word) == len(cells) {
		return true // R writes no header for the row names.
	}
	hasWords := false
	for j, cell := range cells[:min(len(cells), len(below))] {
		if kindOf(cell) == Word && kindOf(below[j]) != Word {
			hasWords = true
		}
	}
	if names := valuesOf(cells); len(names) > 0 {
		return numbersAreNames(names, cells[0], below, hasWords)
	}
	return hasWords
}

// isLoneName is for a cell that is alone in its row, where 1.5x is a slip of the finger and not a name.
func isLoneName(cell string) bool {
	return kindOf(cell) == Word && !strings.ContainsAny(cell[:1], "+-.0123456789")
}

// numbersAreNames recognises years, wavelengths and the 0, 1, 2, … of pandas, in a row that begins
// with corner. Any other number makes the row data, where a slip is reported and not skipped.
func numbersAreNames(names []float64, corner string, below []string, hasWords bool) bool {
	if !risesEvenly(names) {
		return false
	}
	values := valuesOf(below)
	fromZero := names[0] == 0 && names[len(names)-1] == float64(len(names)-1)
	long := len(names) >= shortestCount || fromZero && len(names) >= shortestCountFromZero
	years := len(names) > 1 && all(names, isYear) && !all(values, isYear)
	switch {
	case corner == "":
		return (below[0] == "0" || kindOf(below[0]) == Word) && (fromZero || years || long)
	case years:
		return hasWords || kindOf(corner) == Word
	}
	return long && (hasWords || !all(values, isWhole))
}

func valuesOf(cells []string) (values []float64) {
	for _, cell := range cells {
		if value, ok := parseLocal(cell); ok {
			values = append(values, value)
		}
	}
	return values
}

func risesEvenly(values []float64) bool {
	for j := 1; j < len(values); j++ {
		if step := values[j] - values[j-1]; step <= 0 || step != values[1]-values[0] {
			return false
		}
	}
	return all(values, isWhole)
}

func isWhole(v float64) bool { return v == math.Trunc(v) }

func isYear(v float64) bool { return isWhole(v) && 1800 <= v && v <= 2100 }

func all(values []float64, holds func(float64) bool) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !holds(v) })
}
