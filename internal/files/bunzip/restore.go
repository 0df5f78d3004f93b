package bunzip

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
	"slices"
)

// restore undoes the block sort and the run-length stage before it.
func (b *block) restore() {
	b.link()
	text := b.sorted // The links have replaced its content.
	b.walk.spell(text, b.links, uint32(b.origin))
	b.output = expandRuns(b.output[:0], text)
}

// link gives each row of the sort its first byte, and above that byte the row that starts one later.
func (b *block) link() {
	var next [256]int
	for _, c := range b.sorted {
		next[c]++
	}
	before := 0
	for c, count := range next {
		next[c], before = before, before+count
	}
	links := slices.Grow(b.links[:0], len(b.sorted))[:len(b.sorted)]
	for row, c := range b.sorted {
		links[next[c]] = uint32(row)<<8 | uint32(c)
		next[c]++
	}
	b.links = links
}

// expandRuns appends text to output. Four equal bytes are followed by a count of further ones.
func expandRuns(output, text []byte) []byte {
	const runStart = 4
	copied := 0
	for at := 0; at+runStart < len(text); at++ {
		c := text[at]
		if binary.LittleEndian.Uint32(text[at:]) != uint32(c)*0x01010101 {
			continue
		}
		output = append(output, text[copied:at+runStart]...)
		at += runStart
		more := int(text[at])
		output = slices.Grow(output, more)[:len(output)+more]
		fill(output[len(output)-more:], c)
		copied = at + 1
	}
	return append(output, text[copied:]...)
}

// checksumOf returns bzip2's CRC, which is the usual one with all bits in reverse order.
// Reversing them lets hash/crc32 use the processor's instructions.
func checksumOf(data []byte) uint32 {
	var sum uint32
	var reversed [4 << 10]byte
	for part := range slices.Chunk(data, len(reversed)) {
		copy(reversed[:], part)
		for at := 0; at < len(part); at += 8 {
			binary.LittleEndian.PutUint64(reversed[at:], bits.Reverse64(binary.BigEndian.Uint64(reversed[at:])))
		}
		sum = crc32.Update(sum, crc32.IEEETable, reversed[:len(part)])
	}
	return bits.Reverse32(sum)
}
