package maxipm

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
)

// pricing is what the solver knows of the whole program, as of the last two reviews.
type pricing struct {
	norms []float64
	// scores and lastScores are tables with a row per block.
	scores, lastScores []float64
	// These are tables with a row per feature. Settled is the part of the gradient that does not
	// change within the working set, and inside marks the working columns.
	gradient, lastGradient, settled []float64
	inside                          []bool

	// Blocks whose share in settled has changed wait here, with the change as a table.
	changedBlocks []int32
	changes       []float64
	shortlist     shortlist.List
}

func (s *solver) allocatePricing() {
	blocks, features := len(s.Own)*s.Stride(), s.Features()*s.Stride()
	s.norms = s.system.whole.ColumnSquares(s.monitor.Team)
	for j, squares := range s.norms {
		s.norms[j] = math.Sqrt(squares + 1e-200)
	}
	s.scores, s.lastScores = kernel.Aligned(blocks), kernel.Aligned(blocks)
	s.gradient, s.lastGradient, s.settled = kernel.Aligned(features), kernel.Aligned(features), kernel.Aligned(features)
	s.inside = make([]bool, features)
}

func (s *solver) place(col column) int { return int(col.feature)*s.Stride() + int(col.lane) }

// A standing says what a block adds to the settled gradient. If it is a level, the block is outside
// the working set and has moved its price there from its own level.
const (
	// working blocks add nothing.
	working int32 = -1
	// displaced blocks are working, but without their own level, from which the price is taken.
	displaced int32 = -2
)

// setStanding records a block's new standing. It takes effect with settle.
func (s *solver) setStanding(i int, standing int32) {
	old, own := s.standing[i], s.Own[i]
	s.standing[i] = standing
	idle := func(standing int32) bool { return standing == working || standing == own }
	if old == standing || idle(old) && idle(standing) {
		return
	}
	stride := s.Stride()
	s.changedBlocks, s.changes = append(s.changedBlocks, int32(i)), slices.Grow(s.changes, stride)[:len(s.changes)+stride]
	change := s.changes[len(s.changes)-stride:]
	clear(change)
	enter := func(standing int32, price float64) {
		if idle(standing) {
			return
		}
		if lane := int(own) - s.Fixed(); lane >= 0 {
			change[lane] -= price
		}
		if lane := int(standing) - s.Fixed(); lane >= 0 {
			change[lane] += price
		}
		if standing != displaced {
			s.settledLoss += price
		}
	}
	enter(old, -s.Price[i])
	enter(standing, s.Price[i])
}

func (s *solver) settle() {
	if len(s.changedBlocks) > 0 {
		s.system.whole.AddRows(s.monitor.Team, s.settled, s.changedBlocks, s.changes, s.Stride())
		s.changedBlocks, s.changes = s.changedBlocks[:0], s.changes[:0]
	}
}

// priceColumns brings the gradient of all weights up to date.
func (s *solver) priceColumns() {
	s.gradient, s.lastGradient = s.lastGradient, s.gradient
	if set := s.set; len(set.columns) == s.Weights() {
		for c, col := range set.columns {
			s.gradient[s.place(col)] = set.pull[c]
		}
		return
	}
	s.netSpending(s.rightSide.y)
	copy(s.gradient, s.settled)
	if len(s.set.blocks) > 0 {
		s.system.whole.AddRows(s.monitor.Team, s.gradient, s.set.blocks, s.system.byBlock(s.rightSide.y), s.Stride())
	}
}

// netSpending sets y to what each option spends, less the block's price on its own level.
func (s *solver) netSpending(y []float64) {
	set := s.set
	s.system.eachBlock(func(from, to int) {
		copy(y[set.first[from]:], set.spent[set.first[from]:set.first[to]])
		for b := from; b < to; b++ {
			// Adding up the others does not cancel, as subtracting the price would.
			if own := s.own[b]; own >= 0 {
				y[own] = 0
				others := 0.0
				for _, v := range y[set.first[b]:set.first[b+1]] {
					others += v
				}
				y[own] = -others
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
