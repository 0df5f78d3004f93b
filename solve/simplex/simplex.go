package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/ddsimplex"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/parametric"
)

// Method is the simplex method. It ends at an exact vertex, and suits dense problems whose optimum
// has few active rows. It gives up once there are 2,000 of those. Where rounding stops it, it goes
// on in extended precision.
type Method struct{}

// String returns the method's name.
func (Method) String() string { return "simplex" }

// Run is called by solve.Solve.
func (Method) Run(ctx context.Context, m *monitor.Monitor) error {
	v, err := newView(ctx, m.Problem)
	if err != nil {
		return err
	}
	p := path{v, v.solver(m.Seed), m}
	err = p.follow(ctx)
	if errors.Is(err, parametric.ErrInfeasible) || errors.Is(err, parametric.ErrUnbounded) {
		if refuted := m.Refute(p.rays(err)); refuted != nil {
			return refuted
		}
		err = verdict.ErrStalled
	}
	p.offer()
	if !m.Solved() && (err == nil || errors.Is(err, parametric.ErrStuck) || errors.Is(err, verdict.ErrStalled)) {
		return ddsimplex.Finish(ctx, m)
	}
	if errors.Is(err, parametric.ErrStuck) {
		return nil
	}
	return err
}

// path is one run of the method.
type path struct {
	*view
	pivots  *parametric.Solver
	monitor *monitor.Monitor
}

func (p path) follow(ctx context.Context) error {
	for {
		if err := p.monitor.Next(ctx); err != nil {
			return err
		}
		if arrived, err := p.pivots.Step(0); arrived || err != nil {
			return err
		}
		if p.pivots.Settle() == nil {
			p.monitor.Glimpse(p.point)
		}
	}
}

func (p path) offer() {
	// Before the first step the parameter is infinite, and there is no point.
	if p.pivots.Settle() == nil && !math.IsInf(p.pivots.T, 0) {
		// A vertex needs no polishing.
		monitor.LimitPolish(p.monitor, 0)
		p.monitor.Offer(p.point())
	}
}

func (p path) point() (x, y []float64) {
	x, y = make([]float64, len(p.variables)), make([]float64, len(p.duals))
	p.pivots.Variables.Each(p.pivots.T, func(j int, value float64) { x[j] = value })
	p.pivots.Duals.Each(p.pivots.T, func(i int, value float64) { y[i] = value })
	return p.restore(x, y)
}

// rays returns the certificate of infeasibility (y) or of unboundedness (x), and zeros for the other.
func (p path) rays(ending error) (x, y []float64) {
	x, y = make([]float64, len(p.variables)), make([]float64, len(p.duals))
	if errors.Is(ending, parametric.ErrInfeasible) {
		p.pivots.Duals.EachOfRay(func(i int, value float64) { y[i] = value })
	} else {
		p.pivots.Variables.EachOfRay(func(j int, value float64) { x[j] = value })
	}
	return p.restoreRays(x, y)
}
