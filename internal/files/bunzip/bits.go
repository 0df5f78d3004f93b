package bunzip

import (
	"encoding/binary"
	"errors"
	"io"
)

// bitReader reads bits, the most significant first. Past the end of its source it supplies zeros,
// so that the hot loops need not check for errors.
type bitReader struct {
	source io.Reader
	buffer [32 << 10]byte
	unread []byte
	// window holds count bits at its top, of which the last padding are made-up zeros.
	window         uint64
	count, padding int
	err            error
}

// peek returns the next n bits, at most 32, without consuming them.
func (b *bitReader) peek(n int) uint32 {
	if b.count < n {
		b.refill()
	}
	return uint32(b.window >> ((64 - n) & 63))
}

func (b *bitReader) skip(n int) {
	b.window <<= n & 63
	b.count -= n
}

func (b *bitReader) take(n int) uint32 {
	value := b.peek(n)
	b.skip(n)
	return value
}

func (b *bitReader) flag() bool { return b.take(1) == 1 }

func (b *bitReader) alignToByte() { b.skip(b.count % 8) }

// refill brings the window, which must hold fewer than 32 bits, to at least 32.
func (b *bitReader) refill() {
	if len(b.unread) >= 4 {
		b.window |= uint64(binary.BigEndian.Uint32(b.unread)) << (32 - b.count)
		b.unread, b.count = b.unread[4:], b.count+32
		return
	}
	for ; b.count < 32; b.count += 8 {
		b.window |= uint64(b.nextByte()) << (56 - b.count)
	}
}

func (b *bitReader) nextByte() byte {
	for len(b.unread) == 0 {
		if b.err != nil {
			b.padding += 8
			return 0
		}
		var n int
		n, b.err = b.source.Read(b.buffer[:])
		b.unread = b.buffer[:n]
	}
	c := b.unread[0]
	b.unread = b.unread[1:]
	return c
}

func (b *bitReader) atEnd() bool {
	b.peek(1)
	return b.count <= b.padding
}

// overrun reports whether any made-up bit was consumed.
func (b *bitReader) overrun() bool { return b.count < b.padding }

func (b *bitReader) cutShort() error {
	if errors.Is(b.err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return b.err
}
