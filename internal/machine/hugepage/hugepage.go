package hugepage

import "unsafe"

// worthwhile is the size of two huge pages, of which one lies whole inside any block that large.
const worthwhile = 4 << 20

// Prefer marks a block, if it is large enough, and returns it.
func Prefer[T float64 | int32](block []T) []T {
	if bytes := int(unsafe.Sizeof(T(0))) * len(block); bytes >= worthwhile {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&block[0])), bytes))
	}
	return block
}
