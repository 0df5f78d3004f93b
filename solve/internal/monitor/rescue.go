package monitor

import (
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/verdict"
)

// OfferWithBound is Offer with a bound that was proved from y before it was rounded to float64.
func OfferWithBound(m *Monitor, x, y []float64, bound float64) bool {
	if !m.certified() {
		m.provedBound = max(m.provedBound, bound)
		return m.Offer(x, y)
	}
	if m.offered.bracket.Raise(bound) {
		m.offered.y = append(m.offered.y[:0], y...)
	}
	return m.Offer(x, nil)
}

// startError is the relative error from which a point is no better a start than the origin. Iterates
// that have run off along a ray are far beyond it.
const startError = 0.5

// BestPoint returns a copy of the best point that was offered, or nil if none is near enough to start from.
func BestPoint(m *Monitor) []float64 {
	r := &m.offered
	near := r.worst() <= startError
	if m.certified() && r.x != nil {
		// A point that misses its rows by a hair has no objective, and is a good start all the same.
		near = !math.IsInf(r.objective, 0) || math.Abs(verdict.Gap(m.Problem.Objective(r.x), r.bound)) <= startError
	}
	if !near {
		return nil
	}
	return slices.Clone(r.x)
}

const (
	// sureRay is the error of a ray that rounding alone accounts for.
	sureRay = 1e-14
	// sureFeasible is a violation, relative to its row, that a method leaves on a feasible problem
	// without being asked. A larger one may be there since the problem is not feasible.
	sureFeasible = 1e-13
)

// Lenient is a certifier that takes points a little outside the constraints.
type Lenient interface {
	// LetsOff reports whether a point is outside by more than rounding.
	LetsOff(x []float64) bool
}

// InDoubt reports a verdict that holds by its definition, but that more digits might overturn: a ray
// that is not exact, or an optimum that uses the tolerance on its rows.
func InDoubt(m *Monitor) bool {
	if m.farkas != nil || m.descent != nil {
		return m.rayError > sureRay
	}
	if lenient, ok := m.Problem.Certifier.(Lenient); ok {
		return m.Solved() && lenient.LetsOff(m.offered.x)
	}
	return m.Solved() && m.offered.primal > sureFeasible
}

// Reconsider runs an exact method on a verdict in doubt, which stands unless that method finds another.
func Reconsider(m *Monitor, run func() error) {
	farkas, descent := m.farkas, m.descent
	m.farkas, m.descent = nil, nil
	if err := run(); err != nil && !errors.Is(err, ErrRefuted) {
		m.farkas, m.descent = farkas, descent
	}
}

// Within runs a method for at most so many iterations, after which it counts as stalled.
func Within(m *Monitor, iterations int, run func() error) error {
	limit, own := m.config.MaxIterations, m.iterations+iterations
	if limit > 0 && limit <= own {
		return run()
	}
	m.config.MaxIterations = own
	err := run()
	m.config.MaxIterations = limit
	if errors.Is(err, verdict.ErrIterationLimit) {
		return verdict.ErrStalled
	}
	return err
}
