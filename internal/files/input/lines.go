package input

import (
	"bufio"
	"strings"
)

// Lines reads a text line by line.
type Lines struct {
	reader *bufio.Reader
	number int
}

// Lines returns the lines of t. Use only them afterwards.
func (t *Text) Lines() *Lines { return &Lines{reader: bufio.NewReaderSize(t, bufferSize)} }

// Next returns the next line without its end, or io.EOF. A line that a failure cut short is
// never returned.
func (l *Lines) Next() (string, error) {
	line, err := l.reader.ReadString('\n')
	if err != nil && (!IsEnd(err) || line == "") {
		return "", err
	}
	l.number++
	return strings.TrimSuffix(line, "\n"), nil
}

// Number returns the number, counted from 1, of the line last returned.
func (l *Lines) Number() int { return l.number }
