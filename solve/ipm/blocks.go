package ipm

import (
	"context"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// These are round estimates with no derivation.
const (
	// leastSparseOrder is the order below which a dense factor is cheap anyway.
	leastSparseOrder = 1500
	// mostSparseEntries, per row or column of the longer side, is where fill is taken for granted
	// and no ordering is tried.
	mostSparseEntries = 20
	// sparseAdvantage is how many times cheaper the sparse factor must be.
	sparseAdvantage = 4
)

// factorsSparsely reports whether a program of two classes is large on both sides, and yet so
// sparse that the sparse factor of the whole beats a dense one of a working set.
func factorsSparsely(ctx context.Context, p *maxsum.Program) bool {
	blocks, features := p.X.Dims()
	order := min(blocks, features)
	if p.Classes > 2 || order < leastSparseOrder || p.X.NonZeros() > mostSparseEntries*max(blocks, features) {
		return false
	}
	b := p.X
	if blocks < features {
		b = b.Transpose()
	}
	_, cost := factor.Direct(ctx, &factor.Normal{B: csr.View(b)})
	// A working set typically halves the order.
	return sparseAdvantage*cost < factor.Cost(order/2)
}
