package maxipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// The schedule of pricing is heuristic.
const (
	// repriceEvery is the most steps between pricing passes.
	repriceEvery = 3
	// leavingDrop and restingDrop are the shares to which μ must fall for an earlier pass, while
	// pieces may leave and otherwise.
	leavingDrop, restingDrop = 0.7, 0.3
	// worthShrinking is the share of the pieces that may remain for a new copy to pay.
	worthShrinking = 0.85
	// badMiss times the gap, as overlooked loss, shows that too few pieces hold the weights in place.
	// None then leaves until μ has fallen to the share pause, for each such step so far.
	badMiss, pause = 3, 0.05
	// columnsPerEntrant sets when to price again at once: if more than one column in so many is new.
	columnsPerEntrant = 20
)

// repricing is what the solver remembers between pricing passes.
type repricing struct {
	sets [2]workingSet
	// pricedMu and pricedW are the point of the last pass.
	pricedMu     float64
	pricedW      []float64
	sincePricing int
	// repriceSoon asks for a pass after the next step.
	repriceSoon bool
	// band, over a block's cost, is how far below the maximum a piece may lie and still be kept.
	band float64
	// dropBelow is the μ below which pieces may leave, while more than keepPieces are left.
	dropBelow             float64
	keepPieces, badMisses int
	// blockReturns counts how often a block has needed a piece back, and columnReturned
	// marks the columns that were missed. Both are then harder to lose, so the set cannot cycle.
	blockReturns   []uint8
	columnReturned []bool
	nextStatus     []int32
}

// reprice prices the whole program now and then, and changes the working set if that is worth it.
func (s *solver) reprice() {
	s.sincePricing++
	drop := restingDrop
	if s.mayDropPieces() {
		drop = leavingDrop
	}
	if !s.repriceSoon && s.mu > drop*s.pricedMu && s.sincePricing < repriceEvery {
		return
	}
	next := &s.sets[0]
	if next == s.set {
		next = &s.sets[1]
	}
	s.priceColumns()
	newPieces, loss := s.selectPieces(next)
	if allowed := s.mu * s.pairs(); loss > allowed {
		s.retreat(allowed / loss)
		if loss > badMiss*allowed {
			s.badMisses++
			s.dropBelow = s.mu * math.Pow(pause, float64(s.badMisses))
		}
	}
	newColumns := s.selectColumns(next)
	s.repriceSoon = columnsPerEntrant*newColumns > len(s.set.columns)
	if newColumns+newPieces > 0 || len(next.columns) < len(s.set.columns) || float64(len(next.class)) <= worthShrinking*float64(len(s.set.class)) {
		for i, status := range s.nextStatus {
			if status != s.status[i] {
				s.setStatus(i, status)
			}
		}
		s.adopt(next)
	}
	s.pricedMu, s.pricedW, s.sincePricing = s.mu, append(s.pricedW[:0], s.set.w...), 0
}

// retreat goes back towards the point last priced, keeping a share of the way. The loss outside the
// working set is convex, so it shrinks at least in proportion.
func (s *solver) retreat(share float64) {
	kernel.Scale(s.set.w, share, s.set.w)
	kernel.Axpy(s.set.w, 1-share, s.pricedW)
	s.mu = s.pricedMu + share*(s.mu-s.pricedMu)
}

// adopt makes set the working set. The statuses must already agree with it.
func (s *solver) adopt(set *workingSet) {
	for _, col := range s.set.columns {
		s.inside[s.place(col)] = false
	}
	for _, col := range set.columns {
		s.inside[s.place(col)] = true
	}
	s.set = set
	s.system.prepare(set)
	for _, v := range []*[]float64{&s.linearTerm, &s.rightSide.u, &s.newton.dw, &s.newton.dg} {
		*v = kernel.Zeros(*v, len(set.columns))
	}
	for _, v := range []*[]float64{&s.score, &s.rightSide.y, &s.rightSide.q, &s.newton.dScore, &s.newton.dDual} {
		*v = csr.Resize(*v, len(set.class))
	}
	s.centre.resize(set)
	s.trial.resize(set)
	s.system.mul(s.score, set.w)
	s.labelled = csr.Resize(s.labelled, len(set.blocks))
	for b, i := range set.blocks {
		s.labelled[b] = -1
		for o := set.first[b]; o < set.first[b+1]; o++ {
			if set.class[o] == s.Label[i] {
				s.labelled[b] = o
			} else {
				s.score[o] += s.MarginOf(int(i))
			}
		}
	}
	s.updateFixedGradient()
	for c, col := range set.columns {
		s.linearTerm[c] = s.fixedGradient[s.place(col)]
	}
	s.recentre(&s.centre, 0)
	s.objective = s.centre.objective
}
