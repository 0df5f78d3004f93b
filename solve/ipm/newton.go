package ipm

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/mehrotra"
)

// direction is a Newton direction with the longest steps that keep s and z non-negative.
type direction struct {
	point
	primalStep, dualStep float64
	// mu is the average complementarity after those steps.
	mu float64
}

const (
	// leastCurvature is the primal regularisation: a proximal term that keeps θ finite. It is a round
	// value, far below the scaled data and well above rounding.
	leastCurvature = 1e-12
	// freeBoundDistance, times 1 + |x|, is how far away a free variable's imaginary bound lies. On the
	// central path a bound at distance d adds the curvature μ/d².
	freeBoundDistance = 10
	// maxFreeMu caps that μ, so that a large early one does not pin the free variables.
	maxFreeMu = 1e-2
)

func (g *general) pairs(d *direction) mehrotra.Pairs {
	return mehrotra.Pairs{Slack: g.at.s, Dual: g.at.z, DSlack: d.s, DDual: d.z}
}

// measure sets μ and the primal, dual and bound residuals.
func (g *general) measure() {
	cols, team := g.system.byRow.Cols, g.monitor.Team
	g.mu = kernel.Dot(g.at.s, g.at.z) / float64(max(1, len(g.bounds)))
	g.totals(g.move, g.at.x)
	g.system.byRow.Mul(team, g.residual.y, g.move[:cols], 1)
	for i, side := range g.sides {
		g.residual.y[i] = side + g.move[cols+i] - g.residual.y[i]
	}
	g.system.byColumn.Mul(team, g.activity[:cols], g.at.y, 1)
	kernel.Scale(g.activity[cols:], -1, g.at.y)
	for v, variable := range g.variables {
		g.residual.x[v] = variable.cost - variable.coefficient*g.activity[variable.owner]
		for p := variable.first; p < variable.last; p++ {
			g.residual.x[v] -= g.bounds[p].sign * g.at.z[p]
			g.residual.s[p] = g.bounds[p].sign*(g.at.x[v]-g.bounds[p].at) - g.at.s[p]
		}
	}
}

// linearise sets Θ at the current point and factors the Newton system.
func (g *general) linearise(ctx context.Context) error {
	clear(g.system.theta)
	for v, variable := range g.variables {
		curvature := leastCurvature
		for p := variable.first; p < variable.last; p++ {
			curvature += g.at.z[p] / g.at.s[p]
		}
		if variable.first == variable.last {
			// A free variable has no barrier term, so it gets that of a distant bound.
			distance := freeBoundDistance * (1 + math.Abs(g.at.x[v]))
			curvature += min(g.mu, maxFreeMu) / (distance * distance)
		}
		g.theta[v] = 1 / curvature
		g.system.theta[variable.owner] += variable.coefficient * variable.coefficient * g.theta[v]
	}
	return g.system.update(ctx)
}

// solveNewton sets d to the direction that removes the residuals and has z·ds + s·dz = target.
func (g *general) solveNewton(ctx context.Context, d *direction) error {
	at := &g.at
	for v, variable := range g.variables {
		rhs := -g.residual.x[v]
		for p := variable.first; p < variable.last; p++ {
			rhs += g.bounds[p].sign * (g.target[p] - at.z[p]*g.residual.s[p]) / at.s[p]
		}
		d.x[v] = g.theta[v] * rhs
	}
	g.totals(g.move, d.x)
	copy(g.baseMove, g.move)
	if err := g.system.solve(ctx, g.move, g.activity, d.y, g.residual.y); err != nil {
		return err
	}
	for v, variable := range g.variables {
		g.recover(d, v, variable)
	}
	pairs := g.pairs(d)
	d.primalStep, d.dualStep = pairs.LongestSteps(1)
	d.mu = max(0, g.mu+pairs.GapChange(d.primalStep, d.dualStep)/float64(max(1, len(d.s))))
	if math.IsNaN(d.mu+kernel.Dot(d.x, d.x)) || math.IsInf(d.mu, 0) {
		return verdict.ErrStalled
	}
	return nil
}

// recover back-substitutes: it gives variable v its share of its owner's step, and sets ds and dz of
// its bounds.
func (g *general) recover(d *direction, v int, variable variable) {
	owner, at := variable.owner, &g.at
	if share := variable.coefficient * variable.coefficient * g.theta[v] / g.system.theta[owner]; share == 1 {
		d.x[v] = g.move[owner] / variable.coefficient
	} else {
		d.x[v] += share * (g.move[owner] - g.baseMove[owner]) / variable.coefficient
	}
	// An inexact solve's dual residual goes to the complementarity equations, where it does least harm.
	mismatch := g.residual.x[v] - variable.coefficient*g.activity[owner] + leastCurvature*d.x[v]
	for p := variable.first; p < variable.last; p++ {
		d.s[p] = g.bounds[p].sign*d.x[v] + g.residual.s[p]
		d.z[p] = (g.target[p] - at.z[p]*d.s[p]) / at.s[p]
		mismatch -= g.bounds[p].sign * d.z[p]
	}
	for p := variable.first; p < variable.last && g.absorbs; p++ {
		d.z[p] += g.bounds[p].sign * mismatch * g.theta[v] * at.z[p] / at.s[p]
	}
}
