package input

import (
	"context"
	"io"
)

// maxEmptyReads is how often in a row a reader may return neither data nor an error.
const maxEmptyReads = 100

// source reads the caller's reader, and gives up on cancellation even while that reader blocks,
// as a terminal or an idle pipe does.
type source struct {
	ctx    context.Context
	reader io.Reader
	// buffer is what the reader fills: an abandoned read must not write to the caller's slice.
	buffer []byte
	count  int64
	err    error
}

type readResult struct {
	n   int
	err error
}

func (s *source) Read(p []byte) (n int, err error) {
	for tries := 0; n == 0 && s.err == nil; tries++ {
		if tries == maxEmptyReads {
			s.err = io.ErrNoProgress
			break
		}
		n, s.err = s.readOnce(p)
	}
	s.count += int64(n)
	return n, s.err
}

func (s *source) readOnce(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	if s.ctx.Done() == nil {
		return s.reader.Read(p)
	}
	if len(s.buffer) < len(p) {
		s.buffer = make([]byte, len(p))
	}
	buffer, done := s.buffer[:len(p)], make(chan readResult, 1)
	go func() {
		n, err := s.reader.Read(buffer)
		done <- readResult{n, err}
	}()
	select {
	case result := <-done:
		return copy(p, buffer[:result.n]), result.err
	case <-s.ctx.Done():
		return 0, s.ctx.Err()
	}
}

// failure returns the reader's own error, if it had one.
func (s *source) failure() error {
	if IsEnd(s.err) {
		return nil
	}
	return s.err
}
