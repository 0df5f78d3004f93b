package monitor

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/stop"
)

// record holds the best points seen. With a certifier the primal and the dual are kept each on its
// own merit; without one they are judged as a pair.
type record struct {
	x, y []float64
	measure
}

func emptyRecord() record {
	inf := math.Inf(1)
	return record{measure: measure{objective: inf, bound: -inf, primal: inf, gap: 1}}
}

func (m *Monitor) consider(r *record, x, y []float64) {
	certifier := m.Problem.Certifier
	if certifier == nil {
		if m.conditions == nil {
			m.conditions = newConditions(m.Problem)
		}
		got := m.conditions.measure(x, y)
		if r == &m.offered && got.primal <= min(m.Tolerance, feasibleEnough) {
			m.feasible = true
		}
		if got.worst() <= r.worst() {
			*r = record{append(r.x[:0], x...), append(r.y[:0], y...), got}
		}
		return
	}
	if y != nil {
		if bound := certifier.Dual(y); bound >= r.bound {
			r.y, r.bound = append(r.y[:0], y...), bound
		}
	}
	if stop.Undercuts(r.objective, r.bound, m.Tolerance) {
		r.objective = math.Inf(1)
	}
	// A NaN would slip through a certifier's comparisons.
	if x != nil && !math.IsNaN(kernel.Dot(x, x)) {
		if objective := certifier.Primal(x); objective <= r.objective && !stop.Undercuts(objective, r.bound, m.Tolerance) {
			r.x, r.objective = append(r.x[:0], x...), objective
		}
	}
	r.certified()
}

// feasibleEnough is the error below which a point shows that a problem is not infeasible.
const feasibleEnough = 1e-8

func (r *record) certified() {
	// A tight bound can lie above the objective, within the tolerance, and lowering a bound is safe.
	r.bound = min(r.bound, r.objective)
	r.primal, r.gap = 0, stop.Gap(r.objective, r.bound)
}

// better returns the best of two records.
func (m *Monitor) better(a, b record) record {
	if m.Problem.Certifier == nil {
		if b.worst() < a.worst() || a.x == nil {
			return b
		}
		return a
	}
	if b.objective < a.objective || a.x == nil {
		a.x, a.objective = b.x, b.objective
	}
	if b.bound > a.bound || a.y == nil {
		a.y, a.bound = b.y, b.bound
	}
	if stop.Undercuts(a.objective, a.bound, m.Tolerance) {
		a.objective = math.Inf(1)
	}
	a.certified()
	return a
}
