package maxipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// These decide when the support is known. All are heuristic.
const (
	// resolvedGap is the relative gap at which weights that are still in doubt are decided anyway.
	resolvedGap = 1e-7
	// sureGap is the gap to go on to, whatever the tolerance, while a factorisation costs under
	// cheapFactor. Further out, a small weight can look converged and yet be zero at the optimum.
	sureGap, cheapFactor = 1e-6, 50_000_000
	// doubt is the share of a weight that may remain, or go, in a step to the optimum without
	// leaving its fate in doubt.
	doubt = 0.2
)

// These are heuristic multiples of the target gap.
const (
	// tryWithin is the gap from which the affine step is worth its solve, and offerWithin the
	// estimated gap of its end from which that is worth certifying.
	tryWithin, offerWithin = 30, 10
	// lateShare is the gap below which a smaller μ cannot help.
	lateShare = 1e-3
)

// mostLateRounds is how many iterations below lateShare make a stall. Heuristic.
const mostLateRounds = 10

// offerAffinePoint offers the point that a Newton step to μ = 0 leads to, once it may be the answer.
// Near the optimum that point is far better than the iterate, and shows which weights are zero. It
// waits until that is clear, even if the gap is small enough before.
func (s *solver) offerAffinePoint() (done bool, err error) {
	gap, tolerance := s.relativeGap(), s.goal()
	if gap > tryWithin*tolerance {
		return s.offerExactFit(), nil
	}
	if s.system.sides.present() {
		done = s.offerWithSides(gap)
	} else if s.aim(0); s.decided(gap) && s.overshoot() <= offerWithin*tolerance {
		if s.monitor.Offer(s.pointAfter(&s.newton, &s.newton)) && s.monitor.Distance() <= tolerance {
			return true, nil
		}
		// The working set has missed something, or the duals are not there yet, or rounding has spoilt them.
		s.repriceSoon, s.system.refine = true, gap <= tolerance
		s.aim(s.mu)
		s.failures++
		if kernel.MinRatio(s.newton.dDual, s.set.dual) >= -1 {
			s.unexplained++
		}
		// Rounding can push the affine dual past a penalty, where the central one has room to spare.
		if gap <= tolerance {
			if x, y := s.pointAfter(&s.newton, &s.newton); s.offerDuals(x, y) && s.monitor.Distance() <= tolerance {
				return true, nil
			}
		}
	}
	if done || gap > lateShare*min(resolvedGap, tolerance) {
		return done, nil
	}
	s.lateRounds++
	if s.lateRounds > mostLateRounds {
		return false, verdict.ErrStalled
	}
	return false, nil
}

// decided reports that the affine direction, which must be the present one, shows which weights are zero.
func (s *solver) decided(gap float64) bool {
	return gap <= resolvedGap || monitor.Rough(s.monitor) || !s.inDoubt()
}

// offerDuals needs the weights only where there is no certifier to judge the duals alone.
func (s *solver) offerDuals(x, y []float64) bool {
	if s.monitor.Problem.Certifier != nil {
		x = nil
	}
	return s.monitor.Offer(x, y)
}

// goal returns the target gap. With sides, mending the duals of an early point costs more than the rest of the run.
func (s *solver) goal() float64 {
	if s.system.sides.present() || factor.Cost(s.system.order()) < cheapFactor && !monitor.Rough(s.monitor) {
		return min(s.monitor.Tolerance, sureGap)
	}
	return s.monitor.Tolerance
}

// Switching sides is dear, so it waits for repeated evidence. The values are heuristic.
const (
	// switchUnexplained, switchFailures and switchLateRounds are limits on the solver's counters.
	// Explained failures are normal where pieces tie, hence their higher limit. The last is below
	// mostLateRounds, so that the other side is tried before the run stalls.
	switchUnexplained, switchFailures, switchLateRounds = 4, 30, 4
	// switchMargin is how many times below its target the gap must be for rounding to be blamed.
	switchMargin = 10
	// restartGap is the largest relative gap that a switch goes back to.
	restartGap = 1e-3
	// otherSideIterations is some three times what the way down from there takes.
	otherSideIterations = 40
)

// roundingSpoilsPoints reports that points which should be good enough keep failing. Where many pieces
// tie, μ runs ahead of the duals, and a step that takes some of those below zero explains a failure.
func (s *solver) roundingSpoilsPoints() bool {
	repeated := s.unexplained >= switchUnexplained || s.failures >= switchFailures || s.lateRounds >= switchLateRounds
	return !s.system.otherSide && !s.system.sides.present() && repeated && s.relativeGap() <= s.goal()/switchMargin
}

// switchSide goes back up the path to come down again with the system solved on its other side.
func (s *solver) switchSide() {
	objective, bound := s.monitor.Best()
	s.mu = max(s.mu, min(objective-bound, restartGap*s.objective)/s.pairs())
	s.system.otherSide, s.lateRounds, s.leastMu = true, 0, s.mu
	s.lastIteration = min(s.lastIteration, s.iteration+otherSideIterations)
	s.adopt(s.set)
}

