package maxipm

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
)

// pricing is what the solver knows of the whole program, as of the last two pricing passes.
type pricing struct {
	norms []float64
	// scores and lastScores are tables with a row per block.
	scores, lastScores []float64
	// gradient, lastGradient, fixedGradient and inside are tables with a row per feature. The fixed
	// gradient is the part that is constant on the working set, and inside marks the working columns.
	gradient, lastGradient, fixedGradient []float64
	inside                                []bool

	// changedBlocks have a pending change to fixedGradient, which is their row of changes.
	changedBlocks []int32
	changes       []float64
	shortlist     shortlist.List
}

// tiny and tinySquares keep divisors above zero, and are far below any real value.
const tiny, tinySquares = 1e-300, 1e-200

func (s *solver) allocatePricing() {
	blocks, features := len(s.Label)*s.Stride(), s.Features()*s.Stride()
	s.norms = s.system.whole.ColumnSquares(s.monitor.Team)
	for j, squares := range s.norms {
		s.norms[j] = math.Sqrt(squares + tinySquares)
	}
	s.scores, s.lastScores = kernel.Aligned(blocks), kernel.Aligned(blocks)
	s.gradient, s.lastGradient, s.fixedGradient = kernel.Aligned(features), kernel.Aligned(features), kernel.Aligned(features)
	s.inside = make([]bool, features)
	if s.Kinked() {
		// The slopes below the kinks are a linear term.
		s.NewProducts(s.monitor.Team).Correlations(s.fixedGradient, s.Slope)
		kernel.Scale(s.fixedGradient, -1, s.fixedGradient)
		s.fixedLoss = s.DualObjective(s.Slope)
	}
}

func (s *solver) place(col column) int { return int(col.feature)*s.Stride() + int(col.lane) }

// A status says what a block adds to the fixed gradient. If it is a class, the block is outside
// the working set, with its whole cost as the dual of that class's piece.
const (
	// working blocks add nothing.
	working int32 = -1
	// displaced blocks are working, but without their label's piece, so the term −cᵢ·sᵢ,yᵢ is linear.
	displaced int32 = -2
)

// setStatus records a block's new status. It takes effect with updateFixedGradient.
func (s *solver) setStatus(i int, status int32) {
	old, label := s.status[i], s.Label[i]
	s.status[i] = status
	idle := func(status int32) bool { return status == working || status == label }
	if old == status || idle(old) && idle(status) {
		return
	}
	stride := s.Stride()
	s.changedBlocks, s.changes = append(s.changedBlocks, int32(i)), slices.Grow(s.changes, stride)[:len(s.changes)+stride]
	change := s.changes[len(s.changes)-stride:]
	clear(change)
	enter := func(status int32, cost float64) {
		if idle(status) {
			return
		}
		if lane := int(label) - s.Fixed(); lane >= 0 {
			change[lane] -= cost
		}
		if lane := int(status) - s.Fixed(); lane >= 0 {
			change[lane] += cost
		}
		if status != displaced {
			s.fixedLoss += cost * s.MarginOf(i)
		}
	}
	enter(old, -s.Cost[i])
	enter(status, s.Cost[i])
}

func (s *solver) updateFixedGradient() {
	if len(s.changedBlocks) > 0 {
		s.system.whole.AddRows(s.monitor.Team, s.fixedGradient, s.changedBlocks, s.changes, s.Stride())
		s.changedBlocks, s.changes = s.changedBlocks[:0], s.changes[:0]
	}
}

// priceColumns brings the gradient of all weights up to date.
func (s *solver) priceColumns() {
	s.gradient, s.lastGradient = s.lastGradient, s.gradient
	if set := s.set; len(set.columns) == s.Weights() {
		for c, col := range set.columns {
			s.gradient[s.place(col)] = set.subgradient[c]
		}
		return
	}
	s.netDuals(s.rightSide.y)
	copy(s.gradient, s.fixedGradient)
	if len(s.set.blocks) > 0 {
		s.system.whole.AddRows(s.monitor.Team, s.gradient, s.set.blocks, s.system.byBlock(s.rightSide.y), s.Stride())
	}
}

// netDuals sets y to each piece's dual, less the block's cost on its label's piece.
func (s *solver) netDuals(y []float64) {
	set := s.set
	s.system.eachBlock(func(from, to int) {
		copy(y[set.first[from]:], set.dual[set.first[from]:set.first[to]])
		for b := from; b < to; b++ {
			// Adding up the others does not cancel, as subtracting the cost would.
			if labelled := s.labelled[b]; labelled >= 0 {
				y[labelled] = 0
				others := 0.0
				for _, v := range y[set.first[b]:set.first[b+1]] {
					others += v
				}
				y[labelled] = -others
			}
		}
	})
}

// priceBlocks brings the scores of all blocks up to date.
func (s *solver) priceBlocks() {
	s.scores, s.lastScores = s.lastScores, s.scores
	s.system.narrow.Mul(s.monitor.Team, s.scores, s.system.table(s.set.w), s.Stride())
}

func compareColumns(a, b column) int {
	return cmp.Or(cmp.Compare(a.lane, b.lane), cmp.Compare(a.feature, b.feature))
}

// promising returns at most limit columns from outside the working set: of those whose gradient
// would pass its penalty if it moved by reach times its last move, the ones that lie furthest out.
func (s *solver) promising(limit int, reach float64) []column {
	stride, width := s.Stride(), s.Width()
	s.shortlist.Reset(limit)
	for j, penalty := range s.Penalty {
		for at := j * stride; at < j*stride+width; at++ {
			g := s.gradient[at]
			excess := math.Abs(g) - penalty
			switch {
			case excess+reach*math.Abs(g-s.lastGradient[at]) <= 0 && penalty > 0 || s.inside[at]:
			case penalty == 0:
				s.shortlist.Offer(at, math.Inf(1))
			case excess > s.shortlist.Threshold()*s.norms[j]:
				s.shortlist.Offer(at, excess/s.norms[j])
			}
		}
	}
	var columns []column
	for _, at := range s.shortlist.Items() {
		columns = append(columns, column{lane: int32(at % stride), feature: int32(at / stride)})
	}
	slices.SortFunc(columns, compareColumns)
	return columns
}
