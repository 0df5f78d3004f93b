package sice

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/models/internal/search"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/solve"
)

const folds = 5

// choose sets λ, and returns the candidates with their scores.
func (p *problem) choose(ctx context.Context, m *meter) (result *selection.Result, err error) {
	switch n := p.s.Samples(); {
	case p.Covariance && p.MaxEdges == 0:
		return nil, errors.New("choosing lambda needs the samples, and a covariance matrix has none; give Options.Lambda")
	case n < 2*folds && p.MaxEdges == 0:
		return nil, fmt.Errorf("choosing lambda needs at least %d samples, and there are %d; give Options.Lambda", 2*folds, n)
	}
	ctx, cancel := search.Budget(ctx)
	defer cancel()
	switch {
	case p.MaxEdges > 0:
		result, err = p.limitEdges(ctx, m)
	case p.Select == EBIC:
		result, err = p.minimiseCriterion(ctx, m)
	case p.Select == StARS:
		result, err = p.stabilise(ctx, m)
	default:
		result, err = p.crossValidate(ctx, m)
	}
	if err != nil {
		return nil, err
	}
	if p.Lambda = result.Lambda; result.Stopped {
		p.warnings = append(p.warnings, "the search for lambda was stopped, so this is the best value so far; allow it more time")
	}
	return result, nil
}

// searching returns the settings of the search. It leaves the method to the solver, whose pivots pass
// every λ on the way to the smallest, where a named one would solve each afresh.
func (p *problem) searching() solve.Settings {
	settings := p.Settings
	settings.Method, settings.Start = nil, nil
	return settings
}

// step is the factor between values of λ. The pivots grow about as its inverse cube, so a longer one would overshoot dearly.
const step = 1.25

// sampled returns the problem on some of its columns, spread evenly. Each score is a mean over the columns.
func (p *problem) sampled(share float64) *problem {
	const least = 64
	part, count := *p, max(least, int(share*float64(len(p.columns))))
	if count < len(p.columns) {
		order := slices.Clone(p.columns)
		random := rand.New(sampling.NewSource(p.Settings.Seed, 1))
		random.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
		part.columns = slices.Sorted(slices.Values(order[:count]))
	}
	return &part
}

// at solves the columns at one λ of a search. It returns nil if some column is infeasible, or if ctx has ended.
func (p *problem) at(ctx context.Context, s *covariance.Matrix, lambda float64, settings solve.Settings, m *meter) ([]column, error) {
	m.expect(len(p.columns))
	solved, err := p.follow(ctx, s, []float64{lambda}, settings, m)
	if err != nil || ctx.Err() != nil || slices.ContainsFunc(solved[0], func(c column) bool { return c.Lambda > lambda && !p.Relax || c.determined() }) {
		return nil, err
	}
	return solved[0], nil
}

// limitEdges takes about the smallest λ with no more edges than allowed.
func (p *problem) limitEdges(ctx context.Context, m *meter) (*selection.Result, error) {
	lambda, err := search.Smallest(ctx, p.top(), step, p.MaxEdges, func(lambda float64) (int, bool, error) {
		columns, err := p.at(ctx, p.s, lambda, p.searching(), m)
		if columns == nil {
			return math.MaxInt, false, err
		}
		return len(edgesOf(gather(columns, len(p.names), p.symmetry() == SmallerOfTwo))), lambda < lowestShare*p.top(), err
	})
	return &selection.Result{Lambda: lambda, Stopped: ctx.Err() != nil}, err
}

// lowestShare of the largest λ is where the estimate is the inverse of S, for any purpose.
const lowestShare = 1e-3

// descend scores ever smaller values of λ, until score says that it has seen enough or gives up with NaN.
func (p *problem) descend(ctx context.Context, score func(lambda float64, so *selection.Result) (value float64, enough bool, err error)) (*selection.Result, error) {
	result := &selection.Result{Score: selection.Loss, Lambda: p.top()}
	for lambda := p.top(); lambda > lowestShare*p.top(); lambda /= step {
		value, enough, err := score(lambda, result)
		if result.Stopped = ctx.Err() != nil; err != nil || result.Stopped || math.IsNaN(value) {
			return result, err
		}
		if result.Points = append(result.Points, selection.Point{Lambda: lambda, Score: value}); enough {
			break
		}
	}
	return result, nil
}

// minimiseCriterion ends two values after the least, or where edges come by chance.
func (p *problem) minimiseCriterion(ctx context.Context, m *meter) (*selection.Result, error) {
	part, least, worse := p.sampled(0.25), math.Inf(1), 0
	return p.descend(ctx, func(lambda float64, so *selection.Result) (float64, bool, error) {
		columns, err := part.at(ctx, p.s, lambda, p.searching(), m)
		if columns == nil {
			return math.NaN(), true, err
		}
		value := part.informationCriterion(columns) * float64(len(p.columns)) / float64(len(columns))
		if value < least-1e-9*math.Abs(value) {
			least, worse, so.Lambda = value, 0, lambda
		} else if value > least+1e-9*math.Abs(value) {
			worse++
		}
		return value, worse >= 2 && lambda < 2*p.chanceLambda() && so.Lambda < p.top() || lambda < p.chanceLambda(), nil
	})
}

func (p *problem) informationCriterion(columns []column) (sum float64) {
	n := float64(p.s.Samples())
	price, scratch := math.Log(n)+math.Log(float64(p.s.Order())), make([]float64, p.s.Samples())
	for _, c := range columns {
		variance, neighbours := p.unshrunkVariance(&c, scratch), max(0, len(c.Rows)-1)
		sum += n*math.Log(max(variance, 1e-300)) + price*float64(neighbours)
	}
	return sum
}

// unshrunkVariance is the least residual variance of any multiple of a column's regression. The shrunk one would
// not repay the price of its first neighbours.
func (p *problem) unshrunkVariance(c *column, scratch []float64) float64 {
	own, at := p.s.Sizes[c.Variable]*p.s.Sizes[c.Variable], slices.Index(c.Rows, int32(c.Variable))
	if at < 0 || len(c.Rows) == 1 {
		return own
	}
	others := floats.ScaleTo(make([]float64, len(c.Values)), 1/c.Values[at], c.Values)
	whole := p.s.Quadratic(c.Rows, others, scratch)
	others[at] = 0
	fit := p.s.Quadratic(c.Rows, others, scratch)
	return own - (whole-own-fit)*(whole-own-fit)/(4*max(fit, 1e-300))
}

// residualVariance is that of the regression that a column stands for.
func residualVariance(s *covariance.Matrix, c *column, scratch []float64) float64 {
	if own := c.at(c.Variable); own > 0 {
		return s.Quadratic(c.Rows, c.Values, scratch) / (own * own)
	}
	return s.Sizes[c.Variable] * s.Sizes[c.Variable]
}
