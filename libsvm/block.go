package libsvm

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/files/number"
)

// entry is one index:value pair.
type entry struct {
	index int64
	value float64
}

// block holds the rows of one chunk of text. Its line numbers count from 1 within the chunk.
type block struct {
	entries []entry
	rowEnd  []int
	labels  []float64
	zeros   int // entries whose value is 0
	largest int64

	lines                          int
	firstLabelled, firstUnlabelled int // 0 if there is no such line
	// fault is what stopped the parsing, on the last line counted.
	fault error
}

// parse fills the block from text, which must be empty or end in "\n". That last byte stops every
// scan, so none of them checks for the end.
func (b *block) parse(text []byte) {
	const shortestPair = len("1:1 ")
	b.entries = make([]entry, 0, min(bytes.Count(text, []byte{':'}), len(text)/shortestPair))
	for len(text) > 0 && b.fault == nil {
		b.lines++
		end := bytes.IndexByte(text, '\n') + 1
		if line := skipBlanks(text[:end]); !endsRow(line[0]) {
			b.fault = b.parseRow(line)
		}
		text = text[end:]
	}
	if len(b.entries) < cap(b.entries)/2 {
		b.entries = slices.Clone(b.entries) // Most colons were in comments.
	}
}

func (b *block) parseRow(line []byte) error {
	line, err := b.parseLabel(line)
	if err != nil {
		return err
	}
	start := len(b.entries)
	ascending, err := b.parsePairs(skipQueryID(line))
	if err != nil {
		return err
	}
	row := b.entries[start:]
	if !ascending {
		if err := sortRow(row); err != nil {
			return err
		}
	}
	if len(row) > 0 {
		b.largest = max(b.largest, row[len(row)-1].index)
	}
	b.rowEnd = append(b.rowEnd, len(b.entries))
	return nil
}

// parseLabel consumes the label, if the line has one.
func (b *block) parseLabel(line []byte) (rest []byte, err error) {
	label, length := number.Scan(line)
	if length > 0 && endsToken(line[length]) {
		if label == 0 {
			label = 0 // -0 is the same class.
		}
		b.labels = append(b.labels, label)
		b.firstLabelled = cmp.Or(b.firstLabelled, b.lines)
		return skipBlanks(line[length:]), nil
	}
	if token := firstToken(line); bytes.IndexByte(token, ':') < 0 {
		return nil, labelFault(token)
	}
	b.firstUnlabelled = cmp.Or(b.firstUnlabelled, b.lines)
	return line, nil
}

func (b *block) parsePairs(line []byte) (ascending bool, err error) {
	ascending = true
	entries, previous := b.entries, int64(-1)
	for !endsRow(line[0]) {
		index, colon := scanIndex(line)
		if colon == 0 || line[colon] != ':' {
			return false, pairFault(firstToken(line))
		}
		value, length := number.Scan(line[colon+1:])
		end := colon + 1 + length
		if length == 0 || !endsToken(line[end]) {
			return false, pairFault(firstToken(line))
		}
		if value == 0 {
			b.zeros++
		}
		if index <= previous {
			ascending = false
		}
		entries, previous = append(entries, entry{index, value}), index
		line = skipBlanks(line[end:])
	}
	b.entries = entries
	return ascending, nil
}

// scanIndex returns the whole number that line begins with, and its length. That is 0 if there is
// none, or if it overflows.
func scanIndex(line []byte) (index int64, length int) {
	for ; line[length]-'0' <= 9; length++ {
		digit := int64(line[length] - '0')
		if index >= math.MaxInt64/10 && index > (math.MaxInt64-digit)/10 {
			return 0, 0
		}
		index = index*10 + digit
	}
	return index, length
}

func sortRow(row []entry) error {
	slices.SortFunc(row, func(a, b entry) int { return cmp.Compare(a.index, b.index) })
	for p := 1; p < len(row); p++ {
		if row[p].index == row[p-1].index {
			return fmt.Errorf("index %d is repeated; give each index once in a row", row[p].index)
		}
	}
	return nil
}

// skipQueryID passes over the qid:N of ranking data.
func skipQueryID(line []byte) []byte {
	if rest, found := bytes.CutPrefix(line, []byte("qid:")); found {
		id := firstToken(rest)
		if _, ok := number.Parse(id); ok {
			return skipBlanks(rest[len(id):])
		}
	}
	return line
}

func firstToken(line []byte) []byte { return line[:slices.IndexFunc(line, endsToken)] }

func skipBlanks(line []byte) []byte {
	at := 0
	for line[at] == ' ' || line[at] == '\t' {
		at++
	}
	return line[at:]
}

func endsRow(c byte) bool { return c == '\n' || c == '#' }

func endsToken(c byte) bool { return c == ' ' || c == '\t' || endsRow(c) }
