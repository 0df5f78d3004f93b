// Package simplex is the parametric self-dual simplex method with a small dense basis.
//
// It starts with every row so loose, and every variable so dear, that doing nothing is optimal, and
// follows the optimum as both are brought to their true values. Only the square of the matrix
// between the binding rows and the variables in use is inverted.
package simplex

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/internal/parametric"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Method is the simplex method. It ends at an exact vertex, and suits dense problems whose optimum
// has few binding rows. It refuses to go on once there are 2,000 of those.
type Method struct{}

// String returns the method's name.
func (Method) String() string { return "simplex" }

// Run is called by solve.Solve.
func (Method) Run(ctx context.Context, m *monitor.Monitor) error {
	v, err := newView(m.Problem)
	if err != nil {
		return err
	}
	s := v.solver(m.Seed)
	point := func() (x, y []float64) {
		x, y = make([]float64, len(v.variables)), make([]float64, len(v.duals))
		s.Variables.Each(s.T, func(j int, value float64) { x[j] = value })
		s.Duals.Each(s.T, func(i int, value float64) { y[i] = value })
		return v.restore(x, y)
	}
	for arrived := false; !arrived && err == nil; {
		if err = m.Next(ctx); err == nil {
			arrived, err = s.Step(0)
		}
		if err == nil && s.Settle() == nil {
			m.Glimpse(point)
		}
	}
	if errors.Is(err, parametric.ErrInfeasible) || errors.Is(err, parametric.ErrUnbounded) {
		x, y := make([]float64, len(v.variables)), make([]float64, len(v.duals))
		if errors.Is(err, parametric.ErrInfeasible) {
			s.Duals.EachOfRay(func(i int, value float64) { y[i] = value })
		} else {
			s.Variables.EachOfRay(func(j int, value float64) { x[j] = value })
		}
		if err = m.Refute(v.restoreRays(x, y)); err != nil {
			return err
		}
	}
	// A vertex needs no finishing.
	m.Effort = 0
	if s.Settle() == nil && s.T < 1e300 {
		m.Offer(point())
	}
	if errors.Is(err, parametric.ErrStuck) {
		return monitor.ErrStalled
	}
	return err
}
