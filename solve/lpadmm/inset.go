package lpadmm

import (
	"math"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// The iterates reach an inequality from outside, and a finisher accepts none until it is there. So
// the method aims a little inside, by as much as costs the objective insetCost of the tolerance.
const insetCost, deepestInset = 0.4, 0.1

// inset narrows the inequalities of a problem that is solved as it stands.
func (s *solver) inset() {
	p := s.monitor.Problem
	if !monitor.Polishes(s.monitor) || s.form != nil || s.rows.sides != nil {
		return
	}
	x, y := s.point()
	worth := 0.0
	for i, dual := range y {
		worth += math.Abs(dual) * leeway(p.RowBounds(i))
	}
	share := min(deepestInset, insetCost*s.monitor.Tolerance*math.Abs(p.Objective(x))/worth)
	if math.IsNaN(share) {
		return
	}
	for i := range y {
		lower, upper := p.RowBounds(i)
		by := share * leeway(lower, upper)
		s.rows.funcs[i] = piecewise.Row(lower+by, upper-by)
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
