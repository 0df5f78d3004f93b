package lpadmm

import (
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// checks spaces the offers, which cost many iterations each.
type checks struct {
	nextOffer int
	// care tightens the iterative steps while the point does not improve, since a ray must be all but exact.
	innerAccuracy float64
	// best is the least error so far, and bestAt the iteration at which it fell to that.
	best   float64
	bestAt int
}

// idleIterations, with three times those before, may pass without a better point.
const idleIterations = 50_000

// firstOffer is the iteration before which a point is seldom worth a look.
const firstOffer = 50

// iterate is the state of either form of the method, in the terms of the problem as given.
type iterate interface {
	point() (x, y []float64)
	rays() (x, y []float64)
}

// check offers the point now and then, and looks for rays if it has not improved.
func (s *checks) check(m *monitor.Monitor, current iterate) (done bool, err error) {
	iteration := m.Iterations()
	if iteration < max(s.nextOffer, firstOffer) {
		return false, nil
	}
	monitor.LimitPolish(m, float64(iteration))
	s.nextOffer = iteration + 10 + iteration/8
	if monitor.Polishes(m) {
		s.nextOffer = iteration + 20 + iteration/4
	}
	if m.Offer(current.point()) {
		return true, nil
	}
	if m.Distance() < 0.9*s.best || s.bestAt == 0 {
		s.best, s.bestAt, s.innerAccuracy = m.Distance(), iteration, 1
		return false, nil
	}
	if iteration > 4*s.bestAt+idleIterations {
		return false, verdict.ErrStalled
	}
	s.innerAccuracy = max(s.innerAccuracy/10, 1e-9)
	return false, m.Refute(current.rays())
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
