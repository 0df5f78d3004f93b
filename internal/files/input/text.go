package input

import (
	"bytes"
	"context"
	"io"
	"slices"
)

// Text is an input as text, with "\n" for every kind of line end and within the limits on lines.
type Text struct {
	stream  *Stream
	decoded io.Reader
	guard   lineGuard
	// afterReturn says that the last byte was "\r", so a "\n" that follows ends no further line.
	afterReturn bool
	peeked      []byte
	err         error
}

// OpenText is [Open] followed by [Stream.Text]. If r is a Text already, it is returned as it is.
func OpenText(ctx context.Context, r io.Reader, name string, threads int) (*Text, error) {
	if text, ok := r.(*Text); ok {
		return text, nil
	}
	stream, err := Open(ctx, r, name, threads)
	if err != nil {
		return nil, err
	}
	text, err := stream.Text()
	if err != nil {
		stream.Close()
	}
	return text, err
}

// Text returns the stream as text, or an error if it is binary. Use only the text afterwards.
func (s *Stream) Text() (*Text, error) {
	decoded, err := decodeText(s)
	if err != nil {
		return nil, err
	}
	return &Text{stream: s, decoded: decoded}, nil
}

// Name returns what messages call the input.
func (t *Text) Name() string { return t.stream.name }

// AddComments makes the limit on comments count the lines that begin with any of marks, too.
func (t *Text) AddComments(marks string) { t.guard.comments += marks }

// Close closes the stream that the text comes from.
func (t *Text) Close() { t.stream.Close() }

// Read implements [io.Reader].
func (t *Text) Read(p []byte) (int, error) {
	if len(t.peeked) == 0 {
		t.peeked = nil
		return t.readFresh(p)
	}
	n := copy(p, t.peeked)
	t.peeked = t.peeked[n:]
	return n, nil
}

// Peek returns the next n bytes without consuming them, or fewer at the end of the input.
// A failure is left for Read to report.
func (t *Text) Peek(n int) []byte {
	for len(t.peeked) < n && t.err == nil {
		have := len(t.peeked)
		t.peeked = slices.Grow(t.peeked, n-have)
		more, _ := t.readFresh(t.peeked[have:n])
		t.peeked = t.peeked[:have+more]
	}
	return t.peeked[:min(n, len(t.peeked))]
}

func (t *Text) readFresh(p []byte) (int, error) {
	if t.err != nil {
		return 0, t.err
	}
	n, err := t.decoded.Read(p)
	n = t.unifyLineEnds(p[:n])
	if excess := t.guard.check(p[:n]); excess != nil {
		err = excess
	}
	if t.err = err; err != nil && !IsEnd(err) {
		t.err = AtLine(t.Name(), t.guard.ended+1, err)
	}
	return n, t.err
}

// unifyLineEnds rewrites "\r\n" and "\r" as "\n" in place, and returns the new length.
func (t *Text) unifyLineEnds(p []byte) int {
	if !t.afterReturn && bytes.IndexByte(p, '\r') < 0 {
		return len(p)
	}
	n := 0
	for rest := p; len(rest) > 0; {
		if t.afterReturn && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, t.afterReturn = bytes.Cut(rest, []byte{'\r'})
		n += copy(p[n:], line)
		if t.afterReturn {
			p[n] = '\n'
			n++
		}
	}
	return n
}
