package table

import (
	"slices"
	"strings"
)

// declaredSeparator reads the first line "sep=;" by which Excel is told the separator.
func declaredSeparator(text string) (separator byte, ok bool) {
	rest, found := strings.CutPrefix(text, "sep=")
	if !found || rest == "" || trim(rest[1:]) != "" {
		return 0, false
	}
	return rest[0], true
}

// findSeparator lets each record with a number in it vote. Ties go to the separator that is the
// least likely to occur inside a cell, which is the order of [separators].
func findSeparator(head []record) byte {
	if last := trim(head[len(head)-1].text); strings.Trim(last, "0123456789. ") != "" && IsDate(last) {
		return '\t' // A lone date may hold blanks.
	}
	var votes [len(separators)]int
	for _, r := range head {
		if choice := chooseSeparator(r.text); choice >= 0 {
			votes[choice]++
		}
	}
	if most := slices.Max(votes[:]); most > 0 {
		return separators[slices.Index(votes[:], most)]
	}
	// No row has a number: the table is all words, or the separator only serves to say what is wrong.
	for _, separator := range []byte(separators) {
		if strings.IndexByte(head[len(head)-1].text, separator) >= 0 {
			return separator
		}
	}
	return blanks
}

// chooseSeparator returns the position in [separators] of the first one that cuts text into
// numbers and names, or -1.
func chooseSeparator(text string) int {
	for choice, separator := range []byte(separators) {
		if separator != blanks && strings.IndexByte(text, separator) < 0 {
			continue
		}
		cells := split(text, separator)
		if separator == blanks && cutsThroughCells(text, cells) {
			continue
		}
		// The blanks of a date must not outvote the separator beside it.
		valued := slices.ContainsFunc(cells, isNumber) || separator != blanks && slices.ContainsFunc(cells, IsDate)
		if (len(cells) > 1 || separator == blanks) && valued && !slices.ContainsFunc(cells, isGlued) {
			return choice
		}
	}
	return -1
}

// cutsThroughCells reports whether splitting at blanks has left another separator between words,
// as in "red,size 5".
func cutsThroughCells(text string, cells []string) bool {
	return !strings.Contains(text, `"`) && slices.ContainsFunc(cells, func(cell string) bool {
		return strings.ContainsAny(cell, ",;|") && kindOf(cell) == Word
	})
}

// isGlued reports whether cell is what a wrong separator leaves: numbers with the right one
// between or after them.
func isGlued(cell string) bool {
	if !strings.ContainsAny(cell, separators) || kindOf(cell) != Word {
		return false
	}
	pieces := strings.FieldsFunc(cell, func(c rune) bool { return strings.ContainsRune(separators, c) })
	return !slices.ContainsFunc(pieces, func(piece string) bool { return !isNumber(piece) })
}
