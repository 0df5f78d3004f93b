package maxipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// Costs are in simple operations. The values are round estimates with no derivation, except as noted.
const (
	// LargestSupport is the most weights from which the method may finish. With half as many columns again, its
	// dense factor takes 12000² × 8 bytes, about 1 GB.
	LargestSupport = 8000
	// TypicalPieces and blocksPerWeight size a working set near the optimum.
	TypicalPieces, blocksPerWeight = 3, 3
	// coldGrowth is how many times its first columns a cold start comes to hold on wide data with many classes.
	coldGrowth = 4
	// warmIterations is about how many iterations a run needs from a good point.
	warmIterations = 15
	// tiedSlowdown multiplies them where many classes tie. On news20 at λ 62 they are 80.
	tiedSlowdown = 4
)

// ColdIteration estimates the cost of an iteration with no start, and its columns. The support is unknown. It is seldom
// much above the number of blocks, but with several classes the working set is.
func ColdIteration(p *maxsum.Program) (cost, columns int) {
	columns = min(p.Weights(), 2*len(p.Label)*min(p.Classes-1, coldGrowth))
	return iterationCost(p, columns, len(p.Label), p.Classes), columns
}

// WarmCost estimates a run from a good point with so many weights.
func WarmCost(p *maxsum.Program, support int) int {
	return warmIterations * iterationCost(p, min(p.Weights(), support*3/2), min(len(p.Label), blocksPerWeight*support), min(p.Classes, TypicalPieces))
}

// FinishCost is WarmCost for a point of AL-CD, whose working set is known. This method keeps about twice its pieces,
// and all that tie. Many ties also add iterations.
func FinishCost(p *maxsum.Program, columns, blocks, pieces, ties int) int {
	ties, iterations := ties/max(1, blocks), warmIterations
	if ties > TypicalPieces {
		iterations *= tiedSlowdown
	}
	return iterations * iterationCost(p, columns, blocks, min(p.Classes, max(TypicalPieces, 2*pieces/max(1, blocks), ties+1)))
}

// iterationCost estimates an iteration, in simple operations, on a working set of so many columns
// and blocks, with so many pieces each.
func iterationCost(p *maxsum.Program, columns, blocks, pieces int) int {
	features := max(1, min(p.Features(), 2*columns/p.Width()))
	// The features that matter are the more frequent ones.
	share := math.Sqrt(float64(features) / float64(max(1, p.Features())))
	perBlock := int(share * float64(p.X.NonZeros()) / float64(len(p.Label)))
	onWeights := factor.Cost(columns) + blocks*pieces*(pieces-1)/2*factor.RowCost(perBlock, features)
	if pieces >= leastCrowd {
		onWeights = min(onWeights, factor.Cost(columns)+blocks*(pieces*pieces+pieces*factor.RowCost(perBlock, features)+2*factor.RowCost(columns, columns)))
	}
	onBlocks := factor.Cost(blocks*(pieces-1)) + columns*factor.RowCost(perBlock*blocks/features, blocks)
	return min(onWeights, onBlocks)
}
