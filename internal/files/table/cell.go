package table

import (
	"regexp"
	"strings"

	"github.com/sparselp/sparselp/internal/files/number"
)

// kind is what a cell holds.
type kind int

const (
	numeric kind = iota
	missing
	// dressed is a number with a unit, a currency, grouped digits or the like.
	dressed
	word
)

var dressedNumber = regexp.MustCompile(`^[-+−(<>~≤≥$€£¥ ]*` +
	`(\d{1,3}([,.'\x{a0}\x{202f} ]\d{3})+([.,]\d+)?|\p{Nd}+([.,．]\p{Nd}+)?([eE][-+]?\d+)?)` +
	`([-)*]|\s?[%$€£¥]|\s[a-zµ°/]{1,4})?$`)

func kindOf(cell string) kind {
	switch {
	case isNumber(cell):
		return numeric
	case isMissing(cell):
		return missing
	case dressedNumber.MatchString(cell):
		return dressed
	}
	return word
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

// count returns how many of the cells are of the given kind.
func count(cells []string, k kind) int {
	n := 0
	for _, cell := range cells {
		if kindOf(cell) == k {
			n++
		}
	}
	return n
}
