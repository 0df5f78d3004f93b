package mehrotra

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// LongStep is the rule of Chowdhury, London, Avron and Drineas: towards σμ, as far as keeps every product
// above (1 − γ)μ and lowers the residuals at least as fast as μ.
type LongStep struct {
	// Near says whether a predictor from μ could arrive, which is all that it serves for here.
	Near func(mu float64) bool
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

// Step implements Rule.
func (r LongStep) Step(ctx context.Context, l *Loop) (*Direction, error) {
	if r.Near(l.Mu) {
		if affine, err := l.Towards(ctx, 0); err != nil || l.Arrives(ctx, affine) {
			return nil, err
		}
	}
	d, err := l.Towards(ctx, centring*l.Mu)
	if err != nil {
		return nil, err
	}
	floor := min(neighbourhood, neighbourhoodMargin*l.leastProduct(d, 0)/l.Mu)
	linear, square := kernel.Dot(d.Slack, l.Dual)+kernel.Dot(d.Dual, l.Slack), kernel.Dot(d.Slack, d.Dual)
	step := min(d.PrimalStep, d.DualStep)
	for ; step > shortestLongStep && len(l.Slack) > 0; step *= backtrackRatio {
		mu := l.Mu + step*(linear+step*square)/float64(len(l.Slack))
		if mu >= (1-step)*l.Mu && mu <= l.Mu && l.leastProduct(d, step) >= floor*mu {
			break
		}
	}
	if square > 0 && linear < 0 {
		// Within the neighbourhood, go to where μ is least.
		step = min(step, -linear/(2*square))
	}
	d.PrimalStep, d.DualStep = step, step
	return d, nil
}

// leastProduct returns the least product after the given step along d.
func (l *Loop) leastProduct(d *Direction, step float64) float64 {
	least := math.Inf(1)
	for p, s := range l.Slack {
		least = min(least, (s+step*d.Slack[p])*(l.Dual[p]+step*d.Dual[p]))
	}
	return least
}
