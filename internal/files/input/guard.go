package input

import (
	"bytes"
	"fmt"
	"strings"
)

const (
	// maxLine holds about three million features at full precision.
	maxLine = 64 << 20
	// maxIdle bounds a stretch of blanks, bare separators and comments.
	maxIdle = 32 << 20
)

var (
	errLongLine = fmt.Errorf("the line is longer than %d MiB; put each row on a line of its own, or use .npy or Matrix Market",
		maxLine>>20)
	errIdle = fmt.Errorf("more than %d MiB of blanks and comments without any data; remove them, or check that this is the right file",
		maxIdle>>20)
)

type lineState int

const (
	blankSoFar lineState = iota
	inComment
	inData
)

// lineGuard watches text go by, and objects when it would never amount to a row.
type lineGuard struct {
	ended  int // lines so far
	length int // of the current line
	idle   int // bytes since the last data
	state  lineState
	// comments are the marks that begin a comment, besides # and %.
	comments string
}

func (g *lineGuard) check(text []byte) error {
	for len(text) > 0 {
		end := 0
		if text[0] != '\n' {
			end = bytes.IndexByte(text, '\n')
		}
		if end < 0 {
			return g.extend(text)
		}
		if err := g.extend(text[:end+1]); err != nil {
			return err
		}
		g.ended, g.length, g.state = g.ended+1, 0, blankSoFar
		text = text[end+1:]
	}
	return nil
}

// extend takes in more of the current line.
func (g *lineGuard) extend(part []byte) error {
	for at := 0; g.state == blankSoFar && at < len(part); at++ {
		g.state = g.stateAfter(part[at])
	}
	g.length += len(part)
	if g.idle += len(part); g.state == inData {
		g.idle = 0
	}
	switch {
	case g.length > maxLine:
		return errLongLine
	case g.idle > maxIdle:
		return errIdle
	}
	return nil
}

func (g *lineGuard) stateAfter(c byte) lineState {
	switch {
	case c <= ' ', c == ',', c == ';', c == '|', c == '"':
		return blankSoFar
	case c == '#', c == '%', strings.IndexByte(g.comments, c) >= 0:
		return inComment
	}
	return inData
}
