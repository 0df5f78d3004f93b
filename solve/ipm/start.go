package ipm

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// start sets Mehrotra's starting point: the least-squares solutions of the primal and the dual
// equations, shifted into the interior.
func (g *general) start(ctx context.Context) error {
	at := &g.at
	for v, variable := range g.variables {
		g.system.theta[variable.owner] += variable.coefficient * variable.coefficient
		for _, b := range g.bounds[variable.first:variable.last] {
			at.x[v] += b.sign * max(0, b.sign*(b.at-at.x[v]))
		}
	}
	if err := g.system.update(ctx); err != nil {
		return err
	}
	g.measure()
	clear(g.move)
	if err := g.system.solve(ctx, g.move, g.activity, g.directions[0].y, g.residual.y); err != nil {
		return err
	}
	for v, variable := range g.variables {
		at.x[v] += variable.coefficient * g.move[variable.owner] / g.system.theta[variable.owner]
		g.theta[v] = -variable.cost
	}
	g.totals(g.move, g.theta)
	if err := g.system.solve(ctx, g.move, g.activity, at.y, make([]float64, len(at.y))); err != nil {
		return err
	}
	for v, variable := range g.variables {
		reduced := variable.cost - variable.coefficient*g.activity[variable.owner]
		for p := variable.first; p < variable.last; p++ {
			at.s[p], at.z[p] = g.bounds[p].sign*(at.x[v]-g.bounds[p].at), g.bounds[p].sign*reduced
			if variable.last-variable.first == 2 {
				at.z[p] = max(0, at.z[p])
			}
		}
	}
	g.shiftPairs()
	return nil
}

const (
	// startShift, times the most negative entry, is taken from all entries, as in Mehrotra's rule.
	startShift = 1.5
	// leastStartShift keeps the start interior when no entry is negative. It is a tenth of the
	// typical scaled cost or bound.
	leastStartShift = 0.1
	// farSlackRatio, times the shift, is the slack beyond which a bound is an outlier. It is a round value.
	farSlackRatio = 1e3
)

// shiftPairs makes all slacks and multipliers positive, and their products alike.
func (g *general) shiftPairs() {
	s, z := g.at.s, g.at.z
	shift := func(values []float64) (by float64) {
		for _, v := range values {
			by = max(by, -startShift*v)
		}
		by = max(by, leastStartShift)
		for p := range values {
			values[p] += by
		}
		return by
	}
	// A bound that lies far beyond all others would set μ by itself, so its multiplier starts small.
	far := farSlackRatio * shift(s)
	shift(z)
	sumS, sumZ := 0.0, 0.0
	for p := range s {
		z[p] *= math.Min(1, far/s[p])
		sumS, sumZ = sumS+math.Min(s[p], far), sumZ+z[p]
	}
	products := kernel.Dot(s, z) / 2
	for p := range s {
		s[p], z[p] = s[p]+products/sumZ, z[p]+products/sumS*math.Min(1, far/s[p])
	}
}
