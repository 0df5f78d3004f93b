package mehrotra

import (
	"context"
	"math"
)

// PredictorCorrector is Mehrotra's rule.
type PredictorCorrector struct {
	// Correctors is the most of Gondzio's that an iteration may try.
	Correctors int
	// Cautious centres more and trusts the second-order term less, which suits a start that is feasible but not central.
	Cautious bool
	// Even keeps the primal and the dual step within a factor of each other, so that μ cannot outrun the residual of either.
	Even bool
}

// These are round values, with no record of tuning.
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
	// cautiousBackoff is that share under the cautious rule, and leastCentring its least σ.
	cautiousBackoff, leastCentring = 0.01, 1e-4
	// Under the even rule the steps are within evenRatio, and σ is at least what the shorter one leaves, to evenPower.
	evenRatio, evenPower = 1.5, 4
)

// Step implements Rule.
func (r PredictorCorrector) Step(ctx context.Context, l *Loop) (*Direction, error) {
	affine, err := l.Towards(ctx, 0)
	if err != nil || l.Arrives(ctx, affine) {
		return nil, err
	}
	if len(l.Slack) == 0 {
		return affine, nil
	}
	// The second-order term is that of a full step, and misleads when only a short one is possible.
	ratio, reach := affine.Mu/l.Mu, affine.PrimalStep*affine.DualStep
	goal, weight := l.Mu*min(1, ratio*ratio*ratio), min(1, secondOrderGain*reach)
	if r.Even {
		goal = max(goal, l.Mu*math.Pow(1-min(affine.PrimalStep, affine.DualStep), evenPower))
	}
	if r.Cautious {
		goal, weight = l.Mu*max(leastCentring, ratio*ratio), reach
	}
	l.each(func(from, to int) {
		for p := from; p < to; p++ {
			l.aim[p] = goal - weight*affine.Slack[p]*affine.Dual[p]
		}
	})
	best, trial := &l.directions[1], affine
	if err := l.solve(ctx, best); err != nil {
		return nil, err
	}
	for n := 0; n < r.Correctors && min(best.PrimalStep, best.DualStep) < longEnoughStep; n++ {
		l.recentre(best, goal)
		if err := l.solve(ctx, trial); err != nil {
			return nil, err
		}
		if trial.PrimalStep+trial.DualStep < leastCorrectorGain*(best.PrimalStep+best.DualStep) {
			break
		}
		best, trial = trial, best
	}
	// Stay clear of the boundary, but less so as the steps approach one and μ falls fast.
	backoff := max(leastBackoff, min(mostBackoff, best.Mu/l.Mu/backoffDivisor))
	if r.Cautious {
		backoff = cautiousBackoff
	}
	if shorter := min(best.PrimalStep, best.DualStep); r.Even {
		best.PrimalStep, best.DualStep = min(best.PrimalStep, evenRatio*shorter), min(best.DualStep, evenRatio*shorter)
	}
	best.PrimalStep *= 1 - backoff
	best.DualStep *= 1 - backoff
	return best, nil
}

// recentre adjusts the aim so that the products that would block a longer step stay near goal.
func (l *Loop) recentre(d *Direction, goal float64) {
	primal, dual := min(1, d.PrimalStep+correctorStretch), min(1, d.DualStep+correctorStretch)
	low, high := goal/centralityBand, goal*centralityBand
	l.each(func(from, to int) {
		for p := from; p < to; p++ {
			if product := (l.Slack[p] + primal*d.Slack[p]) * (l.Dual[p] + dual*d.Dual[p]); product < low {
				l.aim[p] += low - product
			} else if product > high {
				l.aim[p] -= min(high, product-high)
			}
		}
	})
}
