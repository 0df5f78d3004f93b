// Package csvout formats the cells of CSV results.
package csvout

import (
	"strconv"
	"strings"
)

// Name keeps a spreadsheet from running a name as a formula, by a leading apostrophe.
func Name(name string) string {
	if name != "" && strings.ContainsRune("=+-@\t\r", rune(name[0])) {
		return "'" + name
	}
	return name
}

// Number gives the shortest text that reads back exactly, and no sign to zero.
func Number(v float64) string {
	if v == 0 {
		return "0"
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
