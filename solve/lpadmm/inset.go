package lpadmm

import (
	"math"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// insetCost is the share of the gap tolerance that the inset may cost the objective, to first order.
// Under half leaves most of it to the iteration. deepestInset is a round cap on the inset, as a
// share of leeway.
const insetCost, deepestInset = 0.4, 0.1

// inset tightens the inequalities of a problem that is solved without presolve. The iterates
// approach a constraint from outside, and polishing accepts only feasible points, so the method aims
// a little inside.
func (s *solver) inset() {
	p := s.monitor.Problem
	if !monitor.Polishes(s.monitor) || s.form != nil || s.rows.sides != nil {
		return
	}
	x, y := s.point()
	sensitivity := 0.0
	for i, dual := range y {
		sensitivity += math.Abs(dual) * leeway(p.RowBounds(i))
	}
	share := min(deepestInset, insetCost*s.monitor.Tolerance*math.Abs(p.Objective(x))/sensitivity)
	if math.IsNaN(share) {
		return
	}
	for i := range y {
		lower, upper := p.RowBounds(i)
		margin := share * leeway(lower, upper)
		s.rows.funcs[i] = piecewise.Row(lower+margin, upper-margin)
	}
}

// leeway is half a row's range, or the size of its one bound.
func leeway(lower, upper float64) float64 {
	switch {
	case math.IsInf(lower, 0) && math.IsInf(upper, 0):
		return 0
	case math.IsInf(lower, 0) || math.IsInf(upper, 0):
		return min(math.Abs(lower), math.Abs(upper))
	}
	return (upper - lower) / 2
}
