package bunzip

const (
	maxCodeLength = 20
	// quickBits is how many bits one table look-up decodes. Few codes are longer.
	quickBits = 10
	// maxSymbols counts two for runs, 255 list positions, and the end of the block.
	maxSymbols = 258
	noSymbol   = -1
)

// huffman is a canonical prefix code: codes ascend by length, and within a length by symbol.
type huffman struct {
	// quick holds symbol<<5 | length for the short codes, and 0 for the prefixes of long ones.
	quick [1 << quickBits]uint16
	// The codes of length n are below limit[n], and code c is the symbol sorted[c+offset[n]].
	limit, offset [maxCodeLength + 1]int
	sorted        []int
}

// read reads the code lengths, each written as steps up or down from the one before.
func (h *huffman) read(bits *bitReader, symbols int) error {
	var lengths [maxSymbols]int
	length := int(bits.take(5))
	for symbol := range symbols {
		for 1 <= length && length <= maxCodeLength && bits.flag() {
			length += 1 - 2*int(bits.take(1))
		}
		if length < 1 || length > maxCodeLength {
			return errStructure
		}
		lengths[symbol] = length
	}
	return h.build(lengths[:symbols])
}

func (h *huffman) build(lengths []int) error {
	code := 0
	for length := 1; length <= maxCodeLength; length++ {
		h.offset[length] = len(h.sorted) - code
		for symbol := range lengths {
			if lengths[symbol] != length {
				continue
			}
			if code >= 1<<length {
				return errStructure
			}
			h.add(symbol, code, length)
			code++
		}
		h.limit[length], code = code, 2*code
	}
	return nil
}

func (h *huffman) add(symbol, code, length int) {
	h.sorted = append(h.sorted, symbol)
	if spare := quickBits - length; spare >= 0 {
		for suffix := range 1 << spare {
			h.quick[code<<spare|suffix] = uint16(symbol<<5 | length)
		}
	}
}

// decode returns the next symbol, or noSymbol for bits that are no code.
func (h *huffman) decode(bits *bitReader) int {
	next := int(bits.peek(maxCodeLength))
	if entry := int(h.quick[next>>(maxCodeLength-quickBits)]); entry != 0 {
		bits.skip(entry & 31)
		return entry >> 5
	}
	for length := quickBits + 1; length <= maxCodeLength; length++ {
		if code := next >> (maxCodeLength - length); code < h.limit[length] {
			bits.skip(length)
			return h.sorted[code+h.offset[length]]
		}
	}
	return noSymbol
}
