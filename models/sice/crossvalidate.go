package sice

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/models/internal/search"
	"github.com/sparselp/sparselp/models/selection"
)

// fold is S on the samples that are kept, and on those that are held out.
type fold struct{ kept, held *covariance.Matrix }

// validatedShare of the columns, on five folds and down to a little past the choice, costs a few fits.
const validatedShare = 0.1

// mostValidated columns measure the mean score well enough, however many there are.
const mostValidated = 256

// noGain is a share of the variance that is not worth calling explained.
const noGain = 1e-3

// crossValidate judges a λ by how well each column's regression predicts held-out samples. Unlike the likelihood,
// that needs no positive definite whole, and does not depend on how far λ has shrunk the diagonal.
func (p *problem) crossValidate(ctx context.Context, m *meter) (*selection.Result, error) {
	part, n := p.sampled(min(validatedShare, mostValidated/float64(len(p.columns)))), p.s.Samples()
	order := sampling.Range(nil, n)
	sampling.NewSource(p.Settings.Seed, 0).Shuffle(order)
	all := make([]fold, folds)
	task := search.Task{
		Top: p.top() / step, Floor: 2 * p.chanceLambda(), Least: p.chanceLambda(), Step: step, Patience: 2, OnePeak: !p.s.Formed(), Threads: p.Settings.Threads,
		Weights: slices.Repeat([][]float64{slices.Repeat([]float64{1}, len(part.columns))}, folds),
	}
	task.Fit = func(ctx context.Context, k int, lambda float64, threads int) (outcome search.Outcome, err error) {
		own, f, from, to := *part, &all[k], n*k/folds, n*(k+1)/folds
		if own.Settings.Threads = threads; f.kept == nil {
			if *f, err = own.newFold(ctx, slices.Concat(order[:from], order[to:]), order[from:to]); err != nil {
				return outcome, err
			}
		}
		columns, err := own.at(ctx, f.kept, lambda, own.searching(), m)
		outcome.Infeasible, outcome.Settled = columns == nil && ctx.Err() == nil, lambda < lowestShare*p.top()
		scratch := make([]float64, to-from)
		for _, c := range columns {
			// The logarithm keeps a few wild columns from deciding, and the floor a fold in which a variable is constant.
			floor := 1e-3 * p.s.Sizes[c.Variable] * p.s.Sizes[c.Variable]
			outcome.Scores = append(outcome.Scores, -math.Log((residualVariance(f.held, &c, scratch)+floor)/(f.held.Sizes[c.Variable]*f.held.Sizes[c.Variable]+floor)))
		}
		return outcome, err
	}
	result, err := search.Run(ctx, task, selection.Options{Score: selection.Loss, OneStandardError: p.OneStandardError})
	if err != nil || result.Stopped {
		return result, err
	}
	// A few true edges are lost in a mean over all columns, so a graph that predicts nothing gives way to the significant edges.
	if chosen, scored := result.Chosen(); !scored {
		result.Lambda = p.top()
	} else if chosen.Score > -noGain {
		result.Lambda = min(result.Lambda, p.strictLambda())
	}
	return result, nil
}

// newFold measures the held-out samples in the units of the others, and with no ridge.
func (p *problem) newFold(ctx context.Context, kept, held []int32) (f fold, err error) {
	if f.kept, err = p.covarianceOf(ctx, slices.Sorted(slices.Values(kept))); err != nil {
		return f, err
	}
	x, err := operator.Rows(p.x, held)
	if err != nil {
		return f, err
	}
	if f.held, err = covariance.New(x, f.kept.Units(), 0); err != nil {
		return f, err
	}
	return f, f.held.Prepare(ctx, nil, 0)
}
