package blockcd

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// estimateGap reports whether the point may be within the tolerance.
func (s *solver) estimateGap() bool {
	tolerance, spent := s.monitor.Tolerance, floats.Sum(s.y)
	// Each violation costs the bound about its weight, once it is repaired where it occurs.
	cost := 0.0
	for _, at := range s.set.columns {
		cost += max(0, math.Abs(s.correlations[at])-s.Penalty[int(at)/s.Width()]) * math.Abs(s.x[at])
	}
	s.progress.Gap = min(1, max(math.Abs(s.objective-spent), s.objective-spent+cost)/s.objective)
	// A repair costs the bound somewhat more than the estimate has it.
	return s.progress.Gap <= 0.8*tolerance
}

// conclude offers the point with its duals repaired.
func (s *solver) conclude() bool {
	x, y := s.point()
	s.repair(y)
	return s.monitor.Offer(x, y)
}

// repair moves y into the dual constraints. A certifier would scale all of y by its one worst
// weight; sweeps with no objective move only what each violation involves, and converge far faster
// than the run itself.
func (s *solver) repair(y []float64) {
	at := &s.spare
	at.copyFrom(&s.current)
	// Aiming a little inside ends the sweeps' slow approach to the boundary.
	inside := 1 - s.monitor.Tolerance/10
	for c, w := range at.w {
		at.cells[2*c] -= w
		at.cells[2*c+1] *= inside
	}
	const stretch = 10
	for left, before := 10+s.progress.Sweeps/3, math.Inf(1); left > 0; left-- {
		worst := worstViolation(at.cells)
		if worst <= 2*(1-inside) {
			break
		}
		if left%stretch == 0 {
			// At this rate it would not get there in time.
			if worst*math.Pow(worst/before, float64(left)/stretch) > s.monitor.Tolerance {
				break
			}
			before = worst
		}
		s.sweep(at, repair)
	}
	s.storeDuals(y, at)
}

func (s *solver) nearTolerance() bool { return s.progress.Gap < 5*s.monitor.Tolerance }

// worstViolation returns the largest share by which a cell passes its limit.
func worstViolation(cells []float64) (worst float64) {
	for cell := range slices.Chunk(cells, 2) {
		if cell[1] > 0 {
			worst = max(worst, math.Abs(cell[0])/cell[1]-1)
		}
	}
	return worst
}
