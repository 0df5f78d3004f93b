package monitor

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
)

// record holds the best points seen. With a certifier the primal and the dual are kept each on its
// own merit, in the bracket; without one they are judged as a pair.
type record struct {
	x, y    []float64
	bracket verdict.Bracket
	measure
}

func (m *Monitor) emptyRecord() record {
	inf := math.Inf(1)
	return record{bracket: verdict.NewBracket(m.Tolerance), measure: measure{objective: inf, bound: -inf, primal: inf, gap: 1}}
}

// certified reports a problem whose points come with a true objective and a true bound.
func (m *Monitor) certified() bool { return m.Problem.Certifier != nil || m.Problem.Recourse != nil }

// feasibleEnough is the error below which a point shows that a problem is not infeasible. It is the
// square root of the machine's precision, as is usual for a feasibility tolerance.
const feasibleEnough = 1e-8

func (m *Monitor) consider(r *record, x, y []float64) {
	certifier := m.Problem.Certifier
	if certifier == nil {
		m.considerPair(r, x, y)
		return
	}
	objective := math.Inf(1)
	// A NaN would slip through a certifier's comparisons.
	if x != nil && !math.IsNaN(kernel.Dot(x, x)) {
		objective = certifier.Primal(x)
	}
	// A stated model's bound takes a linear system, which is wasted until some point meets the constraints.
	if y != nil && m.declared.Statement != nil && r == &m.offered && math.IsInf(min(objective, r.objective), 1) {
		m.unproved = append(m.unproved[:0], y...)
	} else if y != nil && r.bracket.Raise(certifier.Dual(y)) {
		r.y = append(r.y[:0], y...)
	}
	if x != nil && r.bracket.Lower(objective) {
		r.x = append(r.x[:0], x...)
	}
	r.followBracket()
}

func (m *Monitor) considerPair(r *record, x, y []float64) {
	if m.conditions == nil {
		m.conditions = newConditions(m.Problem)
	}
	got := m.conditions.measure(m.Team, x, y, m.provedBound)
	if mended := m.conditions.mended(x, got, m.Tolerance); mended != nil {
		if better := m.conditions.measure(m.Team, mended, y, m.provedBound); better.worst() < got.worst() {
			x, got = mended, better
		}
	}
	if r == &m.offered && got.primal <= min(m.Tolerance, feasibleEnough) {
		m.feasible = true
	}
	if got.worst() <= r.worst() {
		r.x, r.y, r.measure = append(r.x[:0], x...), append(r.y[:0], y...), got
	}
}

func (r *record) followBracket() {
	r.objective, r.bound, r.gap, r.primal = r.bracket.Objective(), r.bracket.Bound(), r.bracket.Gap(), 0
}

// better returns the best of two records.
func (m *Monitor) better(a, b record) record {
	if !m.certified() {
		if b.worst() < a.worst() || a.x == nil {
			return b
		}
		return a
	}
	if (b.bound > a.bound || a.y == nil) && a.bracket.Raise(b.bound) {
		a.y = b.y
	}
	if b.objective < a.objective && a.bracket.Lower(b.objective) || a.x == nil {
		a.x, a.violation = b.x, b.violation
	}
	a.followBracket()
	return a
}
