package table

import (
	"regexp"
	"strings"

	"github.com/sparselp/sparselp/internal/files/number"
)

// Kind is what a cell holds.
type Kind int

// The kinds of cells.
const (
	Numeric Kind = iota
	Missing
	// Dressed is a number with a unit, a currency, grouped digits or the like.
	Dressed
	Word
)

var dressedNumber = regexp.MustCompile(`^[-+−(<>~≤≥$€£¥ ]*` +
	`(\d{1,3}([,.'\x{a0}\x{202f} ]\d{3})+([.,]\d+)?|\p{Nd}+([.,．]\p{Nd}+)?([eE][-+]?\d+)?)` +
	`([-)*]|\s?[%$€£¥]|\s[a-zµ°/]{1,4})?$`)

func kindOf(cell string) Kind {
	switch {
	case isNumber(cell):
		return Numeric
	case isMissing(cell):
		return Missing
	case dressedNumber.MatchString(cell):
		return Dressed
	}
	return Word
}

func isNumber(cell string) bool {
	_, ok := parseLocal(cell)
	return ok
}

// parseLocal also accepts a decimal comma and the typographic minus sign.
func parseLocal(cell string) (float64, bool) {
	if value, ok := number.Parse(cell); ok {
		return value, true
	}
	if strings.HasSuffix(cell, ",") || strings.HasPrefix(cell, ",") {
		return 0, false
	}
	return number.Parse(strings.Replace(strings.ReplaceAll(cell, "−", "-"), ",", ".", 1))
}

// isMissing knows how R, pandas, databases and spreadsheets write a value that is absent or not
// finite. Case matters, because Na is sodium.
func isMissing(cell string) bool {
	switch cell {
	case "", "?", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NAN", "-nan", "NULL", "null",
		"inf", "Inf", "INF", "+inf", "+Inf", "-inf", "-Inf", "-INF", "Infinity", "-Infinity",
		"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!":
		return true
	}
	return false
}

// MeansMissing reports whether a word stands for no value when the rest of its column is numbers.
// Among other words it is a category like any other.
func MeansMissing(word string) bool {
	switch strings.ToLower(word) {
	case "-", "--", "---", "–", "—", ".", "..", "...", "na", "n.a.", "n/a", "nd", "n.d.", "nan", "nat", "none", "null", "nil",
		"missing", "unknown", `\n`, "#nv", "(null)":
		return word != "Na"
	}
	return false
}

// count returns how many of the cells are of the given kind.
func count(cells []string, k Kind) int {
	n := 0
	for _, cell := range cells {
		if kindOf(cell) == k {
			n++
		}
	}
	return n
}
