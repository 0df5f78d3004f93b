package ipm

import (
	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// factorsSparsely reports whether a block program of two levels is large on both sides, and yet so
// sparse that the sparse factor of the whole beats a dense one of a working set.
func factorsSparsely(p *maxsum.Program) bool {
	blocks, features := p.X.Dims()
	order := min(blocks, features)
	if p.Classes > 2 || order < 1500 || p.X.NonZeros() > 20*max(blocks, features) {
		return false
	}
	b := p.X
	if blocks < features {
		b = b.Transpose()
	}
	_, cost := factor.Direct(&factor.Normal{B: csr.View(b)})
	// A working set typically halves the order.
	return 4*cost < factor.Cost(order/2)
}