// overshoot estimates the relative gap of the affine point from how far it breaks the bounds.
func (s *solver) overshoot() float64 {
	set, d, excess := s.set, &s.newton, 0.0
	for o, dual := range set.dual {
		// The slack shrinks by the share by which the multiplier grows.
		growth := d.dDual[o] / dual
		excess += s.centre.slack[o] * dual * larger(0, growth*(1+growth))
	}
	for o, dual := range s.system.sides.dual {
		growth := d.dSideDual[o] / dual
		excess += s.centre.sideSlack[o] * dual * larger(0, growth*(1+growth))
	}
	worst := 0.0
	for c, col := range set.columns {
		if penalty := s.Penalty[col.feature]; penalty > 0 {
			worst = larger(worst, math.Abs(set.subgradient[c]+d.dg[c])/penalty-1)
		}
	}
	return excess/math.Abs(s.objective) + worst
}

// survival returns the share of a weight's larger half that the affine step leaves. Near the
// optimum it tends to one for the weights that are not zero, and to zero for the others.
func (s *solver) survival(c int) float64 {
	sign := math.Copysign(1, s.set.w[c])
	return -sign * s.newton.dg[c] / (s.Penalty[s.set.columns[c].feature] + sign*s.set.subgradient[c])
}

// negligibleShare is the share of the gap by which zeroing a weight may change the loss. Heuristic.
const negligibleShare = 0.1

// vanishes reports whether the Newton direction takes a weight towards zero, or leaves too little
// of it to matter. The weight of a huge feature can be tiny for its penalty and yet be held by the data.
func (s *solver) vanishes(c int) bool {
	w := s.set.w[c]
	left := math.Abs(w + s.newton.dw[c])
	return left <= math.Abs(w)/2 || left*s.norms[s.set.columns[c].feature]*s.costShare*s.meanCost <= negligibleShare*s.mu*s.pairs()
}

// inDoubt reports whether some weight's survival is near neither zero nor one.
func (s *solver) inDoubt() (doubtful bool) {
	for c, col := range s.set.columns {
		if s.Penalty[col.feature] > 0 && math.Abs(s.survival(c)-0.5) < 0.5-doubt {
			return true
		}
	}
	s.eachCone(func(_, _ int, kept float64) { doubtful = doubtful || math.Abs(kept-0.5) < 0.5-doubt })
	return doubtful
}

func (s *solver) point() (x, y []float64) { return s.pointAfter(nil, nil) }

// pointAfter returns the point that two Newton directions lead to, one for the weights and one for the duals. The weights
// that vanish along theirs are set to zero. Where a direction is nil it takes the current point.
func (s *solver) pointAfter(d, ofDuals *direction) (x, y []float64) {
	set := s.set
	rows, cols := s.Dims()
	s.x, s.y = kernel.Zeros(s.x, cols), kernel.Zeros(s.y, rows)
	for c, col := range set.columns {
		w := set.w[c]
		if d != nil {
			if s.Penalty[col.feature] > 0 && s.survival(c) < 0.5 && s.vanishes(c) {
				continue
			}
			w += d.dw[c]
		}
		s.x[s.system.weight(col)] = w
	}
	for i, class := range s.status {
		if class >= 0 && class != s.Label[i] {
			s.y[s.Row(i, class)] = s.Cost[i]
		}
	}
	for b, i := range set.blocks {
		for o := set.first[b]; o < set.first[b+1]; o++ {
			dual := set.dual[o]
			if ofDuals != nil {
				dual += ofDuals.dDual[o]
			}
			if o != s.labelled[b] {
				s.y[s.Row(int(i), set.class[o])] = dual
			}
		}
	}
	if s.Kinked() {
		kernel.Axpy(s.y, 1, s.Slope)
	}
	if s.system.sides.present() {
		return s.restoreSides(s.x, s.y, d, ofDuals)
	}
	return s.x, s.y
}

// keepBest notes the weights if they are the best so far. Their objective is known just after pricing.
func (s *solver) keepBest() {
	if s.sincePricing == 0 && s.costShare == 1 && s.objective < s.bestObjective {
		s.best.columns, s.best.w = append(s.best.columns[:0], s.set.columns...), append(s.best.w[:0], s.set.w...)
		s.bestObjective = s.objective
	}
}

// offerBest offers the current point and the best weights, at the end of a run that has no proof.
func (s *solver) offerBest() bool {
	if s.monitor.Solved() || s.monitor.Offer(s.point()) {
		return true
	}
	clear(s.x)
	for c, col := range s.best.columns {
		s.x[s.system.weight(col)] = s.best.w[c]
	}
	return s.monitor.Offer(s.x, nil)
}

// vanishedLoss is the share of the costs below which an objective may be on its way to zero. The margins of a
// kinked program are of size one.
const vanishedLoss = 1e-6

// offerExactFit offers the affine point where the weights may fit every margin, so that no relative gap falls.
func (s *solver) offerExactFit() bool {
	if !s.Kinked() || s.objective > vanishedLoss*s.meanCost*float64(len(s.Label)) {
		return false
	}
	s.aim(0)
	x, _ := s.pointAfter(&s.newton, nil)
	return s.monitor.Offer(x, make([]float64, len(s.Label)))
}
