package table

import (
	"strings"
	"unicode"
)

// blanks stands for the separator of tables whose cells lie between runs of spaces and tabs.
const blanks = ' '

// split returns the cells of text, unquoted and trimmed. It follows RFC 4180, but unlike
// encoding/csv it can split at runs of blanks, and allows blanks around a quoted cell.
func split(text string, separator byte) (cells []string) {
	if separator == blanks {
		text = trim(text)
	}
	for more := true; more; {
		var cell string
		cell, text, more = cutCell(text, separator)
		cells = append(cells, trim(cell))
	}
	return cells
}

func cutCell(text string, separator byte) (cell, rest string, more bool) {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && separator != '\t') {
		text = text[1:]
	}
	if content, after, ok := cutQuoted(text); ok {
		if padding, rest, more := cutAtSeparator(after, separator); trim(padding) == "" {
			return content, rest, more
		}
	}
	return cutAtSeparator(text, separator)
}

func cutAtSeparator(text string, separator byte) (before, after string, found bool) {
	if separator != blanks {
		if at := strings.IndexByte(text, separator); at >= 0 {
			return text[:at], text[at+1:], true
		}
		return text, "", false
	}
	for at := range len(text) {
		if text[at] == ' ' || text[at] == '\t' {
			return text[:at], text[at+1:], true
		}
	}
	return text, "", false
}

// cutQuoted returns the content of the quotes that text begins with, if it does.
func cutQuoted(text string) (content, after string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	for at := 1; at < len(text); at++ {
		if text[at] != '"' {
			continue
		}
		if !strings.HasPrefix(text[at+1:], `"`) {
			return strings.ReplaceAll(text[1:at], `""`, `"`), text[at+1:], true
		}
		at++
	}
	return "", "", false
}

func trim(cell string) string {
	if cell == "" || isGraphicASCII(cell[0]) && isGraphicASCII(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimFunc(cell, isPadding)
}

func isGraphicASCII(c byte) bool { return '!' <= c && c <= '~' }

// isPadding includes the NULs of fixed-width exports and the byte-order marks of joined files.
func isPadding(c rune) bool { return unicode.IsSpace(c) || c == 0 || c == '\ufeff' }

// filled returns cells without the empty ones at the end.
func filled(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
