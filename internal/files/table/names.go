package table

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/sparselp/sparselp/internal/files/input"
)

// maxLegacyRun is how many accented letters in a row Western European words have. Longer runs
// are Cyrillic, Greek or East Asian text, which Windows-1252 would turn into nonsense.
const maxLegacyRun = 2

// cleanName returns a copy of cell in composed UTF-8, so that equal names compare equal.
// Bytes that are not UTF-8 are read as Windows-1252.
func cleanName(cell string) (string, error) {
	if utf8.ValidString(cell) {
		return strings.Clone(norm.NFC.String(cell)), nil
	}
	var name strings.Builder
	for rest, run := cell, 0; rest != ""; {
		c, size := utf8.DecodeRuneInString(rest)
		if c == utf8.RuneError && size == 1 {
			c = charmap.Windows1252.DecodeByte(rest[0])
		}
		if run += size; c < utf8.RuneSelf {
			run = 0
		}
		if size == 1 && (run > maxLegacyRun || c == utf8.RuneError) {
			return "", fmt.Errorf("%s is in an encoding other than UTF-8 or Windows-1252; save the file as UTF-8", input.Quote(cell))
		}
		name.WriteRune(c)
		rest = rest[size:]
	}
	return trim(norm.NFC.String(name.String())), nil
}

// isRowNamesHeader reports whether a first column with this header holds names even if they are
// numbers, like the index that pandas and R write, or a spreadsheet's serial dates.
func isRowNamesHeader(name string) bool {
	return name == "" || name == "Unnamed: 0" || strings.EqualFold(name, "date")
}

// IsCornerName reports whether name is what people write above a column of names or labels.
func IsCornerName(name string) bool {
	return cornerName.MatchString(name)
}

var cornerName = regexp.MustCompile(`(?i)^((sample|subject|patient|gene|probe|cell|row)s?([ _.]?(id|name))?|id|id_ref|name|index|` +
	`date|time|wavelength|class|label|target|group)$`)
