package bunzip

import "slices"

const (
	// groupSize is how many symbols in a row share a Huffman code.
	groupSize = 50
	minCodes  = 2
	maxCodes  = 6
)

// block is up to 900 kB of the data on its way through the stages. Its buffers are reused.
type block struct {
	// sorted is the Burrows-Wheeler transform, and origin the row in it of the original text.
	sorted []byte
	origin int
	links  []uint32
	walk   walk
	output []byte

	restored chan struct{}
	intact   bool
}

// read undoes the Huffman, zero-run and move-to-front stages.
func (b *block) read(bits *bitReader, limit int) error {
	if randomised := bits.flag(); randomised {
		return errStructure // No compressor has written this since 1999.
	}
	b.origin = int(bits.take(24))
	alphabet := readAlphabet(bits)
	codeCount := int(bits.take(3))
	if len(alphabet) == 0 || codeCount < minCodes || codeCount > maxCodes {
		return errStructure
	}
	selectors, err := readSelectors(bits, codeCount)
	if err != nil {
		return err
	}
	codes := make([]huffman, codeCount)
	for i := range codes {
		if err := codes[i].read(bits, len(alphabet)+2); err != nil {
			return err
		}
	}
	b.sorted, err = readSymbols(bits, slices.Grow(b.sorted[:0], limit)[:limit], alphabet, codes, selectors)
	if err == nil && b.origin >= len(b.sorted) {
		return errStructure
	}
	return err
}

// readAlphabet reads the bytes that occur, from a bitmap of 16 ranges and one for each range in use.
func readAlphabet(bits *bitReader) (alphabet []byte) {
	ranges := bits.take(16)
	for high := range 16 {
		if ranges>>(15-high)&1 == 0 {
			continue
		}
		for low := range 16 {
			if bits.flag() {
				alphabet = append(alphabet, byte(16*high+low))
			}
		}
	}
	return alphabet
}

// readSelectors reads which code each group of symbols uses.
func readSelectors(bits *bitReader, codeCount int) ([]byte, error) {
	selectors, recent := make([]byte, bits.take(15)), []byte{0, 1, 2, 3, 4, 5}
	for i := range selectors {
		position := 0
		for bits.flag() {
			if position++; position == codeCount {
				return nil, errStructure
			}
		}
		selectors[i] = moveToFront(recent, position)
	}
	return selectors, nil
}

// readSymbols returns the part of space that it filled. Symbols 0 and 1 are the digits 1 and 2 of a
// binary count of repeats, and the others are positions in the list of recent bytes.
func readSymbols(bits *bitReader, space, recent []byte, codes []huffman, selectors []byte) ([]byte, error) {
	filled, weight, endOfBlock := 0, 1, len(recent)+1
	for _, selector := range selectors {
		code := &codes[selector]
		for range groupSize {
			symbol := code.decode(bits)
			switch {
			case symbol == endOfBlock:
				return space[:filled], nil
			case symbol > 1 && filled < len(space):
				space[filled] = moveToFront(recent, symbol-1)
				filled, weight = filled+1, 1
			case symbol == noSymbol || symbol > 1 || filled+weight<<symbol > len(space):
				return nil, errStructure
			default:
				fill(space[filled:filled+weight<<symbol], recent[0])
				filled, weight = filled+weight<<symbol, 2*weight
			}
		}
	}
	return nil, errStructure
}

func moveToFront(list []byte, position int) byte {
	chosen := list[position]
	copy(list[1:], list[:position])
	list[0] = chosen
	return chosen
}

func fill(run []byte, c byte) {
	for i := range run {
		run[i] = c
	}
}
