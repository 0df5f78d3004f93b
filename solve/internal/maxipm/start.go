package maxipm

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

func newSolver(m *monitor.Monitor, program *maxsum.Program, start *lp.Solution) *solver {
	copied, n := *program, len(program.Own)
	s := &solver{Program: &copied, fullPrice: program.Price, priceShare: 1, step: 1, monitor: m, standing: slices.Repeat([]int32{working}, n)}
	s.system.restriction = newRestriction(program.Operator, m.Team)
	s.allocatePricing()
	s.blockReturns, s.nextStanding, s.columnReturned = make([]uint8, n), make([]int32, n), make([]bool, len(s.inside))
	s.set, s.dropBelow, s.keepOptions = &s.sets[0], math.Inf(1), leastOptions
	if start == nil || !s.startWarm(start) {
		s.startCold()
	}
	s.reviewedMu, s.reviewedW = s.mu, slices.Clone(s.set.w)
	return s
}

// startCold begins with zero weights, every option with an even share, and all or the most promising columns.
func (s *solver) startCold() {
	set, k, n := s.set, s.Levels, len(s.Own)
	if limit := 2*n + 16; 2*s.Features() <= n || 2*s.Weights() <= 3*limit {
		for lane := range int32(s.Width()) {
			for j := range int32(s.Features()) {
				set.addColumn(column{lane, j}, 0, 0)
			}
		}
	} else {
		s.priceEvenShares()
		for _, col := range s.promising(limit, math.MaxFloat64) {
			set.addColumn(col, 0, 0)
		}
	}
	set.reserveOptions(n, n*k)
	total := 0.0
	for i, price := range s.Price {
		for m := range int32(k) {
			set.addOption(m, price/float64(k))
		}
		set.closeBlock(i, i*k, 0, s.Own[i], price)
		total += price
	}
	s.mu = 0.3 * total / float64(n*k)
	s.balanceBarrier()
	s.adopt(set)
}

// priceEvenShares sets the gradient of the even start.
func (s *solver) priceEvenShares() {
	stride, spending := s.Stride(), s.scores
	for i, price := range s.Price {
		for lane := range s.Width() {
			spending[i*stride+lane] = price / float64(s.Levels)
		}
		if lane := int(s.Own[i]) - s.Fixed(); lane >= 0 {
			spending[i*stride+lane] -= price
		}
	}
	s.system.whole.MulT(s.monitor.Team, s.gradient, spending, stride)
	clear(spending)
	excess := 0.0
	for j, penalty := range s.Penalty {
		for _, g := range s.gradient[j*stride:][:s.Width()] {
			if penalty > 0 && math.Abs(g) > excess*penalty {
				excess = math.Abs(g) / penalty
			}
		}
	}
	s.lowerPrices(excess)
}

// balanceBarrier weights the columns' barrier so that many options cannot drown it. A weight that
// few blocks hold would otherwise take huge steps, and the line search would cut all others short.
func (s *solver) balanceBarrier() {
	s.columnShare = math.Sqrt(max(1, float64(len(s.Own)*s.Levels)/float64(2*len(s.set.columns)+1)))
}
