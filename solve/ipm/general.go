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
	// maxIterations is a round safeguard, far beyond what a converging solve needs.
	maxIterations = 1000
	// idleIterations is how many may pass before distance falls to progressRatio of its best value.
	// Both are lenient, since a stall ends the solve.
	idleIterations, progressRatio = 30, 0.9
	// maxCorrectors caps the centrality correctors, each of which costs a solve and gains less than
	// the last.
	maxCorrectors = 4
)

// general is the state of the method on a problem with no special structure.
type general struct {
	layout
	monitor *monitor.Monitor
	form    *standard.Form
	system  *system
	rule    stepRule
	// correctors is the most centrality correctors that an iteration may try.
	correctors int
	// absorbs says that an inexact solve's error is moved into the complementarity equations.
	absorbs bool

	// late counts the iterations whose affine point was within the tolerance.
	late int

	at point
	mu float64
	// residual holds the dual residuals in x, those of the rows in y, and those of the bounds in s.
	residual point
	// theta is the diagonal of the scaling matrix Θ, by variable.
	theta []float64
	// target is the right-hand side of the complementarity equations, by bound.
	target     []float64
	directions [2]direction
	// move, baseMove and activity have an entry per owner: its step, that step at dy = 0, and its
	// dual activity.
	move, baseMove, activity []float64
}

func newGeneral(ctx context.Context, m *monitor.Monitor, method variant) (*general, error) {
	form, err := standard.New(ctx, m.Problem)
	if err != nil {
		return nil, err
	}
	g := &general{monitor: m, form: form, absorbs: method.sketches()}
	if g.layout, err = newLayout(form); err != nil {
		return nil, err
	}
	if g.system, err = newSystem(ctx, m, &g.layout, method); err != nil {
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
		g.correctors = min(maxCorrectors, 1+g.system.solvesPerFactor/2)
	}
	return g, nil
}

func (v variant) runGeneral(ctx context.Context, m *monitor.Monitor) error {
	g, err := newGeneral(ctx, m, v)
	if err != nil {
		return err
	}
	err = g.start(ctx)
	if err == nil {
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
		patience.Observe(g.distance(), progressRatio)
		if patience.Idle > idleIterations {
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
		// Without bounds there is no central path, and the step is the answer.
		if len(g.bounds) == 0 && g.monitor.Offer(g.point()) {
			return nil
		}
		g.monitor.Glimpse(g.point)
	}
	return verdict.ErrStalled
}

// distance is the merit function: the residuals plus the complementarity gap. It falls to zero only
// if there is an optimum.
func (g *general) distance() float64 {
	return floats.Norm(g.residual.x, 1) + floats.Norm(g.residual.y, 1) + floats.Norm(g.residual.s, 1) + g.mu*float64(len(g.bounds))
}

func (g *general) advance(d *direction) {
	kernel.Axpy(g.at.x, d.primalStep, d.x)
	kernel.Axpy(g.at.y, d.dualStep, d.y)
	g.pairs(d).Advance(d.primalStep, d.dualStep)
}

// refute looks for a ray once progress has slowed. Without an optimum, the directions and the
// iterates both diverge along one.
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

// columns returns the prepared problem's x, by joining the halves of each split column.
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
