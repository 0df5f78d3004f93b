package lpadmm

import (
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// checks spaces the offers, which cost many iterations each.
type checks struct {
	nextOffer int
	// innerAccuracy tightens the iterative projections while the point does not improve, since a ray
	// must be all but exact.
	innerAccuracy float64
	// best is the least error so far, and bestAt the iteration at which it fell to that.
	best   float64
	bestAt int
}

const (
	// firstOffer is a round count of iterations before which a point is seldom worth a check.
	firstOffer = 50
	// offerGap and offerDivisor space the offers geometrically, so that their number is logarithmic
	// and a solve overshoots by about an eighth at most.
	offerGap, offerDivisor = 10, 8
	// polishGap and polishDivisor double that spacing where each offer is polished, which costs more.
	polishGap, polishDivisor = 20, 4
	// progressRatio is the share of the best error below which a point counts as better.
	progressRatio = 0.9
	// stallFactor, times the iteration of the best point, plus idleIterations is where the solve has
	// stalled. Both are lenient, since ADMM can have long plateaus.
	stallFactor, idleIterations = 4, 50_000
	// innerTightening divides innerAccuracy at each offer without progress. With errorShare, the floor
	// finestInnerAccuracy asks for 1e-12 of the residual, near what double precision allows.
	innerTightening, finestInnerAccuracy = 10, 1e-9
)

// iterate is the state of either form of the method, in the terms of the problem as given.
type iterate interface {
	point() (x, y []float64)
	rays() (x, y []float64)
}

func (s *checks) due(m *monitor.Monitor) bool { return m.Iterations() >= max(s.nextOffer, firstOffer) }

// check offers the point now and then, and looks for rays if it has not improved.
func (s *checks) check(m *monitor.Monitor, current iterate) (done bool, err error) {
	iteration := m.Iterations()
	if !s.due(m) {
		return false, nil
	}
	monitor.LimitPolish(m, float64(iteration))
	s.nextOffer = iteration + offerGap + iteration/offerDivisor
	if monitor.Polishes(m) {
		s.nextOffer = iteration + polishGap + iteration/polishDivisor
	}
	if m.Offer(current.point()) {
		return true, nil
	}
	if m.Distance() < progressRatio*s.best || s.bestAt == 0 {
		s.best, s.bestAt, s.innerAccuracy = m.Distance(), iteration, 1
		return false, nil
	}
	if iteration > stallFactor*s.bestAt+idleIterations {
		return false, verdict.ErrStalled
	}
	s.innerAccuracy = max(s.innerAccuracy/innerTightening, finestInnerAccuracy)
	return false, m.Refute(current.rays())
}

// rays returns how the point and the duals have moved since the last restart, which tends to a ray
// if there is no optimum.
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
