package libsvm

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sparselp/sparselp/internal/files/input"
)

// chunkSize is the text that one goroutine parses at a time. It fits in a core's own cache, and
// splits even a small file among the cores.
const chunkSize = 128 << 10

// Read parses LIBSVM text, which may be compressed with gzip, bzip2, xz or zstd.
// The result, and the error if there is one, are the same for any number of threads.
//
// Read returns as soon as ctx is cancelled, even if r blocks. That one call of r.Read is then
// left to finish in the background.
func Read(ctx context.Context, r io.Reader, options Options) (*Data, error) {
	text, err := input.OpenText(ctx, r, options.Name, options.Threads)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	threads := input.Threads(options.Threads)
	blocks, readErr := parseChunks(&chunker{text: text}, threads)
	if err := firstFault(text.Name(), blocks); err != nil {
		return nil, err
	}
	if !input.IsEnd(readErr) {
		return nil, readErr
	}
	if !slices.ContainsFunc(blocks, func(b *block) bool { return len(b.rowEnd) > 0 }) {
		return nil, input.Empty(text.Name())
	}
	data, err := assemble(ctx, blocks, threads)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Name(), err)
	}
	return data, nil
}

// parseChunks reads in the calling goroutine, so decompression overlaps with parsing. It stops at
// the first error in reading, which it returns, or soon after a block turns out to be faulty.
func parseChunks(chunks *chunker, threads int) (blocks []*block, err error) {
	type job struct {
		into *block
		text []byte
	}
	// Twice as many buffers as parsers keeps them busy while the reader waits for a core.
	jobs, spare := make(chan job, 2*threads), make(chan []byte, 2*threads)
	for range cap(spare) {
		spare <- nil
	}
	var faulty atomic.Bool
	var parsers sync.WaitGroup
	for range threads {
		parsers.Go(func() {
			for j := range jobs {
				if j.into.parse(j.text); j.into.fault != nil {
					faulty.Store(true)
				}
				spare <- j.text
			}
		})
	}
	for err == nil && !faulty.Load() {
		next := job{into: new(block)}
		next.text, err = chunks.next(<-spare)
		blocks = append(blocks, next.into)
		jobs <- next
	}
	close(jobs)
	parsers.Wait()
	return blocks, err
}

// chunker cuts text into runs of whole lines.
type chunker struct {
	text io.Reader
	// carried is the start of the line that did not fit into the last chunk.
	carried []byte
}

// next returns a chunk that ends in "\n" or is empty, reusing buffer. The last one comes with an error.
func (c *chunker) next(buffer []byte) ([]byte, error) {
	buffer = append(buffer[:0], c.carried...)
	for {
		have := len(buffer)
		more := max(chunkSize-have, chunkSize/2, have/4)
		buffer = slices.Grow(buffer, more)
		n, err := input.Fill(c.text, buffer[have:have+more])
		buffer = buffer[:have+n]
		if input.IsEnd(err) {
			return append(buffer, '\n'), err
		}
		if last := bytes.LastIndexByte(buffer[have:], '\n'); last >= 0 {
			end := have + last + 1
			c.carried = append(c.carried[:0], buffer[end:]...)
			return buffer[:end], err
		}
		if err != nil {
			return buffer[:0], err
		}
	}
}
