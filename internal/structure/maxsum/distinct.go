package maxsum

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sparselp/sparselp/internal/machine/hugepage"
	"github.com/sparselp/sparselp/sparse"
)

// distinct returns the first of each set of equal rows of one class and margin, with the set's total
// weight. It skips rows of weight zero.
func (s *Samples) distinct(x *sparse.Matrix) (rows []int32, total []float64) {
	n, _ := x.Dims()
	rows, total = make([]int32, 0, n), make([]float64, 0, n)
	// An open-addressed table of positions in rows, plus one, which is at most half full.
	shift := bits.LeadingZeros64(uint64(2 * n))
	table := make([]int32, 1<<(64-shift))
	hashes := make([]uint32, 0, n)
	for i := range n {
		weight := s.CostOf(i)
		if weight == 0 {
			continue
		}
		hash := hashRow(x, i, uint64(s.LabelOf(i))^bits.RotateLeft64(math.Float64bits(s.MarginOf(i)), 32))
		slot := int(hash >> shift)
		for ; table[slot] != 0; slot = (slot + 1) & (len(table) - 1) {
			if seen := table[slot] - 1; hashes[seen] == uint32(hash) && s.equal(x, int(rows[seen]), i) {
				break
			}
		}
		if table[slot] == 0 {
			rows, total, hashes = append(rows, int32(i)), append(total, 0), append(hashes, uint32(hash))
			table[slot] = int32(len(rows))
		}
		total[table[slot]-1] += weight
	}
	return rows, total
}

// hashedEntries bounds the cost of hashing a long row. It is a round value: a collision only costs
// a comparison.
const hashedEntries = 128

// hashRow reads at most about hashedEntries entries, spread over the row.
func hashRow(x *sparse.Matrix, i int, target uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio, as in Fibonacci hashing
	index, value := x.Row(i)
	hash := target + uint64(len(index))<<32
	for p, step := 0, 1+len(index)/hashedEntries; p < len(index); p += step {
		high, low := bits.Mul64(math.Float64bits(value[p])^uint64(index[p]+1)*odd, odd)
		hash += high ^ low
	}
	return hash * odd
}

func (s *Samples) equal(x *sparse.Matrix, a, b int) bool {
	indexA, valueA := x.Row(a)
	indexB, valueB := x.Row(b)
	return s.LabelOf(a) == s.LabelOf(b) && s.MarginOf(a) == s.MarginOf(b) && slices.Equal(indexA, indexB) && slices.Equal(valueA, valueB)
}

// copySamples returns the listed rows of x, with a last column of ones if asked. It returns x
// itself if that is the same.
func copySamples(x *sparse.Matrix, rows []int32, ones bool) (*sparse.Matrix, error) {
	n, cols := x.Dims()
	if len(rows) == n && !ones {
		return x, nil
	}
	start := make([]int, 1, len(rows)+1)
	index := hugepage.Prefer(make([]int32, x.NonZeros()+len(rows)))[:0]
	value := hugepage.Prefer(make([]float64, cap(index)))[:0]
	for _, i := range rows {
		rowIndex, rowValue := x.Row(int(i))
		index, value = append(index, rowIndex...), append(value, rowValue...)
		if ones {
			index, value = append(index, int32(cols)), append(value, 1)
		}
		start = append(start, len(index))
	}
	if ones {
		cols++
	}
	return sparse.New(cols, start, index, value)
}
