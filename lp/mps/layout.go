package mps

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// layout is the format of a file. Most files never need it settled, because the two formats
// differ only where a name holds a space.
type layout int

const (
	eitherLayout layout = iota
	freeLayout
	fixedLayout
)

// span is the bytes of a line that a field of the fixed format takes.
type span struct{ from, to int }

// fixedFields are a kind, a name, and two pairs of a name and a number.
var fixedFields = [...]span{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

var errAmbiguous = errors.New("the line has one meaning in fixed format and another in free format; " +
	"remove the spaces from its names, or put FREE after the name on the NAME line")

// recognise parses a line of data in the layout that the file has shown so far.
func (p *parser) recognise(line string) (record, error) {
	words := p.withoutComment(p.words)
	if p.layout == freeLayout {
		return p.parseFree(words)
	}
	var buffer [len(fixedFields)]string
	fields, aligned := p.appendFields(buffer[:0], line)
	switch {
	case p.layout == fixedLayout && aligned:
		return p.parse(fields)
	case p.layout == fixedLayout:
		return record{}, fmt.Errorf("the line leaves the fixed columns, which the name with a space on line %d calls for; "+
			"start the fields in columns 2, 5, 15, 25, 40 and 50, or remove spaces from names", p.layoutLine)
	case !aligned:
		p.settle(freeLayout)
		return p.parseFree(words)
	case slices.Equal(fields, words):
		return p.parse(words)
	}
	return p.parseBothWays(words, fields)
}

func (p *parser) parseFree(words []string) (record, error) {
	r, err := p.parse(words)
	if errors.Is(err, errFieldCount) {
		err = fmt.Errorf("%w (names cannot hold spaces, since line %d shows free format)", err, p.layoutLine)
	}
	return r, err
}

func (p *parser) parseBothWays(words, fields []string) (record, error) {
	free, freeErr := p.parse(words)
	fixed, fixedErr := p.parse(fields)
	switch {
	case fixedErr == nil && freeErr == nil:
		return record{}, errAmbiguous
	case fixedErr == nil:
		p.settle(fixedLayout)
		return fixed, nil
	}
	p.settle(freeLayout)
	return free, freeErr
}

func (p *parser) settle(l layout) { p.layout, p.layoutLine = l, p.lines.Number() }

// appendFields appends the fixed fields that are not blank, and reports whether the line has
// nothing outside them. Its last number may run over, as many programs let it.
func (p *parser) appendFields(fields []string, line string) (_ []string, aligned bool) {
	line = strings.TrimRight(line, blanks)
	end := 0
	for k, field := range fixedFields {
		if len(line) <= end {
			break
		}
		if len(line) <= field.from || strings.TrimLeft(line[end:field.from], " ") != "" {
			return nil, false
		}
		end = min(field.to, len(line))
		isNumber := k == 3 || k == 5
		if isNumber && line[end-1] != ' ' && !strings.Contains(line[end:], " ") {
			end = len(line)
		}
		text := strings.Trim(line[field.from:end], " ")
		if k >= 2 && p.startsComment(text, line[end:], k) {
			return fields, true
		}
		if k == 1 && text == "" && p.section == inColumns && len(p.columns) > 0 {
			text = p.columns[len(p.columns)-1].name // A blank name continues the column.
		}
		if text != "" {
			fields = append(fields, text)
		}
	}
	return fields, end == len(line) && !strings.Contains(line, "\t")
}

func (p *parser) withoutComment(words []string) []string {
	for k := 2; k < len(words); k++ {
		if p.startsComment(words[k], strings.Join(words[k+1:min(k+2, len(words))], ""), k) {
			return words[:k]
		}
	}
	return words
}

// startsComment judges field k of a line, with the text after it. It does not accept a "$x" that
// stands where a name would, since a misspelt name would then drop an entry unnoticed.
func (p *parser) startsComment(field, after string, k int) bool {
	if !strings.HasPrefix(field, "$") {
		return false
	}
	_, isRow := p.rowIndex[field]
	_, isColumn := p.columnIndex[field]
	switch {
	case isRow, isColumn:
		return false
	case field == "$", strings.HasPrefix(field, "$ "), p.section == inRows:
		return true
	case p.section == inBounds:
		return k > 2
	}
	next, _, _ := strings.Cut(strings.TrimLeft(after, blanks), " ")
	_, err := parseNumber(next)
	return err != nil
}

// blanks includes the mark with which DOS ends a file.
const blanks = " \t\f\x1a"

func isBlank(c byte) bool { return c <= ' ' && strings.IndexByte(blanks, c) >= 0 }

func appendWords(words []string, line string) []string {
	for at := 0; at < len(line); at++ {
		from := at
		for at < len(line) && !isBlank(line[at]) {
			at++
		}
		if at > from {
			words = append(words, line[from:at])
		}
	}
	return words
}
