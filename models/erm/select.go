package erm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/internal/search"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/rcd"
)

// foldGap is loose, since a held-out score needs no more. The loss is smooth, so it still fixes the weights well.
const foldGap = 1e-3

// Select chooses λ by cross-validation, and trains a model there. No weight is zero, so there can be no limit on the
// features. The search may use two thirds of a time limit. If it is stopped, the model's status is not Optimal.
func Select(ctx context.Context, data *datasets.Dataset, options Options, how selection.Options) (*Model, *selection.Result, error) {
	if how.MaxFeatures != 0 {
		return nil, nil, errors.New("this penalty leaves every feature in; use l1svm or quantile to limit their number")
	}
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	task, err := searchTask(data, options, &how)
	if err != nil {
		return nil, nil, err
	}
	searching, stop := search.Budget(ctx)
	defer stop()
	result, err := search.Run(searching, task, how)
	if err != nil {
		return nil, nil, err
	}
	options.Lambda = result.Lambda
	model, err := Fit(ctx, data, options)
	if err != nil {
		return nil, nil, err
	}
	verdict.AfterSearch(&model.summary, result.Stopped)
	model.file.Proof.Status = model.summary.Status
	return model, result, nil
}

// searchTask also resolves the default score, and sorts the values to try.
func searchTask(data *datasets.Dataset, options Options, how *selection.Options) (task search.Task, err error) {
	whole, classes, err := state(data, options)
	if err != nil {
		return task, err
	}
	if how.Lambdas, err = linear.Falling(how.Lambdas); err != nil {
		return task, err
	}
	// A regression's strata are its two halves.
	sides, middle := make([]int, len(whole.Y)), 0.0
	if classes == nil {
		middle = stat.Mean(whole.Y, nil)
		if how.Score = cmp.Or(how.Score, selection.Loss); how.Score != selection.Loss {
			return task, fmt.Errorf("a regression has no %v; score it by its loss", how.Score)
		}
	}
	for i, y := range whole.Y {
		if y > middle {
			sides[i] = 1
		}
	}
	judge := search.Classifier{Class: sides, Score: how.Score}
	if judge.Folds, err = search.Split(how, sides, nil, options.Settings.Seed); err != nil {
		return task, err
	}
	if err := judge.Check(); err != nil {
		return task, err
	}
	how.Score, task = judge.Score, search.RidgeSpan(search.Measure(whole.X, sides, 2, nil, nil))
	task.Weights, task.Threads = judge.ItemWeights(), options.Settings.Threads
	last := make([]*lp.Solution, how.Folds)
	task.Fit = func(ctx context.Context, fold int, lambda float64, threads int) (outcome search.Outcome, err error) {
		part, err := without(whole, judge.Untrained(fold))
		if err != nil {
			return outcome, err
		}
		part.Lambda = lambda
		settings := solve.Settings{Tolerance: max(options.Settings.Tolerance, foldGap), Threads: threads, Seed: options.Settings.Seed, Start: last[fold]}
		if last[fold], err = methodFor(part, options).Solve(ctx, part, settings); err != nil || ctx.Err() != nil {
			return outcome, err
		}
		weights, intercepts := split(part, last[fold].X)
		if outcome.Scores = search.Scores(whole.X, judge.Held[fold], weights, intercepts); judge.Score != selection.Loss {
			return search.Outcome{Scores: judge.Items(fold, outcome.Scores)}, nil
		}
		for at, i := range judge.Held[fold] {
			outcome.Scores[at] = -options.Loss.at(whole.Y[i], outcome.Scores[at])
		}
		return outcome, nil
	}
	return task, nil
}

// without returns the problem on all but some samples, which ascend.
func without(whole *rcd.Problem, held []int32) (_ *rcd.Problem, err error) {
	part := &rcd.Problem{Loss: whole.Loss, Intercept: whole.Intercept}
	var rows []int32
	for i, y := range whole.Y {
		if len(held) > 0 && int(held[0]) == i {
			held = held[1:]
		} else {
			rows, part.Y = append(rows, int32(i)), append(part.Y, y)
		}
	}
	part.X, err = operator.Rows(whole.X, rows)
	return part, err
}

func (l Loss) at(y, score float64) float64 {
	switch short := 1 - y*score; {
	case l == Squared:
		return (score - y) * (score - y) / 2
	case l == Logistic:
		return max(0, -y*score) + math.Log1p(math.Exp(-math.Abs(score)))
	case short > 1:
		return short - 0.5
	default:
		return max(0, short) * max(0, short) / 2
	}
}
