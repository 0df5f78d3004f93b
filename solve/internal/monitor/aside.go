package monitor

import (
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
