// Package search chooses λ for every model. A model brings a range to start in, and a way to fit and score one fold.
package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/models/selection"
)

// Outcome is how one fit does on its fold.
type Outcome struct {
	// Scores has a value for each held-out item. More is better.
	Scores []float64
	// Settled says that no smaller λ would change the fit, and Infeasible that this λ has none.
	Settled, Infeasible bool
}

// Task is a model's side of a search.
type Task struct {
	// The search starts at Top, in steps of the factor Step. It does not end above Floor unless the fits have settled.
	Top, Floor, Step float64
	// Least, if positive, is the smallest λ allowed.
	Least float64
	// Patience is how many steps without a gain end the search.
	Patience int
	// OnePeak lets the search end above Floor, once it is out of patience and clearly past its best. Smaller values are then dear.
	OnePeak bool
	// Weights has, for each fold, the weight of each of its items.
	Weights [][]float64
	// Fit is not called for one fold twice at once. It returns no scores if ctx has ended.
	Fit     func(ctx context.Context, fold int, lambda float64, threads int) (Outcome, error)
	Threads int
}

type search struct {
	Task
	options selection.Options
	// trials fall in λ, and the first screening folds have been fitted for each.
	trials    []*trial
	screening int
}

// Budget returns the context of a search, which leaves a third of the time for the fit that follows.
func Budget(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithDeadline(ctx, deadline.Add(-time.Until(deadline)/3))
	}
	return context.WithCancel(ctx)
}

// Run searches. Its scores are the task's, of which more is better, unless the score is the loss.
func Run(ctx context.Context, task Task, options selection.Options) (*selection.Result, error) {
	s := &search{Task: task, options: options, screening: len(task.Weights)}
	s.Threads = parallel.Threads(task.Threads)
	var err error
	if options.Lambdas != nil {
		err = s.tryGiven(ctx)
	} else {
		s.screening = s.screeningFolds()
		err = s.explore(ctx)
	}
	stopped := err != nil && errors.Is(err, ctx.Err())
	if err != nil && !stopped {
		return nil, err
	}
	result := &selection.Result{Score: options.Score, Stopped: stopped, Lambda: max(s.Least, math.Sqrt(task.Top*min(task.Top, task.Floor)))}
	if options.Lambdas != nil {
		result.Lambda = max(s.Least, options.Lambdas[len(options.Lambdas)/2])
	}
	for _, t := range s.trials {
		result.Points = append(result.Points, s.point(t))
	}
	if chosen := s.choose(); chosen != nil {
		result.Lambda = chosen.lambda
		result.AtEnd = len(options.Lambdas) > 1 && chosen.lambda == options.Lambdas[len(options.Lambdas)-1]
	}
	return result, nil
}

func (s *search) tryGiven(ctx context.Context) error {
	for _, lambda := range s.options.Lambdas {
		if lambda < s.Least {
			break
		}
		if _, err := s.try(ctx, lambda); err != nil {
			return err
		}
	}
	return nil
}

// screenedItems are enough to tell a λ that is clearly worse: they measure an accuracy to about a point.
const screenedItems = 1000

// screeningFolds returns how many folds each λ is tried on at first: at least two, and as many as run at once.
func (s *search) screeningFolds() (folds int) {
	for items := 0; folds < len(s.Weights) && (items < screenedItems || folds < max(2, s.Threads)); folds++ {
		items += len(s.Weights[folds])
	}
	return folds
}

const (
	// mostSteps is a safeguard. In steps of four it spans 24 decades.
	mostSteps = 40
	// mostRises above the start reach a λ that leaves no weight.
	mostRises = 2
	// clearly is the number of standard errors, of the difference between two λ, beyond which one is worse.
	clearly = 2
	// negligible is the share of a score that is not worth a further fit.
	negligible = 1e-3
)

func (s *search) explore(ctx context.Context) error {
	if err := s.descend(ctx); err != nil {
		return err
	}
	// The best may lie above the start.
	for range mostRises {
		if len(s.trials) == 0 || s.best(s.screening) != s.trials[0] {
			break
		}
		if _, err := s.try(ctx, s.trials[0].lambda*s.Step); err != nil {
			return err
		}
	}
	if best := s.best(s.screening); best != nil {
		if err := s.refine(ctx, best); err != nil {
			return err
		}
	}
	return s.complete(ctx)
}

// descend lowers λ until the score has turned, or has stopped rising.
func (s *search) descend(ctx context.Context) error {
	var gained *trial
	for step, idle, lambda := 0, 0, s.Top; step < mostSteps; step, lambda = step+1, lambda/s.Step {
		lambda = max(lambda, s.Least)
		t, err := s.try(ctx, lambda)
		if t == nil || t.settled || lambda == s.Least {
			return err
		}
		if idle++; gained == nil {
			gained, idle = t, 0
		}
		gain, noise := s.compare(t, gained)
		if gain > max(noise/2, negligible*math.Abs(s.mean(t, s.screening))) {
			gained, idle = t, 0
		}
		impatient, past := idle >= s.Patience, s.worse(t, s.best(s.screening), clearly)
		if lambda <= s.Floor && (impatient || past) || s.OnePeak && impatient && past {
			break
		}
	}
	return nil
}

// refine tries the value halfway to each neighbour of the best, where their scores differ enough to leave room.
func (s *search) refine(ctx context.Context, best *trial) error {
	at := slices.Index(s.trials, best)
	var between []float64
	for _, other := range s.trials[max(0, at-1):min(len(s.trials), at+2)] {
		if s.worse(other, best, 1) {
			between = append(between, math.Sqrt(other.lambda*best.lambda))
		}
	}
	for _, lambda := range between {
		if _, err := s.try(ctx, lambda); err != nil {
			return err
		}
	}
	return nil
}

// mostCompleted bounds the values that get all folds, where many are equally good.
const mostCompleted = 3

// complete fits the remaining folds for the values that may still be chosen.
func (s *search) complete(ctx context.Context) error {
	best := s.best(s.screening)
	if best == nil || s.screening == len(s.Weights) {
		return nil
	}
	rivals := slices.DeleteFunc(slices.Clone(s.trials), func(t *trial) bool { return s.worse(t, best, clearly) })
	slices.SortStableFunc(rivals, func(a, b *trial) int { return cmp.Compare(s.mean(b, s.screening), s.mean(a, s.screening)) })
	rivals = rivals[:min(len(rivals), mostCompleted)]
	for _, t := range s.trials {
		// The sparsest within a standard error may lie well above the best, by two of the screening's own.
		if s.options.OneStandardError && t.lambda > best.lambda && !slices.Contains(rivals, t) && s.mean(t, s.screening) > s.mean(best, s.screening)-clearly*s.noise(best) {
			rivals = append(rivals, t)
		}
	}
	slices.SortFunc(rivals, func(a, b *trial) int { return cmp.Compare(b.lambda, a.lambda) })
	err := s.fit(ctx, rivals, s.screening, len(s.Weights))
	for _, t := range rivals {
		s.report(t)
	}
	return err
}

// choose returns the largest of the best values among those with the most folds, or nil if there is none.
func (s *search) choose() *trial {
	folds := 0
	for _, t := range s.trials {
		folds = max(folds, t.folds())
	}
	best := s.best(folds)
	if best == nil || !s.options.OneStandardError {
		return best
	}
	least := s.mean(best, folds) - s.point(best).StandardError
	return s.trials[slices.IndexFunc(s.trials, func(t *trial) bool { return t.folds() == folds && s.mean(t, folds) >= least })]
}
