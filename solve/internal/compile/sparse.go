package compile

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/sparse"
)

// These are round estimates with no derivation.
const (
	// leastSparseOrder is the order below which a dense factor is cheap anyway.
	leastSparseOrder = 500
	// sparseAdvantage is how many times cheaper the sparse factor must be.
	sparseAdvantage = 4
	// mostSparseCost, for each entry, is where the ordering is given up, unless the weights are free or the rows short. Its
	// search takes about as long, and AL-CD needs only a few hundred sweeps.
	mostSparseCost = 50
	// A row of at most shortRow entries is a difference or a fixed effect. If a quarter of the rows are, most of those are on
	// their kinks, and the loops for losses find no small working set. Even a dense factor then wins, up to the order affordable.
	shortRow, affordable = 3, 8000
	// mostLinked is how many entries a typical row may have outside the columns that many rows share. With more, as in
	// text, the factor fills, and finding that out would take longer than the solve.
	mostLinked = 8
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
		b, columnSizes = b.Transpose(), rowSizes
	}
	if fills(b, columnSizes) {
		return false
	}
	inverse, _ := factor.Sparse(ctx, &factor.Normal{B: csr.View(b), Team: m.Team}, limit)
	return inverse != nil
}

// fills reports that most rows link many unknowns that are rare, and far apart. Those of a band are not.
func fills(b *sparse.Matrix, columnSizes []int) bool {
	const sampled, bandWidth = 1000, 4
	rows, cols := b.Dims()
	common, lead := int(10*math.Sqrt(float64(cols))), 0
	for i := 0; i < rows; i += 1 + rows/sampled {
		var rare []int32
		index, _ := b.Row(i)
		for _, j := range index {
			if columnSizes[j] <= common {
				rare = append(rare, j)
			}
		}
		if len(rare) > mostLinked && int(rare[len(rare)-1]-rare[0]) > bandWidth*len(rare) {
			lead++
		} else {
			lead--
		}
	}
	return lead > 0
}
