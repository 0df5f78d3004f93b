package input

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"runtime"
)

const (
	bufferSize = 64 << 10
	// Past expansionAllowance bytes, a stream may be at most maxExpansion times its compressed
	// size. Real data compresses 3 to 100 times.
	expansionAllowance = 32 << 20
	maxExpansion       = 1000
)

// Stream is the decompressed content of an input.
type Stream struct {
	name    string
	content *bufio.Reader
	decoder *decoder
}

// Open recognises the compression of r, if there is any. Messages call the input name, and
// decompression uses at most threads goroutines. The caller must close the stream.
func Open(ctx context.Context, r io.Reader, name string, threads int) (*Stream, error) {
	if name == "" {
		name = "input"
	}
	d, err := newDecoder(&source{ctx: ctx, reader: r}, Threads(threads))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Stream{name: name, content: bufio.NewReaderSize(d, bufferSize), decoder: d}, nil
}

// Threads returns the number of goroutines to use when the caller asked for requested.
func Threads(requested int) int {
	if cores := runtime.GOMAXPROCS(0); requested <= 0 || requested > 4*cores {
		return cores
	}
	return requested
}

// Name returns what messages call the input.
func (s *Stream) Name() string { return s.name }

// Read implements [io.Reader].
func (s *Stream) Read(p []byte) (int, error) {
	n, err := s.content.Read(p)
	if err != nil && !IsEnd(err) {
		err = fmt.Errorf("%s: %w", s.name, err)
	}
	return n, err
}

// Unnamed returns the content with errors that do not name the input, for a caller that does so itself.
func (s *Stream) Unnamed() io.Reader { return s.content }

// Peek returns up to n coming bytes without consuming them. A failure is left for Read to report.
func (s *Stream) Peek(n int) []byte {
	head, _ := s.content.Peek(n)
	return head
}

// Close releases the decompressor. It does not close the reader given to [Open].
func (s *Stream) Close() { s.decoder.close() }

// IsEnd reports whether err is the clean end of an input.
func IsEnd(err error) bool {
	return err == io.EOF //nolint:errorlint // An error that wraps io.EOF is a cut, and must not shorten the data.
}

// Fill reads until p is full or r fails. Unlike [io.ReadFull], it reports a clean end as [io.EOF]
// however much was read, so that it cannot be confused with a cut in the layers below.
func Fill(r io.Reader, p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = r.Read(p[n:])
		n += more
	}
	return n, err
}
