package monitor

import (
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/lp"
)

// Finish turns the way in which a method ended into a solution. An error other than a reason to
// stop is passed on.
func (m *Monitor) Finish(ending error) (*lp.Solution, error) {
	status, best := lp.Stalled, m.offered
	switch {
	case errors.Is(ending, context.Canceled):
		status, best = lp.Interrupted, m.better(best, m.glimpsed)
	case errors.Is(ending, context.DeadlineExceeded):
		status, best = lp.Limit, m.better(best, m.glimpsed)
	case errors.Is(ending, ErrIterationLimit):
		status = lp.Limit
	case ending != nil && !errors.Is(ending, ErrStalled) && !errors.Is(ending, ErrRefuted):
		return nil, ending
	}
	rows, cols := m.Problem.A.Dims()
	switch inf := math.Inf(1); {
	case m.farkas != nil || BoundsCross(m.Problem):
		return m.solution(lp.Infeasible, record{x: make([]float64, cols), y: append(m.farkas, make([]float64, rows-len(m.farkas))...), measure: measure{objective: inf, bound: inf}}), nil
	case m.descent != nil && m.feasible:
		return m.solution(lp.Unbounded, record{x: m.descent, y: make([]float64, rows), measure: measure{objective: -inf, bound: -inf}}), nil
	}
	if best.worst() > m.Tolerance && (m.Problem.Certifier != nil || best.x == nil) {
		// The origin, once repaired, can beat a point from the first few iterations.
		origin := emptyRecord()
		m.consider(&origin, make([]float64, cols), make([]float64, rows))
		best = m.better(best, origin)
	}
	if best.worst() <= m.Tolerance && m.descent == nil {
		status = lp.Optimal
	}
	return m.solution(status, best), nil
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
	if m.Problem.Certifier == nil && !math.IsInf(r.objective, 0) {
		s.Gap = math.Abs(r.objective-r.bound) / (1 + math.Abs(r.objective))
	}
	return s
}
