package ipm

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// stepRule finds the step of an iteration.
type stepRule interface {
	// predict finds the affine direction, and reports whether it leads to an accepted optimum.
	predict(ctx context.Context) (done bool, err error)
	// correct returns the direction to take, with its step lengths.
	correct(ctx context.Context) (*direction, error)
}

const (
	// secondOrderGain, times the product of the affine step lengths, weighs the second-order term, up
	// to one. The term thus counts in full once both steps reach about a third.
	secondOrderGain = 10
	// longEnoughStep is the step length beyond which a centrality corrector has too little to gain.
	longEnoughStep = 0.9
	// correctorStretch is how much longer a step each corrector aims for, and leastCorrectorGain the
	// factor by which it must lengthen the steps to repay its solve.
	correctorStretch, leastCorrectorGain = 0.2, 1.01
	// centralityBand is the factor either side of σμ within which a corrector leaves a product alone.
	centralityBand = 10
	// leastBackoff and mostBackoff bound the share of the step to the boundary that is not taken, for
	// the customary fractions 0.9995 and 0.95. In between, it is μ's ratio of decrease over backoffDivisor.
	leastBackoff, mostBackoff, backoffDivisor = 5e-4, 0.05, 5
)

// predictorCorrector is Mehrotra's step, with as many of Gondzio's centrality correctors as are
// cheap beside the factorisation.
type predictorCorrector struct{ *general }

func (g predictorCorrector) predict(ctx context.Context) (done bool, err error) {
	affine := &g.directions[0]
	g.targetMu(0)
	if err := g.solveNewton(ctx, affine); err != nil {
		return false, err
	}
	return len(g.bounds) > 0 && g.offerAffinePoint(ctx, affine), nil
}

func (g predictorCorrector) correct(ctx context.Context) (*direction, error) {
	affine, best := &g.directions[0], &g.directions[1]
	if len(g.bounds) == 0 {
		return affine, nil
	}
	// Mehrotra's centring parameter is σ = (affine μ / μ)³.
	ratio := affine.mu / g.mu
	goal := g.mu * min(1, ratio*ratio*ratio)
	// The second-order term is that of a full step, and misleads when only a short one is possible.
	weight := min(1, secondOrderGain*affine.primalStep*affine.dualStep)
	pairs := g.pairs(affine)
	for p := range g.target {
		g.target[p] += pairs.Correction(p, goal, weight)
	}
	if err := g.solveNewton(ctx, best); err != nil {
		return nil, err
	}
	trial := affine
	for n := 0; n < g.correctors && min(best.primalStep, best.dualStep) < longEnoughStep; n++ {
		g.recentre(best, goal)
		if err := g.solveNewton(ctx, trial); err != nil {
			return nil, err
		}
		if trial.primalStep+trial.dualStep < leastCorrectorGain*(best.primalStep+best.dualStep) {
			break
		}
		best, trial = trial, best
	}
	// Stay clear of the boundary, but less so as the steps approach one and μ falls fast.
	fraction := 1 - max(leastBackoff, min(mostBackoff, best.mu/g.mu/backoffDivisor))
	best.primalStep *= fraction
	best.dualStep *= fraction
	return best, nil
}

// targetMu aims every complementarity product at mu.
func (g *general) targetMu(mu float64) {
	for p := range g.target {
		g.target[p] = mu - g.at.s[p]*g.at.z[p]
	}
}

// recentre adjusts the target so that the products that would block a longer step stay near goal.
func (g *general) recentre(d *direction, goal float64) {
	primal, dual := min(1, d.primalStep+correctorStretch), min(1, d.dualStep+correctorStretch)
	low, high := goal/centralityBand, goal*centralityBand
	for p := range g.target {
		if product := (g.at.s[p] + primal*d.s[p]) * (g.at.z[p] + dual*d.z[p]); product < low {
			g.target[p] += low - product
		} else if product > high {
			g.target[p] -= min(high, product-high)
		}
	}
}

const (
	// centring is σ, as in the paper's experiments.
	centring = 0.5
	// neighbourhood is 1 − γ. The paper allows any γ in (0, 1), and this is a round, wide choice.
	neighbourhood = 1e-3
	// neighbourhoodMargin widens it beyond an iterate on or outside its edge, so that a step exists.
	neighbourhoodMargin = 0.9
	// backtrackRatio is near one, so that the search ends near the longest admissible step.
	backtrackRatio = 0.9
	// shortestLongStep is a round floor that ends a search which finds none.
	shortestLongStep = 1e-12
)

// longStep is the paper's step: towards σμ, as far as keeps every product above (1 − γ)μ and
// lowers the residuals at least as fast as μ.
type longStep struct{ *general }

// predict serves only to offer the affine point, so it waits until the gap is small.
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
	floor := min(neighbourhood, neighbourhoodMargin*g.leastProduct(d, 0)/g.mu)
	linear, square := kernel.Dot(d.s, g.at.z)+kernel.Dot(d.z, g.at.s), kernel.Dot(d.s, d.z)
	step := min(d.primalStep, d.dualStep)
	for ; step > shortestLongStep && len(g.bounds) > 0; step *= backtrackRatio {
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

// leastProduct returns the least complementarity product after the given step along d.
func (g *general) leastProduct(d *direction, step float64) float64 {
	least := math.Inf(1)
	for p := range g.bounds {
		least = min(least, (g.at.s[p]+step*d.s[p])*(g.at.z[p]+step*d.z[p]))
	}
	return least
}
