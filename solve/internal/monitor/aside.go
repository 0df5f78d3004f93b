package monitor

import (
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
)

// NeedsFeasiblePoint reports that a ray of descent was found, but nothing yet to start it from.
// The problem is then unbounded if it is feasible at all.
func NeedsFeasiblePoint(m *Monitor) bool {
	return m.descent != nil && m.farkas == nil && !m.feasible
}

// Aside runs a method on a helper problem, under this solve's limits and as part of its count.
func Aside(m *Monitor, problem *lp.Problem, tolerance float64, run func(*Monitor) error) (*lp.Solution, error) {
	config := m.config
	config.Report, config.Verbose = nil, false
	aside := New(Task{Problem: problem, Tolerance: tolerance, Team: m.Team, Seed: m.Seed}, config)
	aside.iterations = m.iterations
	ending := run(aside)
	m.iterations, m.InnerIterations = aside.iterations, m.InnerIterations+aside.InnerIterations
	solution, err := Finish(aside, ending)
	if err == nil && verdict.Stopped(solution.Status) {
		err = ending
	}
	return solution, err
}

// FindFeasiblePoint settles NeedsFeasiblePoint by running a method on the constraints alone.
func FindFeasiblePoint(m *Monitor, run func(*Monitor) error) error {
	constraints := *m.Problem
	constraints.Cost, constraints.L1, constraints.Offset, constraints.Certifier, constraints.Polish = nil, nil, 0, nil, false
	solution, err := Aside(m, &constraints, feasibleEnough, run)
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
