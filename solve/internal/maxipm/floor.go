package maxipm

import (
	"math"
	"slices"
)

// The barrier lets a weight range over about μ/penalty. For a feature such as a timestamp that is
// billions of times more than its data allow, and its Θ then drowns all others in the Newton system. So
// while μ is large, such a feature gets a penalty that holds it within a modest multiple of its natural
// size. That adds a share of μ to the objective, as a barrier term does, and falls away with μ.

// widestRange is that multiple. Θ spans its square, which leaves half the digits of float64.
const widestRange = 1e4

// floorPenalties sets each penalty to the program's or to its floor at the present μ, and reports whether
// any has changed. Subgradients keep their place within the penalty.
func (s *solver) floorPenalties() (changed bool) {
	unit := math.Sqrt(float64(len(s.Label)))
	if !s.floored && s.mu*s.steepest <= widestRange*unit {
		return false
	}
	sizes := make([]float64, len(s.Penalty))
	for c, col := range s.set.columns {
		sizes[col.feature] = max(sizes[col.feature], math.Abs(s.set.w[c]))
	}
	last := s.Penalty
	s.Penalty, s.floored = slices.Clone(s.fullPenalty), false
	for j, penalty := range s.Penalty {
		if floor := s.mu / (widestRange * (sizes[j] + unit/s.norms[j])); penalty > 0 && penalty < floor {
			s.Penalty[j], s.floored = floor, true
		}
	}
	for c, col := range s.set.columns {
		if j := col.feature; s.Penalty[j] != last[j] {
			s.set.subgradient[c] = inside(s.set.subgradient[c]/last[j]*s.Penalty[j], s.Penalty[j])
		}
	}
	return true
}

// steepestFeature returns the largest ratio of a feature's norm to its penalty.
func (s *solver) steepestFeature() (ratio float64) {
	for j, penalty := range s.Penalty {
		if penalty > 0 && s.norms[j] > ratio*penalty {
			ratio = s.norms[j] / penalty
		}
	}
	return ratio
}
