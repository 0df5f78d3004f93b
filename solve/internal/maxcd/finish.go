package maxcd

import (
	"math"
	"slices"
)

// estimateShare is the share of the tolerance that the estimated gap must reach, since a repair
// costs the bound somewhat more than the estimate has it. Heuristic.
const estimateShare = 0.8

// estimateGap reports whether the point may be within the tolerance.
func (s *solver) estimateGap() bool {
	tolerance, dual := s.monitor.Tolerance, s.DualObjective(s.y)
	// Each violation costs the bound about its weight, once it is repaired where it occurs.
	shortfall := 0.0
	for _, at := range s.set.columns {
		shortfall += max(0, math.Abs(s.correlations[at])-s.Penalty[int(at)/s.Width()]) * math.Abs(s.x[at])
	}
	s.progress.Gap = min(1, max(math.Abs(s.objective-dual), s.objective-dual+shortfall)/s.objective)
	return s.progress.Gap <= estimateShare*tolerance
}

// offerRepaired offers the point with its duals repaired.
func (s *solver) offerRepaired() bool {
	x, y := s.point()
	s.choosePieces(repair)
	s.repair(y)
	if s.monitor.Offer(x, y) {
		return true
	}
	s.progress.Proved = s.monitor.Distance()
	s.choosePieces(optimise)
	return false
}

// The limits of a repair are heuristic.
const (
	// insetDivisor divides the tolerance into the share by which the penalties are tightened.
	insetDivisor = 10
	// usableShare is the share of the tolerance that the repaired gap may take.
	usableShare = 0.97
	// stretch is the number of sweeps between checks.
	stretch = 4
	// leastStretches are always allowed, and more up to half the work of the run so far.
	leastStretches = 2
)

// repair moves y into the dual constraints. A certifier would scale all of y by its one worst
// weight; sweeps with no objective move only what each violation involves, and converge far faster
// than the run itself.
func (s *solver) repair(y []float64) {
	at := &s.spare
	at.copyFrom(&s.current)
	// Aiming a little inside ends the sweeps' slow approach to the boundary.
	tolerance := s.monitor.Tolerance
	inside := 1 - tolerance/insetDivisor
	for c, w := range at.w {
		at.cells[2*c] -= w
		at.cells[2*c+1] *= inside
	}
	elsewhere, needed := s.DualObjective(y)-s.dualObjective(at), s.objective*(1-usableShare*tolerance)
	for left, before := leastStretches+s.progress.Work/(2*stretch*s.set.work(repair)), math.Inf(1); left > 0; left-- {
		// The certifier divides the bound by the worst violation, so this much may remain.
		worst, room := worstViolation(at.cells), (elsewhere+s.dualObjective(at))/needed/inside-1
		if worst <= room || worst*math.Pow(worst/before, float64(left)) > max(room, tolerance) || room < 0 && !math.IsInf(before, 1) {
			break
		}
		for range stretch {
			s.sweep(at, repair)
		}
		before = worst
	}
	s.storeDuals(y, at)
}

// dualObjective returns the working set's part of the dual objective.
func (s *solver) dualObjective(at *state) (sum float64) {
	for o, dual := range at.dual {
		sum += dual * s.set.pieces[o].bias
	}
	return sum
}

// worstViolation returns the largest share by which a cell passes its limit.
func worstViolation(cells []float64) (worst float64) {
	for cell := range slices.Chunk(cells, 2) {
		if cell[1] > 0 {
			worst = max(worst, math.Abs(cell[0])/cell[1]-1)
		}
	}
	return worst
}
