package ipm

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

const (
	// resolvedGap is the relative gap at which undecided bounds are classified anyway. It is about the
	// square root of the machine epsilon.
	resolvedGap = 1e-8
	// resolvedMu does the same where the objective is near zero, and the relative gap never falls. It
	// is near the rounding level of the scaled problem.
	resolvedMu = 1e-14
	// abandonZerosGap is the relative gap at which a point is offered without exact zeros, since
	// further steps are unlikely to find them.
	abandonZerosGap = 1e-3 * resolvedGap
	// offerMargin is the multiple of the tolerance at which offers begin. It is a round margin for
	// the error of the estimated gap.
	offerMargin = 10
	// undecidedBand is how near to −1/2 a bound's ds/s must be to count as undecided. Along the affine
	// direction that ratio tends to −1 at an active bound and to 0 at an inactive one.
	undecidedBand = 0.3
	// Once its gap is within the tolerance, a general problem waits lateInDoubt iterations for a clear active set,
	// and lateUnsnapped for a point with exact bounds. Each iteration then gains about two digits.
	lateInDoubt, lateUnsnapped = 1, 3
	// snapRounds is how often the rows are mended after snapping. Each round leaves a share of about μ.
	snapRounds = 2
)

// relativeGap estimates the relative duality gap at an average complementarity of mu.
func (g *general) relativeGap(mu float64) float64 {
	size := 0.0
	for v, variable := range g.variables {
		size += variable.cost * g.at.x[v]
	}
	size = math.Abs(size)
	if g.monitor.Problem.Certifier == nil {
		size += 1 / g.form.ObjectiveUnit()
	}
	return mu * float64(len(g.bounds)) / size
}

func (g *general) nearlyOptimal(mu float64) bool {
	return !(g.relativeGap(mu) > offerMargin*g.monitor.Tolerance)
}

// offerAffinePoint offers the end of the affine step, with the variables whose bounds look active
// put exactly on them, and reports whether it was accepted. It first waits until the active set is clear:
// as long as it takes where zeros are part of the answer, and otherwise for a few iterations.
func (g *general) offerAffinePoint(ctx context.Context, affine *direction) bool {
	sparse := monitor.WantsZeros(g.monitor)
	resolved := g.relativeGap(g.mu) < resolvedGap || g.mu < resolvedMu || monitor.Rough(g.monitor) && g.nearlyOptimal(affine.mu)
	if !g.nearlyOptimal(affine.mu) && !resolved {
		return false
	}
	if g.relativeGap(affine.mu) <= g.monitor.Tolerance {
		g.late++
	}
	if !resolved && (sparse || g.late <= lateInDoubt) && g.inDoubt(affine) {
		return false
	}
	x, y := slices.Clone(g.at.x), slices.Clone(g.at.y)
	kernel.Axpy(x, affine.primalStep, affine.x)
	kernel.Axpy(y, affine.dualStep, affine.y)
	if g.monitor.Offer(g.form.Restore(g.columns(g.snap(ctx, x, affine)), y)) {
		return true
	}
	if g.relativeGap(g.mu) > abandonZerosGap && sparse {
		// The iterate's dual is interior, so it survives rounding that makes the affine one infeasible.
		_, y := g.point()
		return g.monitor.Problem.Certifier != nil && g.monitor.Offer(nil, y)
	}
	return (resolved || g.late > lateUnsnapped) && g.monitor.Offer(g.form.Restore(g.columns(x), y))
}

// snap puts the variables whose bounds look active on them, and moves the others to make up for it in the rows.
// The present factor serves, since it gives the first kind next to no share of a move.
func (g *general) snap(ctx context.Context, x []float64, affine *direction) []float64 {
	x, fixed := slices.Clone(x), make([]bool, len(x))
	for v, variable := range g.variables {
		for p := variable.first; p < variable.last; p++ {
			if affine.s[p] < -g.at.s[p]/2 {
				x[v], fixed[v] = g.bounds[p].at, true
			}
		}
	}
	cols, misses, dy := g.system.byRow.Cols, make([]float64, len(g.sides)), make([]float64, len(g.sides))
	for round := 0; round < snapRounds && !g.system.iterative; round++ {
		g.totals(g.move, x)
		g.system.byRow.Mul(g.monitor.Team, misses, g.move[:cols], 1)
		for i, side := range g.sides {
			misses[i] = side + g.move[cols+i] - misses[i]
		}
		clear(g.move)
		if g.system.solve(ctx, g.move, make([]float64, len(g.move)), dy, misses) != nil {
			break
		}
		for v, variable := range g.variables {
			if !fixed[v] {
				x[v] += variable.coefficient * g.theta[v] / g.system.theta[variable.owner] * g.move[variable.owner]
			}
		}
	}
	return x
}

// inDoubt reports whether the affine step leaves it unclear if some column's first bound is active.
func (g *general) inDoubt(affine *direction) bool {
	for _, variable := range g.variables {
		if variable.column >= 0 && variable.first < variable.last {
			if p := variable.first; math.Abs(affine.s[p]/g.at.s[p]+0.5) < undecidedBand {
				return true
			}
		}
	}
	return false
}
