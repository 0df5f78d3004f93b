package lpadmm

import (
	"math"

	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// checks spaces the offers, which cost many iterations each.
type checks struct {
	// stretch is ρ over its first value.
	stretch   float64
	nextOffer int
	// support is the number of non-zeros at the last restart.
	support int
	// best is the least error so far, and bestAt the iteration at which it fell to that.
	best   float64
	bestAt int
}

// idleIterations, with three times those before, may pass without a better point.
const idleIterations = 50_000

// check offers the point at a restart, or in a long round now and then.
func (s *solver) check(restart bool) (done bool, err error) {
	m, iteration := s.monitor, s.monitor.Iterations()
	if iteration < s.nextOffer || !restart && iteration < s.nextOffer+s.nextOffer/10+200 {
		return false, nil
	}
	if _, finishes := m.Problem.Certifier.(monitor.Finisher); finishes && !s.supportSettled() && iteration < 2*s.nextOffer+300 {
		return false, nil
	}
	s.nextOffer = iteration + iteration/8
	if m.Offer(s.point()) {
		return true, nil
	}
	if m.Error() < 0.9*s.best || s.bestAt == 0 {
		s.best, s.bestAt = m.Error(), iteration
		return false, nil
	}
	if iteration > 4*s.bestAt+idleIterations {
		return false, monitor.ErrStalled
	}
	return false, m.Refute(s.rays())
}

// supportSettled reports whether the number of non-zeros has nearly stopped changing.
func (s *solver) supportSettled() bool {
	before := s.support
	s.support = 0
	for j, z := range s.columns.z {
		if z != -s.columns.u[j] {
			s.support++
		}
	}
	return math.Abs(float64(s.support-before)) <= 0.02*float64(s.support)
}

// rays returns how the point and the duals have moved since the last restart.
func (s *solver) rays() (x, y []float64) {
	s.columns.primal(s.x)
	kernel.Axpy(s.x, -1, s.columns.anchorPrimal)
	s.rows.primal(s.y)
	for i, weight := range s.rows.weights {
		s.y[i] = weight * ((s.y[i] - s.rows.anchorPrimal[i]) - (s.rows.z[i] - s.rows.anchor[i]))
	}
	if s.form == nil {
		return s.x, s.y
	}
	return s.form.RestoreRays(s.x, s.y)
}
