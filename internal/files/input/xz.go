package input

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

const (
	xzMagic      = "\xfd7zXZ\x00"
	xzHeaderSize = 12
	// xzFooterMagic ends every stream; only zeros may follow it.
	xzFooterMagic = 'Y'<<8 | 'Z'
	lzma2Filter   = 0x21
	// moreFilters are the bits of a block's flags that count its filters besides LZMA2.
	moreFilters = 0x03
)

var errFilter = errors.New("the xz data uses a filter, such as delta or BCJ, that is not supported; decompress it first with xz -dk")

// xzReader adds a check that the xz package lacks: it takes a cut between blocks for a clean end.
type xzReader struct {
	decoded io.Reader
	raw     *tailReader
}

func newXZReader(raw *bufio.Reader) (io.Reader, error) {
	head, _ := raw.Peek(xzHeaderSize + 64)
	if firstDictionarySize(head) > maxWindow {
		return nil, errWindow
	}
	if len(head) > xzHeaderSize+1 && head[xzHeaderSize] != 0 && head[xzHeaderSize+1]&moreFilters != 0 {
		return nil, errFilter
	}
	tail := &tailReader{reader: raw}
	decoded, err := xz.NewReader(tail)
	return xzReader{decoded, tail}, err
}

func (r xzReader) Read(p []byte) (int, error) {
	n, err := r.decoded.Read(p)
	if IsEnd(err) && r.raw.last != xzFooterMagic {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// tailReader remembers the last two bytes that were not zero.
type tailReader struct {
	reader io.Reader
	last   uint16
}

func (r *tailReader) Read(p []byte) (int, error) {
	n, err := r.reader.Read(p)
	for _, c := range p[:n] {
		if c != 0 {
			r.last = r.last<<8 | uint16(c)
		}
	}
	return n, err
}

// firstDictionarySize returns the memory that the first block asks for, which the xz package
// would allocate unchecked. It is 0 if head does not tell.
func firstDictionarySize(head []byte) int64 {
	if len(head) < xzHeaderSize+2 || head[xzHeaderSize] == 0 {
		return 0
	}
	flags, rest := head[xzHeaderSize+1], head[xzHeaderSize+2:]
	for _, hasSize := range []byte{0x40, 0x80} {
		if flags&hasSize != 0 {
			_, length := binary.Uvarint(rest)
			rest = rest[max(length, 0):]
		}
	}
	if len(rest) < 3 || rest[0] != lzma2Filter {
		return 0
	}
	size, _ := lzma.DecodeDictCap(rest[2])
	return size
}
