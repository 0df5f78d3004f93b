package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/sparselp/sparselp/internal/files/bunzip"
	"github.com/sparselp/sparselp/internal/machine/memory"
)

// maxWindow bounds the history that an xz or zstd header may ask for. The presets of both tools
// stay within 128 MiB.
const maxWindow = 512 << 20

var (
	errWindow = fmt.Errorf("its header asks for more than %d MiB of working memory; decompress it first, or compress it with a standard preset",
		maxWindow>>20)
	errExpansion = fmt.Errorf("it expands more than %d times, like a decompression bomb; if it is real data, decompress it first",
		maxExpansion)
)

// decoder decompresses a source, and puts the decompressor's errors into plain words.
type decoder struct {
	source *source
	raw    *bufio.Reader
	// format names the compression, and is empty when there is none.
	format   string
	reader   io.Reader
	close    func()
	produced int64
	err      error
	// heapBefore is the memory that was in use when the reading began.
	heapBefore float64
}

func newDecoder(from *source, threads int) (*decoder, error) {
	raw := bufio.NewReaderSize(from, bufferSize)
	d := &decoder{source: from, raw: raw, reader: raw, close: func() {}, heapBefore: memory.InUse()}
	head, _ := raw.Peek(len(xzMagic))
	var err error
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		d.format = "gzip"
		d.reader, err = newGzipReader(raw)
	case isBzip2(head):
		d.format, d.reader = "bzip2", bunzip.NewReader(raw, threads)
	case string(head) == xzMagic:
		d.format = "xz"
		d.reader, err = newXZReader(raw)
	case isZstd(head):
		d.format = "zstd"
		err = d.openZstd(raw)
	}
	if err != nil {
		return nil, d.explain(err)
	}
	return d, nil
}

func isBzip2(head []byte) bool {
	return len(head) >= 4 && string(head[:3]) == "BZh" && '1' <= head[3] && head[3] <= '9'
}

// isZstd also knows the skippable frame that parallel compressors write first.
func isZstd(head []byte) bool {
	return len(head) >= 4 && (string(head[:4]) == "\x28\xb5\x2f\xfd" || head[0]>>4 == 5 && string(head[1:4]) == "\x2a\x4d\x18")
}

func (d *decoder) openZstd(raw io.Reader) error {
	// A concurrency of 1 decodes in the caller's goroutine, so nothing reads ahead of it.
	reader, err := zstd.NewReader(raw, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow),
		zstd.WithDecoderMaxMemory(maxWindow))
	if err != nil {
		return err
	}
	d.reader, d.close = reader, reader.Close
	return nil
}

// Read keeps returning its first error, so that a failure met while peeking is not lost.
func (d *decoder) Read(p []byte) (int, error) {
	if d.err == nil {
		d.err = d.source.ctx.Err()
	}
	if d.err != nil {
		return 0, d.err
	}
	n, err := d.reader.Read(p)
	d.produced += int64(n)
	switch {
	case d.produced > expansionAllowance && d.produced > maxExpansion*d.consumed():
		d.err = errExpansion
	case IsEnd(err) && d.source.failure() == nil:
		d.err = io.EOF
	case err != nil:
		d.err = d.explain(err)
	case d.produced/lookInterval != (d.produced-int64(n))/lookInterval:
		d.err = memory.Check(assembly*(memory.InUse()-d.heapBefore), "the part read so far", "use fewer rows, or allow more memory")
	}
	return n, d.err
}

// Memory is looked at every lookInterval bytes. What has been read is copied once more to assemble it.
const lookInterval, assembly = 2 << 20, 2.5

func (d *decoder) consumed() int64 { return d.source.count - int64(d.raw.Buffered()) }

func (d *decoder) explain(err error) error {
	switch {
	case d.source.failure() != nil:
		return d.source.failure()
	case errors.Is(err, errFilter):
		return err
	case errors.Is(err, errWindow), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return errWindow
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return fmt.Errorf("the %s data is cut short; download or compress the file again", d.format)
	}
	return fmt.Errorf("the %s data is damaged or cut short (%w); download or compress the file again", d.format, err)
}
