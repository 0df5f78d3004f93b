package ipm

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

const (
	// maxIterations is far beyond what a solve that is still converging needs.
	maxIterations = 1000
	// idleIterations is how many may pass without a better point or smaller residuals.
	idleIterations = 30
)

// general is the method on any problem.
type general struct {
	layout
	monitor *monitor.Monitor
	form    *standard.Form
	system  *system
	rule    stepRule
	// correctors is the number of centrality correctors, and absorbs says that solves may be inexact.
	correctors int
	absorbs    bool

	at point
	mu float64
	// residual holds those of the dual equations in x, of the rows in y, and of the bounds in s.
	residual   point
	theta      []float64
	target     []float64
	directions [2]direction
	// These have an entry per owner.
	move, baseMove, activity []float64
}

func newGeneral(m *monitor.Monitor, method variant) (*general, error) {
	form, err := standard.New(m.Problem)
	if err != nil {
		return nil, err
	}
	g := &general{monitor: m, form: form, absorbs: method.sketches()}
	if g.layout, err = newLayout(form); err != nil {
		return nil, err
	}
	if g.system, err = newSystem(m, &g.layout, method); err != nil {
		return nil, err
	}
	g.at, g.residual, g.directions[0].point, g.directions[1].point = g.newPoint(), g.newPoint(), g.newPoint(), g.newPoint()
	g.theta, g.target = make([]float64, len(g.variables)), make([]float64, len(g.bounds))
	owners := len(g.system.theta)
	g.move, g.baseMove, g.activity = make([]float64, owners), make([]float64, owners), make([]float64, owners)
	g.rule = predictorCorrector{g}
	if method.LongStep {
		g.rule = longStep{g}
	}
	if method.Linear == Cholesky {
		g.correctors = min(4, 1+g.system.solvesPerFactor/2)
	}
	return g, nil
}

func (v variant) runGeneral(ctx context.Context, m *monitor.Monitor) error {
	g, err := newGeneral(m, v)
	if err != nil {
		return err
	}
	if err = g.start(ctx); err == nil {
		err = g.run(ctx)
	}
	if errors.Is(err, factor.ErrNotFinite) {
		err = verdict.ErrStalled
	}
	if err != nil && !errors.Is(err, monitor.ErrRefuted) && m.Offer(g.point()) {
		return nil
	}
	return err
}

func (g *general) run(ctx context.Context) error {
	var patience verdict.Patience
	for range maxIterations {
		if err := g.monitor.Next(ctx); err != nil {
			return err
		}
		g.measure()
		if patience.Observe(g.distance(), 0.9); patience.Idle > idleIterations {
			break
		}
		if err := g.linearise(ctx); err != nil {
			return err
		}
		if done, err := g.rule.predict(ctx); done || err != nil {
			return err
		}
		d, err := g.rule.correct(ctx)
		if err != nil {
			return err
		}
		if err := g.refute(d, patience.Idle); err != nil {
			return err
		}
		g.advance(d)
		// Without bounds there is no path to follow, and the step is the answer.
		if len(g.bounds) == 0 && g.monitor.Offer(g.point()) {
			return nil
		}
		g.monitor.Glimpse(g.point)
	}
	return verdict.ErrStalled
}

// distance falls to zero if there is an optimum, whichever of its parts is slowest.
func (g *general) distance() float64 {
	return floats.Norm(g.residual.x, 1) + floats.Norm(g.residual.y, 1) + floats.Norm(g.residual.s, 1) + g.mu*float64(len(g.bounds))
}

func (g *general) advance(d *direction) {
	kernel.Axpy(g.at.x, d.primalStep, d.x)
	kernel.Axpy(g.at.y, d.dualStep, d.y)
	g.pairs(d).Advance(d.primalStep, d.dualStep)
}

// refute looks for a ray once progress has slowed. Without an optimum, the directions and the
// iterates both run off along one.
func (g *general) refute(d *direction, idle int) error {
	if idle == 0 {
		return nil
	}
	for _, p := range []*point{&d.point, &g.at} {
		if err := g.monitor.Refute(g.form.RestoreRays(g.columns(p.x), p.y)); err != nil {
			return err
		}
	}
	return nil
}

// columns returns the problem's variables for the given values of the method's own.
func (g *general) columns(values []float64) []float64 {
	x := make([]float64, len(g.form.Columns))
	for v, variable := range g.variables {
		if variable.column >= 0 {
			x[variable.column] += variable.sign * values[v]
		}
	}
	return x
}

func (g *general) point() (x, y []float64) { return g.form.Restore(g.columns(g.at.x), g.at.y) }
