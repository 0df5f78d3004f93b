package input

import (
	"bufio"
	"io"

	"github.com/klauspost/compress/gzip"
)

// gzipReader reads one member after another, and accepts the zeros with which tapes and block
// devices pad the last.
type gzipReader struct {
	member *gzip.Reader
	raw    *bufio.Reader
}

func newGzipReader(raw *bufio.Reader) (io.Reader, error) {
	r := gzipReader{new(gzip.Reader), raw}
	return r, r.startMember()
}

func (r gzipReader) startMember() error {
	err := r.member.Reset(r.raw)
	r.member.Multistream(false)
	if IsEnd(err) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (r gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if n, err = r.member.Read(p); IsEnd(err) {
			err = r.nextMember()
		}
	}
	return n, err
}

func (r gzipReader) nextMember() error {
	if head, _ := r.raw.Peek(1); len(head) == 1 && head[0] != 0 {
		return r.startMember()
	}
	// Data after the zeros shows them to be a hole in the file.
	for range maxIdle {
		if c, err := r.raw.ReadByte(); err != nil {
			return err
		} else if c != 0 {
			break
		}
	}
	return gzip.ErrHeader
}
