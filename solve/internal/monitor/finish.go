package monitor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sparselp/sparselp/internal/structure/seal"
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
		if m.unproved != nil && best.y == nil {
			m.consider(&origin, nil, m.unproved)
		}
		best = m.better(best, origin)
	}
	status := verdict.Status(best.worst() <= m.Tolerance && m.descent == nil, ending)
	m.project(&best)
	if e, ok := m.Problem.Certifier.(Evaluator); ok {
		best.objective, best.violation = e.Evaluate(best.x)
	}
	solution := m.solution(status, best)
	solution.Reason = verdict.Reason(status, ending)
	return solution, m.checkCertifier(best)
}

// agreement is the share of its terms by which a certifier's objective may differ from the problem's.
// It is far above rounding, and far below any change that a user would make.
const agreement = 1e-7

// checkCertifier refuses the result of a certifier from elsewhere that speaks of another objective.
func (m *Monitor) checkCertifier(r record) error {
	p := m.Problem
	if _, sealed := p.Certifier.(seal.Sealed); sealed || p.Certifier == nil || math.IsInf(r.objective, 0) {
		return nil
	}
	objective, terms := p.Objective(r.x), math.Abs(p.Offset)
	for j, v := range r.x {
		cost, l1 := p.Costs(j)
		terms += (math.Abs(cost) + l1) * math.Abs(v)
	}
	if math.Abs(objective-r.objective) > agreement*terms {
		return fmt.Errorf("solve: the certifier gives the objective %v where the problem has %v, so it was made for another problem; set Certifier to nil after changing any other field", r.objective, objective)
	}
	return nil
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
		Iterations: m.iterations, InnerIterations: m.InnerIterations, Structure: m.structure, Strict: r.strict || m.certified(),
	}
	if !m.certified() && !math.IsInf(r.objective, 0) {
		s.Gap = math.Abs(r.objective-r.bound) / (1 + math.Abs(r.objective))
		// Two objectives that agree say nothing while a row or a column is broken.
		if r.worst() > m.Tolerance {
			s.Gap = max(s.Gap, min(1, r.worst()))
		}
	}
	return s
}
