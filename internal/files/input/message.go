package input

import (
	"fmt"
	"strconv"
	"unicode/utf8"
)

// maxQuoted is how many bytes of a token a message shows.
const maxQuoted = 48

// AtLine places cause on a line of the named input.
func AtLine(name string, line int, cause error) error {
	return fmt.Errorf("%s: line %d: %w", name, line, cause)
}

// Empty returns the error for an input without a single row.
func Empty(name string) error {
	return fmt.Errorf("%s: the file is empty: it holds no rows of data; check that it was written completely", name)
}

// Quote returns token as a message shows it: in quotes, with control characters escaped, and
// shortened if it is long.
func Quote[T string | []byte](token T) string {
	if len(token) <= maxQuoted {
		return strconv.Quote(string(token))
	}
	end := maxQuoted
	for end > maxQuoted-utf8.UTFMax && !utf8.RuneStart(token[end]) {
		end--
	}
	return strconv.Quote(string(token[:end]) + "…")
}
