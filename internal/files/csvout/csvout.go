// Package csvout formats the cells of CSV results.
package csvout

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sparselp/sparselp/internal/files/number"
)

// Name keeps a spreadsheet from running a name as a formula, by a leading apostrophe.
func Name(name string) string {
	if name != "" && strings.ContainsRune("=+-@\t\r", rune(name[0])) {
		return "'" + name
	}
	return name
}

// Label is Name for a cell that must stay on its line. Numbers and bare signs, which no spreadsheet
// runs, stay as they are.
func Label(label string) string {
	if _, isNumber := number.Parse(label); isNumber || strings.Trim(label, "+-") == "" {
		return label
	}
	return Name(OneLine(label))
}

// OneLine writes line ends, tabs and other control characters as escapes, such as \n.
func OneLine(text string) string {
	breaks := func(c rune) bool {
		return unicode.IsControl(c) || c == '\u2028' || c == '\u2029' || c == '\ufffe' || c == '\uffff'
	}
	if !strings.ContainsFunc(text, breaks) {
		return text
	}
	var line strings.Builder
	for _, c := range text {
		if breaks(c) {
			line.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			line.WriteRune(c)
		}
	}
	return line.String()
}

// Number gives the shortest text that reads back exactly, and no sign to zero.
func Number(v float64) string {
	if v == 0 {
		return "0"
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
