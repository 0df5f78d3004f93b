package monitor

import (
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/lp"
)

// NeedsFeasiblePoint reports that a ray of descent was found, but nothing yet to start it from.
// The problem is then unbounded if it is feasible at all.
func (m *Monitor) NeedsFeasiblePoint() bool {
	return m.descent != nil && m.farkas == nil && !m.feasible
}

// Aside runs a method on a helper problem, under this solve's limits and as part of its count.
func (m *Monitor) Aside(problem *lp.Problem, tolerance float64, run func(*Monitor) error) (*lp.Solution, error) {
	config := m.Config
	config.Problem, config.Tolerance, config.Start, config.Report, config.Verbose = problem, tolerance, nil, nil, false
	aside := New(config)
	aside.iterations = m.iterations
	ending := run(aside)
	m.iterations, m.InnerIterations = aside.iterations, m.InnerIterations+aside.InnerIterations
	solution, err := aside.Finish(ending)
	if err == nil && (solution.Status == lp.Limit || solution.Status == lp.Interrupted) {
		err = ending
	}
	return solution, err
}

// FindFeasiblePoint settles NeedsFeasiblePoint by running a method on the constraints alone.
func (m *Monitor) FindFeasiblePoint(run func(*Monitor) error) error {
	constraints := *m.Problem
	constraints.Cost, constraints.L1, constraints.Offset, constraints.Certifier = nil, nil, 0, nil
	solution, err := m.Aside(&constraints, feasibleEnough, run)
	switch {
	case err != nil:
		return err
	case solution.Status == lp.Optimal:
		m.feasible = true
	case solution.Status == lp.Infeasible:
		m.farkas = solution.Y
	}
	return ErrRefuted
}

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
