package maxipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// freeReach is the radius of a free weight's proximal term, in units of the weight plus the change
// that moves a typical score by one. Heuristic.
const freeReach = 10

// linearise factors the Newton system at the current point.
func (s *solver) linearise(ctx context.Context) error {
	set, system := s.set, &s.system
	s.netDuals(s.rightSide.y)
	s.rightSide.r, s.rightSide.subgradient = s.linearTerm, set.subgradient
	system.setCurvature(set.dual, s.centre.slack)
	s.rightSide.sideY = system.sides.dual
	floats.DivTo(system.sides.curvature, system.sides.dual, s.centre.sideSlack)
	for c, col := range set.columns {
		penalty, w := s.Penalty[col.feature], set.w[c]
		if penalty == 0 {
			// A free weight gets a weak proximal term, which vanishes with μ.
			radius := freeReach * (math.Abs(w) + math.Sqrt(float64(len(s.Label)))/s.norms[col.feature])
			system.theta[c] = radius * radius / s.mu
			continue
		}
		small := s.centre.smallerHalf[c]
		system.theta[c] = (small+max(w, 0))/(penalty+set.subgradient[c]) + (small+max(-w, 0))/(penalty-set.subgradient[c])
	}
	return system.factor(ctx)
}

// aim finds the Newton direction towards the central point of mu.
func (s *solver) aim(mu float64) { s.decrement = s.system.solve(&s.newton, s.towards(mu)) }

// towards returns the right-hand side for the central point of mu.
func (s *solver) towards(mu float64) *rightSide {
	set, b := s.set, &s.rightSide
	for c, col := range set.columns {
		b.u[c] = 0
		if penalty, subgradient := s.Penalty[col.feature], set.subgradient[c]; penalty > 0 {
			b.u[c] = -2*mu*s.columnShare*subgradient/((penalty+subgradient)*(penalty-subgradient)) - set.w[c]
		}
	}
	s.monitor.Team.For(len(b.q), targetWork, func(from, to int) {
		q, dual, slack := b.q[from:to], set.dual[from:to], s.centre.slack[from:to]
		for o := range q {
			q[o] = mu/dual[o] - slack[o]
		}
	})
	b.sideQ = b.sideQ[:0]
	for o, dual := range s.system.sides.dual {
		b.sideQ = append(b.sideQ, mu*s.columnShare/dual-s.centre.sideSlack[o])
	}
	return b
}

// pairs returns the weight of all barrier terms. Times μ it is the gap on the central path.
func (s *solver) pairs() float64 {
	return float64(len(s.set.class)) + s.columnShare*float64(2*len(s.set.columns)+len(s.system.sides.dual))
}

func (s *solver) relativeGap() float64 { return s.mu * s.pairs() / math.Abs(s.objective) }

// The schedule of μ is heuristic.
const (
	// shortStep is the step length below which μ grows by muBackoff.
	shortStep, muBackoff = 0.1, 2
	// muPerDistance times the distance from the central path is the share of μ that a full step
	// keeps, and leastMuShare is the least such share.
	muPerDistance, leastMuShare = 0.7, 0.1
	// With over tiedDuals free duals a block below the gap tiedGap, many classes tie. The weights then converge long
	// before the duals are feasible, so μ waits for a point that is tiedCaution times as central. At 2, letter still stalls.
	tiedDuals, tiedGap, tiedCaution = 4, 1e-3, 3
)

// lowerMu lowers μ by as much as the point's nearness to the central path allows. After a short
// step it holds back, and after a very short one it raises μ to smooth the kinks that were hit.
func (s *solver) lowerMu() {
	if s.step < shortStep {
		s.mu *= muBackoff
		return
	}
	distance := math.Sqrt(s.system.decrement(&s.newton, s.towards(s.mu)) / (s.mu * s.pairs()))
	if s.set.freeDuals() > tiedDuals*len(s.set.blocks) && s.relativeGap() < tiedGap {
		distance *= tiedCaution
	}
	share := max(leastMuShare, min(1, muPerDistance*distance))
	s.mu *= 1 - (1-share)*math.Sqrt(s.step)
}

// dualFloor is the share of its distance from its bound that a dual estimate keeps in one step. Heuristic.
const dualFloor = 0.2

// moveDuals takes the whole dual step, and clips each estimate on its own.
func (s *solver) moveDuals() {
	set, d := s.set, &s.newton
	s.system.eachBlock(func(from, to int) {
		for b := from; b < to; b++ {
			dual, change := set.dual[set.first[b]:set.first[b+1]], d.dDual[set.first[b]:set.first[b+1]]
			total := 0.0
			for o, v := range dual {
				dual[o] = larger(v+change[o], dualFloor*v)
				total += dual[o]
			}
			scale := s.Cost[set.blocks[b]] / total
			for o, v := range dual {
				dual[o] = v * scale
			}
		}
	})
	for c, col := range set.columns {
		if penalty, subgradient := s.Penalty[col.feature], set.subgradient[c]; penalty > 0 {
			above := larger(penalty+subgradient+d.dg[c], dualFloor*(penalty+subgradient))
			below := larger(penalty-subgradient-d.dg[c], dualFloor*(penalty-subgradient))
			set.subgradient[c] = inside(penalty*(above-below)/(above+below), penalty)
		}
	}
}

// boundaryGap is a few units of roundoff, so that penalty ± subgradient never rounds to zero.
const boundaryGap = 1e-15

// inside keeps a subgradient strictly within its penalty, whatever the rounding.
func inside(subgradient, penalty float64) float64 {
	limit := penalty * (1 - boundaryGap)
	return max(-limit, min(limit, subgradient))
}

// larger is max without its costly care for NaN and signed zeros.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
