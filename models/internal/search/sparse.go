package search

import (
	"context"
	"fmt"
	"math"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/solve"
)

// Sparse is a linear model with an ℓ₁ penalty, as a search sees it.
type Sparse struct {
	// Task has the range and the weights of the items, if there are folds.
	Task
	Folds *Folds
	// Programs returns the model's families of programs under some sample weights, which are the model's own for nil.
	Programs func(weights []float64) []lp.Family
	// Items scores a fold under the programs' solutions.
	Items func(fold int, solutions []*lp.Solution) []float64
	// Features counts those that the solutions use.
	Features func(solutions []*lp.Solution) int
	// Penalty returns what λ multiplies in a solution.
	Penalty func(x []float64) float64
	// Columns counts all features.
	Columns  int
	Settings solve.Settings
}

// Choose returns the λ that the options ask for. The search leaves time for the fit that follows.
func (s Sparse) Choose(ctx context.Context, options selection.Options) (_ *selection.Result, err error) {
	if options.MaxFeatures < 0 {
		return nil, fmt.Errorf("the most features is %d; it must not be negative", options.MaxFeatures)
	}
	ctx, cancel := Budget(ctx)
	defer cancel()
	s.Settings.TimeLimit, s.Settings.Progress, s.Settings.Log, s.Settings.Start = 0, nil, nil, nil
	if s.Threads = s.Settings.Threads; options.MaxFeatures > 0 && (options.MaxFeatures < s.Columns || s.Folds == nil) {
		if s.Least, err = Smallest(ctx, s.Top, s.Step, options.MaxFeatures, s.sizer(ctx)); err != nil {
			return nil, err
		}
	}
	if s.Folds == nil {
		return &selection.Result{Lambda: s.Least, Stopped: ctx.Err() != nil}, nil
	}
	if s.Folds.inTime {
		s.Floor /= trendMargin
	}
	chains := make([]chain, len(s.Folds.Held))
	s.Fit = func(ctx context.Context, fold int, lambda float64, threads int) (Outcome, error) {
		c, settings := &chains[fold], s.Settings
		settings.Threads, settings.Rough, settings.Tolerance = threads, true, max(settings.Tolerance, c.tolerance())
		if err := c.solve(ctx, s.Programs(s.Folds.Training(fold)), s.Penalty, lambda, settings); err != nil || c.stopped {
			return Outcome{}, err
		}
		return Outcome{Scores: s.Items(fold, c.solutions), Settled: c.penaltyShare > 1-settings.Tolerance || lambda <= s.Floor && c.unpenalised()}, nil
	}
	result, err := Run(ctx, s.Task, options)
	if err != nil || s.Least == 0 || result.Lambda == s.Least {
		return result, err
	}
	// A feature can leave as λ falls, so a larger λ may have more.
	if n, _, err := s.sizer(ctx)(result.Lambda); err != nil || n > options.MaxFeatures || ctx.Err() != nil {
		result.Lambda = s.Least
	}
	return result, nil
}

// sizer counts the features of the very fit that the model would get.
func (s Sparse) sizer(ctx context.Context) func(lambda float64) (int, bool, error) {
	return func(lambda float64) (n int, settled bool, err error) {
		var c chain
		if err := c.solve(ctx, s.Programs(nil), s.Penalty, lambda, s.Settings); err != nil {
			return 0, false, err
		}
		return s.Features(c.solutions), c.penaltyShare > 1-fine || c.penaltyShare < fine && lambda < s.Floor, nil
	}
}

// trendMargin takes a search in time further down. A trend hides the other features from the measure of the range,
// and until they enter the score can stay level or worsen.
const trendMargin = 64

// fine is a share of the objective that no longer changes which features are used.
const fine = 1e-6

// chain solves some families at one λ after another.
type chain struct {
	solutions []*lp.Solution
	lambda    float64
	// penaltyShare is the penalty's part of the last objective.
	penaltyShare float64
	stopped      bool
	// objective is the last one, and highest the largest so far.
	objective, highest float64
}

// unpenalised reports a penalty under a hundredth of what the weights have gained, which no smaller λ can improve on much.
func (c *chain) unpenalised() bool { return 100*c.penaltyShare*c.objective < c.highest-c.objective }

// The gap of a fit on a fold is a share of the penalty's part of the objective, since a looser one could not tell
// one λ from the next.
const gapPerPenalty, tightestGap, loosestGap = 0.1, 1e-3, 3e-2

func (c *chain) tolerance() float64 {
	if c.solutions == nil {
		return loosestGap
	}
	return min(loosestGap, max(tightestGap, gapPerPenalty*c.penaltyShare))
}

// warmRatio is the largest ratio of two values of λ at which one's solution is a start for the other.
const warmRatio = 2.5

func (c *chain) solve(ctx context.Context, families []lp.Family, penaltyOf func([]float64) float64, lambda float64, settings solve.Settings) error {
	last, penalty, objective := c.solutions, 0.0, math.SmallestNonzeroFloat64
	c.solutions, c.stopped = nil, false
	for at, family := range families {
		problem, err := family.At(lambda)
		if err != nil {
			return err
		}
		if settings.Start = nil; last != nil && max(lambda/c.lambda, c.lambda/lambda) < warmRatio {
			settings.Start = last[at]
		}
		solution, err := solve.Solve(ctx, problem, settings)
		if err != nil {
			return err
		}
		c.solutions, c.stopped = append(c.solutions, solution), c.stopped || ctx.Err() != nil
		penalty, objective = penalty+lambda*penaltyOf(solution.X), objective+solution.Objective
	}
	c.lambda, c.penaltyShare, c.objective, c.highest = lambda, penalty/objective, objective, max(c.highest, objective)
	return nil
}
