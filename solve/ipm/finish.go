package ipm

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// resolvedGap is the relative gap at which bounds that are still in doubt are decided anyway.
const resolvedGap = 1e-8

// relativeGap estimates the gap that an average product of mu stands for.
func (g *general) relativeGap(mu float64) float64 {
	size := 0.0
	for v, variable := range g.variables {
		size += variable.cost * g.at.x[v]
	}
	if size = math.Abs(size); g.monitor.Problem.Certifier == nil {
		size += 1 / g.form.ObjectiveUnit()
	}
	return mu * float64(len(g.bounds)) / size
}

func (g *general) nearlyOptimal(mu float64) bool {
	return !(g.relativeGap(mu) > 10*g.monitor.Tolerance)
}

// conclude offers the point that the affine direction leads to, with the variables that it takes to
// a bound put exactly there. Where the zeros are part of the answer, as they are for the models, it
// first waits until it is clear which they are.
func (g *general) offerAffinePoint(affine *direction) bool {
	sparse := monitor.WantsZeros(g.monitor)
	resolved := g.relativeGap(g.mu) < resolvedGap || g.mu < 1e-14
	if !g.nearlyOptimal(affine.mu) && !resolved || sparse && !resolved && g.inDoubt(affine) {
		return false
	}
	x, y := slices.Clone(g.at.x), slices.Clone(g.at.y)
	kernel.Axpy(x, affine.primalStep, affine.x)
	kernel.Axpy(y, affine.dualStep, affine.y)
	snapped := slices.Clone(x)
	for v, variable := range g.variables {
		for p := variable.first; p < variable.last; p++ {
			if affine.s[p] < -g.at.s[p]/2 {
				snapped[v] = g.bounds[p].at
			}
		}
	}
	if g.monitor.Offer(g.form.Restore(g.columns(snapped), y)) {
		return true
	}
	if sparse && g.relativeGap(g.mu) > 1e-3*resolvedGap {
		// The iterate's dual has room to spare where rounding spoils the affine one.
		_, y := g.point()
		return g.monitor.Offer(nil, y)
	}
	return g.monitor.Offer(g.form.Restore(g.columns(x), y))
}

// inDoubt reports a half of a column that the affine step neither leaves alone nor takes to zero.
func (g *general) inDoubt(affine *direction) bool {
	for _, variable := range g.variables {
		if variable.column >= 0 && variable.first < variable.last {
			if p := variable.first; math.Abs(affine.s[p]/g.at.s[p]+0.5) < 0.3 {
				return true
			}
		}
	}
	return false
}
