package bunzip

import (
	"errors"
	"io"
)

const (
	streamMagic = 'B'<<16 | 'Z'<<8 | 'h'
	blockMagic  = 0x314159265359
	endMagic    = 0x177245385090
	// levelSize is the block size per step of the compression level.
	levelSize = 100_000
	// maxAhead is the most blocks in progress: the serial Huffman stage cannot feed more.
	maxAhead = 6
	// maxPadding bounds the zeros after the last stream.
	maxPadding = 32 << 20
)

var (
	errStructure = errors.New("invalid bzip2 structure")
	errChecksum  = errors.New("wrong bzip2 checksum")
)

// Reader decompresses one or more bzip2 streams in a row. It reads its source only during Read,
// and needs no closing.
type Reader struct {
	bits bitReader
	// blockLimit is the size of the current stream's blocks, or 0 between streams.
	blockLimit int
	checksum   uint32
	ahead      int
	// pending holds the blocks in progress, in order. output is what is left of spare, the one before.
	pending []*block
	spare   *block
	output  []byte
	// err is what follows the pending blocks.
	err error
}

// NewReader returns a reader that works on about threads blocks at once.
func NewReader(source io.Reader, threads int) *Reader {
	return &Reader{bits: bitReader{source: source}, ahead: min(max(threads, 1), maxAhead)}
}

// Read implements [io.Reader].
func (r *Reader) Read(p []byte) (int, error) {
	for len(r.output) == 0 {
		for r.err == nil && len(r.pending) < r.ahead {
			r.err = r.startBlock()
		}
		if len(r.pending) == 0 {
			return 0, r.err
		}
		b := r.pending[0]
		if <-b.restored; !b.intact {
			r.pending, r.err = nil, errChecksum
			return 0, r.err
		}
		r.pending, r.spare, r.output = r.pending[1:], b, b.output
	}
	n := copy(p, r.output)
	r.output = r.output[n:]
	return n, nil
}

// startBlock reads the next piece of the file: a stream's header, a block, or a stream's end.
func (r *Reader) startBlock() error {
	if r.blockLimit == 0 && r.bits.atEnd() {
		return r.bits.err
	}
	err := r.readPiece()
	// Past the end the bits are zeros, which is the real cause of whatever they led to.
	if r.bits.overrun() {
		return r.bits.cutShort()
	}
	return err
}

func (r *Reader) readPiece() error {
	if r.blockLimit == 0 {
		return r.readStreamHeader()
	}
	magic := uint64(r.bits.take(24))<<24 | uint64(r.bits.take(24))
	checksum := r.bits.take(32)
	switch {
	case magic == blockMagic:
		r.checksum = (r.checksum<<1 | r.checksum>>31) ^ checksum
		return r.readBlock(checksum)
	case magic != endMagic:
		return errStructure
	case checksum != r.checksum:
		return errChecksum
	}
	r.bits.alignToByte()
	r.blockLimit, r.checksum = 0, 0
	return nil
}

func (r *Reader) readStreamHeader() error {
	if r.bits.peek(8) == 0 {
		return r.skipPadding()
	}
	magic, level := r.bits.take(24), int(r.bits.take(8))-'0'
	if magic != streamMagic || level < 1 || level > 9 {
		return errStructure
	}
	r.blockLimit = level * levelSize
	return nil
}

// skipPadding accepts zeros up to the end. Data after them shows them to be a hole in the file.
func (r *Reader) skipPadding() error {
	for count := 0; !r.bits.atEnd(); count++ {
		if r.bits.take(8) != 0 || count == maxPadding {
			return errStructure
		}
	}
	return nil
}

func (r *Reader) readBlock(checksum uint32) error {
	b := r.spare
	if r.spare = nil; b == nil {
		b = new(block)
	}
	if err := b.read(&r.bits, r.blockLimit); err != nil || r.bits.overrun() {
		return err
	}
	b.restored = make(chan struct{})
	r.pending = append(r.pending, b)
	go func() {
		defer close(b.restored)
		b.restore()
		b.intact = checksumOf(b.output) == checksum
	}()
	return nil
}
