package compile

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// These are round estimates with no derivation.
const (
	// leastSparseOrder is the order below which a dense factor is cheap anyway.
	leastSparseOrder = 500
	// sparseAdvantage is how many times cheaper the sparse factor must be.
	sparseAdvantage = 4
	// mostSparseCost, for each entry, is where fill is taken for granted, and the ordering given up.
	mostSparseCost = 2000
	// A row of at most shortRow entries is a difference or a fixed effect. If a quarter of the rows are, most of those are on
	// their kinks, and the loops for losses find no small working set. Even a dense factor then wins, up to the order affordable.
	shortRow, affordable = 3, 8000
)

// FactorsSparsely reports whether a sum of losses of two classes is large on both sides, and yet so sparse that a factor
// of the whole beats a dense one of a working set. Fixed effects and differences make it so.
func FactorsSparsely(ctx context.Context, m *monitor.Monitor, p *maxsum.Program) bool {
	blocks, features := p.X.Dims()
	order := min(blocks, features)
	if p.Classes > 2 || order < leastSparseOrder {
		return false
	}
	rowSizes, columnSizes := operator.Sizes(p.X)
	short := 0
	for _, size := range rowSizes {
		if size <= shortRow {
			short++
		}
	}
	// A working set typically halves the order, unless the weights have no penalty.
	limit := min(factor.Cost(order/2)/sparseAdvantage, mostSparseCost*p.X.NonZeros())
	switch free := floats.Count(func(v float64) bool { return v == 0 }, p.Penalty); {
	case 4*short >= blocks && order <= affordable:
		return true
	case 4*short >= blocks:
		limit = max(limit, factor.Cost(affordable))
	case 2*free > order:
		limit = factor.Cost(order) / sparseAdvantage
	}
	onWeights, onScores := factor.LikelyCost(rowSizes, columnSizes), factor.LikelyCost(columnSizes, rowSizes)
	if min(onWeights, onScores) > limit {
		return false
	}
	b := p.X
	if onScores < onWeights {
		b = b.Transpose()
	}
	inverse, _ := factor.Sparse(ctx, &factor.Normal{B: csr.View(b), Team: m.Team}, limit)
	return inverse != nil
}
