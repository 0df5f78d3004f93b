package factor

import "github.com/sparselp/sparselp/internal/linalg/kernel"

const lanes = kernel.Lanes

// Symmetric is a dense symmetric matrix of which the upper triangle is kept, by rows. It is
// padded with zeros to a multiple of the kernels' width. Entries below the diagonal are scratch.
type Symmetric struct {
	Order, Stride int
	Data          []float64
}

// Stride returns a row length of at least n that is an odd number of cache lines, so that the
// entries of one column do not compete for the same few places in the cache.
func Stride(n int) int { return kernel.Pad(n) | lanes }

// Size returns the number of entries that a matrix of this order stores.
func Size(order int) int { return kernel.Pad(order) * Stride(order) }

// Reset makes s the zero matrix of the given order, reusing its memory.
func (s *Symmetric) Reset(order int) {
	s.Order, s.Stride = order, Stride(order)
	if cap(s.Data) < Size(order) {
		s.Data = kernel.Zeros(s.Data, Size(order))
		return
	}
	s.Data = s.Data[:Size(order)]
	for i := range kernel.Pad(order) {
		clear(s.Row(i)[i&^(lanes-1):])
	}
}

// Row returns row i with its padding.
func (s *Symmetric) Row(i int) []float64 { return s.Data[i*s.Stride:][:kernel.Pad(s.Order)] }

// Add adds another matrix of the same order to rows [from, to).
func (s *Symmetric) Add(other *Symmetric, from, to int) {
	for i := from; i < to; i++ {
		first := i &^ (lanes - 1)
		kernel.Axpy(s.Row(i)[first:], 1, other.Row(i)[first:])
	}
}

// strip is the width of the kernels' widest tile. A strip of a panel stays in the first-level
// cache while the rest of the panel streams past it.
const strip = 3 * lanes

// AddGram adds PᵀP, where the panel P has depth rows with the stride of s.
func (s *Symmetric) AddGram(panel []float64, depth int) { s.addGram(panel, depth, 1) }

func (s *Symmetric) addGram(panel []float64, depth int, sign float64) {
	for to := kernel.Pad(s.Order); to > 0 && depth > 0; to -= strip {
		s.updateStrip(panel, depth, max(0, to-strip), to, sign)
	}
}

// updateStrip adds ±PᵀP to columns [from, to), from the top down to the diagonal.
func (s *Symmetric) updateStrip(panel []float64, depth, from, to int, sign float64) {
	for i := 0; i < to; i += lanes {
		j := max(i, from)
		kernel.RankUpdate(s.Data[i*s.Stride+j:], s.Stride, panel[i:], panel[j:], s.Stride, depth, to-j, sign)
	}
}
