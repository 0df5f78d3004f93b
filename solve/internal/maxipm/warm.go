package maxipm

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
)

// nearPenalty is the share of its penalty from which a gradient puts a column in a warm working set. Heuristic.
const nearPenalty = 0.9

// leastWarmGap is the least relative gap that a warm start assumes, and nearScore the distance from
// the maximum within which it keeps every piece. A point from a first-order method is far from
// central, and its gap says little of how far its weights must still move. Both are heuristic.
const leastWarmGap, nearScore = 0.01, 0.2

// These are heuristic too.
const (
	// uselessGap is the relative gap from which a cold start is preferred.
	uselessGap = 2
	// manyColumns make a dense factor take about a second.
	manyColumns = 5000
	// spareSupport is added to the support, so that a tiny one does not make μ large.
	spareSupport = 10
	// warmTries bounds how often μ is lowered to fit the number of pieces.
	warmTries = 3
	// keptDual is the share of its dual that a piece starts with. One with little gets its central
	// dual, up to seededDual of a uniform share.
	keptDual, seededDual = 0.9, 0.1
)

// startWarm begins from a nearby point, with only the columns and pieces that are nearly
// active there, and a μ that matches its gap. It reports false if the point is of no use.
func (s *solver) startWarm(start *lp.Solution) bool {
	x, y := slices.Clone(start.X), slices.Clone(start.Y)
	objective, dualObjective := s.monitor.Problem.Certifier.Primal(x), 0.0
	for i, cost := range s.Cost {
		own := y[i*(s.Classes-1):][:s.Classes-1]
		own[0] -= s.SlopeOf(i)
		dualObjective += (maxsum.LimitSum(own, cost) + s.SlopeOf(i)) * s.MarginOf(i)
	}
	// The duals' small violations would make a true bound far worse than the point is.
	gap, support := math.Abs(objective-dualObjective), s.Weights()-countZeros(x[:s.Weights()])
	// No weights say little, but a cold start on many columns would cost far more.
	if support == 0 && s.Weights() < manyColumns || !(gap < uselessGap*objective) || dualObjective == 0 {
		return false
	}
	gap, s.nearScore = max(gap, leastWarmGap*objective), nearScore
	s.mu = gap / float64(warmPairs*(support+spareSupport))

	products := s.NewProducts(s.monitor.Team)
	margins, correlations := make([]float64, len(y)), make([]float64, s.Weights())
	products.Margins(margins, x[:s.Weights()])
	products.Correlations(correlations, y)
	if s.Kinked() {
		kernel.Axpy(correlations, -1, s.fixedGradient)
		s.nearScore *= objective / (s.meanCost * float64(len(s.Label)))
	}
	s.warmPieces(margins, y)
	// On tall data so many pieces are near that their barrier would be far more than the gap.
	for tries := 0; tries < warmTries && s.mu*float64(len(s.set.class)) > 2*warmShare*gap; tries++ {
		s.mu = warmShare * gap / float64(len(s.set.class))
		s.warmPieces(margins, y)
	}
	s.warmColumns(x, correlations)
	s.keepPieces = max(leastPieces, 3*support/2)
	s.balanceBarrier()
	s.adopt(s.set)
	s.priceBlocks()
	return true
}

// warmPairs is about how many barrier terms a working set has for each weight that is not zero. Heuristic.
const warmPairs = 60

// warmShare is how much of the gap the pieces' barrier stands for, at most. The gap of a point from
// a nearby problem overstates how far it is from the optimum. Heuristic.
const warmShare = 0.3

func countZeros(values []float64) (n int) {
	for _, v := range values {
		if v == 0 {
			n++
		}
	}
	return n
}

func (s *solver) warmColumns(x, correlations []float64) {
	for lane := range int32(s.Width()) {
		for j, penalty := range s.Penalty {
			col, at := column{lane, int32(j)}, j*s.Width()+int(lane)
			g := -correlations[at]
			s.gradient[s.place(col)] = g
			if x[at] != 0 || math.Abs(g) >= nearPenalty*penalty {
				// On the central path the distance from the penalty is about μ/|w|.
				room := min((1-nearPenalty)*penalty, s.mu/math.Abs(x[at]))
				s.set.addColumn(col, x[at], inside(math.Copysign(min(math.Abs(g), penalty-room), g), penalty))
			}
		}
	}
}

func (s *solver) warmPieces(margins, y []float64) {
	k, set := s.Classes, s.set
	// The duals' self-weighted mean is the typical dual of a block at a kink; compare typicalShare.
	sum, squares := tiny, tiny
	for _, v := range y {
		sum, squares = sum+v, squares+v*v
	}
	typical := squares / sum
	score, dual := make([]float64, k), make([]float64, k)
	set.clearPieces()
	for i, cost := range s.Cost {
		score[s.Label[i]], dual[s.Label[i]] = 0, cost
		for r := range k - 1 {
			m := s.Class(i, r)
			score[m], dual[m] = s.MarginOf(i)-margins[i*(k-1)+r], y[i*(k-1)+r]
			dual[s.Label[i]] -= dual[m]
		}
		top, lead, begin := slices.Max(score), slices.Index(dual, slices.Max(dual)), len(set.class)
		scale := min(cost, typical)
		for m := range k {
			if gap := top - score[m]; m == lead || gap*scale < bandWidth*s.mu || gap < s.nearScore || dual[m]*bandWidth > scale {
				set.addPiece(int32(m), max(keptDual*dual[m], min(s.mu/gap, seededDual*scale/float64(k))))
			}
		}
		s.setStatus(i, set.closeBlock(i, begin, int32(lead), s.Label[i], cost))
	}
}
