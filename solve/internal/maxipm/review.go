package maxipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

const (
	// A review comes after this many steps at the latest.
	reviewEvery = 3
	// It comes sooner once μ has fallen to this share, while options are leaving and after that.
	leavingDrop, restingDrop = 0.7, 0.3
	// Dropping options pays for copying the rest when this share remains.
	worthShrinking = 0.85
	// A step that overlooks badMiss times the gap shows that too few options hold the weights in place.
	// None then leaves until μ has fallen to the share pause, for each such step so far.
	badMiss, pause = 3, 0.05
)

// reviewing is what the solver remembers between reviews of the working set.
type reviewing struct {
	sets [2]workingSet
	// reviewedMu and reviewedW are the point of the last review.
	reviewedMu  float64
	reviewedW   []float64
	sinceReview int
	// unsettled asks for a review after the next step.
	unsettled bool
	// band, over a block's price, is how far below its top an option may lie and still be kept.
	band float64
	// Options may leave only while μ is below dropBelow, and more than keepOptions are left.
	dropBelow              float64
	keepOptions, badMisses int
	// blockReturns counts how often a block has needed an option back, and columnReturned
	// marks the columns that were missed. Both are then harder to lose, so the set cannot cycle.
	blockReturns   []uint8
	columnReturned []bool
	nextStanding   []int32
}

// review prices the whole program now and then, and changes the working set if that is worth it.
func (s *solver) review() {
	s.sinceReview++
	drop := restingDrop
	if s.mayDropOptions() {
		drop = leavingDrop
	}
	if !s.unsettled && s.mu > drop*s.reviewedMu && s.sinceReview < reviewEvery {
		return
	}
	next := &s.sets[0]
	if next == s.set {
		next = &s.sets[1]
	}
	s.priceColumns()
	newOptions, loss := s.reviewOptions(next)
	if allowed := s.mu * s.pairs(); loss > allowed {
		s.retreat(allowed / loss)
		if loss > badMiss*allowed {
			s.badMisses++
			s.dropBelow = s.mu * math.Pow(pause, float64(s.badMisses))
		}
	}
	newColumns := s.reviewColumns(next)
	s.unsettled = 20*newColumns > len(s.set.columns)
	if newColumns+newOptions > 0 || len(next.columns) < len(s.set.columns) || float64(len(next.level)) <= worthShrinking*float64(len(s.set.level)) {
		for i, standing := range s.nextStanding {
			if standing != s.standing[i] {
				s.setStanding(i, standing)
			}
		}
		s.adopt(next)
	}
	s.reviewedMu, s.reviewedW, s.sinceReview = s.mu, append(s.reviewedW[:0], s.set.w...), 0
}

// retreat goes back towards the last review, keeping a share of the way. The loss outside the
// working set is convex, so it shrinks at least in proportion.
func (s *solver) retreat(share float64) {
	kernel.Scale(s.set.w, share, s.set.w)
	kernel.Axpy(s.set.w, 1-share, s.reviewedW)
	s.mu = s.reviewedMu + share*(s.mu-s.reviewedMu)
}

// adopt makes set the working set. The standings must already agree with it.
func (s *solver) adopt(set *workingSet) {
	for _, col := range s.set.columns {
		s.inside[s.place(col)] = false
	}
	for _, col := range set.columns {
		s.inside[s.place(col)] = true
	}
	s.set = set
	s.system.prepare(set)
	for _, v := range []*[]float64{&s.settledGradient, &s.rightSide.u, &s.newton.dw, &s.newton.dg} {
		*v = kernel.Zeros(*v, len(set.columns))
	}
	for _, v := range []*[]float64{&s.score, &s.rightSide.y, &s.rightSide.q, &s.newton.dScore, &s.newton.dSpent} {
		*v = csr.Resize(*v, len(set.level))
	}
	s.centre.resize(set)
	s.trial.resize(set)
	s.system.mul(s.score, set.w)
	s.own = csr.Resize(s.own, len(set.blocks))
	for b, i := range set.blocks {
		s.own[b] = -1
		for o := set.first[b]; o < set.first[b+1]; o++ {
			if set.level[o] == s.Own[i] {
				s.own[b] = o
			} else {
				s.score[o]++
			}
		}
	}
	s.settle()
	for c, col := range set.columns {
		s.settledGradient[c] = s.settled[s.place(col)]
	}
	s.recentre(&s.centre, 0)
	s.objective = s.centre.objective
}
