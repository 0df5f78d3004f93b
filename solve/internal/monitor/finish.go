package monitor

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
)

// Evaluator is a certifier that can also measure a point that it has turned down.
type Evaluator interface {
	Evaluate(x []float64) (objective, violation float64)
}

// Finish turns the way in which a method ended into a solution. An error other than a reason to
// stop is passed on.
func Finish(m *Monitor, ending error) (*lp.Solution, error) {
	best := m.offered
	switch ending = cmp.Or(m.misuse, ending); {
	case errors.Is(ending, context.Canceled) || errors.Is(ending, context.DeadlineExceeded):
		best = m.better(best, m.glimpsed)
	case ending != nil && !errors.Is(ending, verdict.ErrIterationLimit) && !errors.Is(ending, verdict.ErrStalled) && !errors.Is(ending, ErrRefuted):
		return nil, ending
	}
	if refuted := m.refuted(); refuted != nil {
		return refuted, nil
	}
	rows, cols := m.Problem.A.Dims()
	if best.worst() > m.Tolerance && (m.Problem.Certifier != nil || best.x == nil) {
		// The origin, once repaired, can beat a point from the first few iterations.
		origin := m.emptyRecord()
		m.consider(&origin, make([]float64, cols), make([]float64, rows))
		best = m.better(best, origin)
	}
	status := verdict.Status(best.worst() <= m.Tolerance && m.descent == nil, ending)
	m.project(&best)
	if e, ok := m.Problem.Certifier.(Evaluator); ok {
		best.objective, best.violation = e.Evaluate(best.x)
	}
	return m.solution(status, best), nil
}

// refuted returns the solution of a problem that is proved to have no optimum, and otherwise nil.
func (m *Monitor) refuted() *lp.Solution {
	rows, cols := m.Problem.A.Dims()
	switch inf := math.Inf(1); {
	case m.farkas != nil || BoundsCross(m.Problem):
		y := make([]float64, rows)
		copy(y, m.farkas)
		return m.solution(lp.Infeasible, record{x: make([]float64, cols), y: y, measure: measure{objective: inf, bound: inf}})
	case m.descent != nil && m.feasible:
		return m.solution(lp.Unbounded, record{x: m.descent, y: make([]float64, rows), measure: measure{objective: -inf, bound: -inf}})
	}
	return nil
}

func (m *Monitor) solution(status lp.Status, r record) *lp.Solution {
	solution := &lp.Solution{Summary: m.summary(r), X: r.x, Y: r.y}
	solution.Status = status
	return solution
}

func (m *Monitor) summary(r record) lp.Summary {
	s := lp.Summary{
		Solver: m.Solver, Objective: r.objective, Bound: r.bound, Gap: r.gap, Violation: r.violation,
		Iterations: m.iterations, InnerIterations: m.InnerIterations,
	}
	if !m.certified() && !math.IsInf(r.objective, 0) {
		s.Gap = math.Abs(r.objective-r.bound) / (1 + math.Abs(r.objective))
	}
	return s
}
