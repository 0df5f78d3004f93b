package ipm

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// stepRule finds the step of an iteration.
type stepRule interface {
	// predict aims at the optimum, and reports whether the point that it leads to solves the problem.
	predict(ctx context.Context) (done bool, err error)
	correct(ctx context.Context) (*direction, error)
}

// predictorCorrector is Mehrotra's step, with as many of Gondzio's centrality correctors as are cheap beside
// the factorisation.
type predictorCorrector struct{ *general }

func (g predictorCorrector) predict(ctx context.Context) (done bool, err error) {
	affine := &g.directions[0]
	g.targetMu(0)
	if err := g.solveNewton(ctx, affine); err != nil {
		return false, err
	}
	return len(g.bounds) > 0 && g.offerAffinePoint(affine), nil
}

func (g predictorCorrector) correct(ctx context.Context) (*direction, error) {
	affine, best := &g.directions[0], &g.directions[1]
	if len(g.bounds) == 0 {
		return affine, nil
	}
	left := affine.mu / g.mu
	goal := g.mu * min(1, left*left*left)
	// The second-order term is that of a whole step, and misleads when only a short one is possible.
	trust := min(1, 10*affine.primalStep*affine.dualStep)
	pairs := g.pairs(affine)
	for p := range g.target {
		g.target[p] += pairs.Correction(p, goal, trust)
	}
	if err := g.solveNewton(ctx, best); err != nil {
		return nil, err
	}
	trial := affine
	for n := 0; n < g.correctors && min(best.primalStep, best.dualStep) < 0.9; n++ {
		g.recentre(best, goal)
		if err := g.solveNewton(ctx, trial); err != nil {
			return nil, err
		}
		if trial.primalStep+trial.dualStep < 1.01*(best.primalStep+best.dualStep) {
			break
		}
		best, trial = trial, best
	}
	// Stay clear of the boundary, but less so as the steps become whole and μ falls fast.
	clearance := 1 - max(5e-4, min(0.05, best.mu/g.mu/5))
	best.primalStep *= clearance
	best.dualStep *= clearance
	return best, nil
}

func (g *general) targetMu(mu float64) {
	for p := range g.target {
		g.target[p] = mu - g.at.s[p]*g.at.z[p]
	}
}

// recentre adjusts the target so that the products that would block a longer step stay near goal.
func (g *general) recentre(d *direction, goal float64) {
	primal, dual := min(1, d.primalStep+0.2), min(1, d.dualStep+0.2)
	low, high := goal/10, goal*10
	for p := range g.target {
		if product := (g.at.s[p] + primal*d.s[p]) * (g.at.z[p] + dual*d.z[p]); product < low {
			g.target[p] += low - product
		} else if product > high {
			g.target[p] -= min(high, product-high)
		}
	}
}

// The long-step rule's σ and 1 − γ.
const centring, neighbourhood = 0.5, 1e-3

// longStep is the paper's step: towards σμ, as far as keeps every product above (1 − γ)μ and
// lowers the residuals at least as fast as μ.
type longStep struct{ *general }

// predict is needed only to finish.
func (g longStep) predict(ctx context.Context) (done bool, err error) {
	if !g.nearlyOptimal(g.mu) {
		return false, nil
	}
	return predictorCorrector(g).predict(ctx)
}

func (g longStep) correct(ctx context.Context) (*direction, error) {
	d := &g.directions[0]
	g.targetMu(centring * g.mu)
	if err := g.solveNewton(ctx, d); err != nil {
		return nil, err
	}
	floor := min(neighbourhood, 0.9*g.leastProduct(d, 0)/g.mu)
	linear, square := kernel.Dot(d.s, g.at.z)+kernel.Dot(d.z, g.at.s), kernel.Dot(d.s, d.z)
	step := min(d.primalStep, d.dualStep)
	for ; step > 1e-12 && len(g.bounds) > 0; step *= 0.9 {
		mu := g.mu + step*(linear+step*square)/float64(len(g.bounds))
		if mu >= (1-step)*g.mu && mu <= g.mu && g.leastProduct(d, step) >= floor*mu {
			break
		}
	}
	if square > 0 && linear < 0 {
		// Within the neighbourhood, go to where μ is least.
		step = min(step, -linear/(2*square))
	}
	d.primalStep, d.dualStep = step, step
	return d, nil
}

func (g *general) leastProduct(d *direction, step float64) float64 {
	least := math.Inf(1)
	for p := range g.bounds {
		least = min(least, (g.at.s[p]+step*d.s[p])*(g.at.z[p]+step*d.z[p]))
	}
	return least
}
