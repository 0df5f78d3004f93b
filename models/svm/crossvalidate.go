package svm

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/search"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/solve"
)

// Validation is a search for λ, and its outcome.
type Validation struct {
	// Lambdas falls. Accuracies has the held-out score of each, which by default is the share of sample weight
	// that it classified rightly.
	Lambdas, Accuracies []float64
	// Model is trained on all samples, at the chosen value.
	Model *Model
	// SmallClasses have fewer samples than there are folds, so some folds hold none of them out.
	SmallClasses []string
	// Search has the course of the search.
	Search *selection.Result
}

// CrossValidate is [Select] by accuracy among fixed values of λ, which are those of [Path] if lambdas is nil.
// Select's own search is several times quicker.
func CrossValidate(ctx context.Context, data *datasets.Dataset, options Options, folds int, lambdas []float64) (*Validation, error) {
	if folds == 0 {
		return nil, errors.New("there are 0 folds; there must be from 2 to as many as samples")
	}
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	if lambdas, err = t.grid(options, lambdas); err != nil {
		return nil, err
	}
	return Select(ctx, data, options, selection.Options{Folds: folds, Lambdas: lambdas})
}

// Select chooses λ, by stratified cross-validation or by a limit on the features, and trains a model there.
// If options.Lambda is set, the values to try are those of [Path] down to it. The search may use two thirds of a
// time limit. If it is stopped, the choice is the best so far, and the model's status is not Optimal.
func Select(ctx context.Context, data *datasets.Dataset, options Options, how selection.Options) (*Validation, error) {
	if !how.Wanted() {
		return nil, errors.New("there is nothing to choose lambda by; set Folds or MaxFeatures")
	}
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	if len(how.Lambdas) == 0 && options.Lambda == 0 {
		how.Lambdas = nil
	} else if how.Lambdas, err = t.grid(options, how.Lambdas); err != nil {
		return nil, err
	}
	task, err := t.searchTask(options.Settings, &how)
	if err != nil {
		return nil, err
	}
	v := &Validation{SmallClasses: t.classesUnder(how.Folds)}
	if v.Search, err = task.Choose(ctx, how); err != nil {
		return nil, err
	}
	for _, point := range v.Search.Points {
		v.Lambdas, v.Accuracies = append(v.Lambdas, point.Lambda), append(v.Accuracies, point.Score)
	}
	t.svm.Lambda = v.Search.Lambda
	solution, err := t.solve(ctx, options.Settings)
	if err != nil {
		return nil, err
	}
	verdict.AfterSearch(&solution.Summary, v.Search.Stopped)
	v.Model = t.model(solution)
	return v, nil
}

func (t training) classesUnder(samples int) (names []string) {
	sizes := make([]int, len(t.classes))
	for _, m := range t.svm.Class {
		sizes[m]++
	}
	for m, size := range sizes {
		if size < samples {
			names = append(names, t.classes[m])
		}
	}
	return names
}

// span returns the range of λ that matters.
func (t training) span() search.Task {
	return search.Span(search.Measure(t.data.Matrix(), t.svm.Class, t.svm.Classes, t.svm.SampleWeights, t.svm.Scales))
}

// searchTask also resolves the default score.
func (t training) searchTask(settings solve.Settings, how *selection.Options) (task search.Sparse, err error) {
	// The measurements take the problem to be valid.
	if _, err := t.svm.Problem(); err != nil {
		return task, err
	}
	task = search.Sparse{
		Task: t.span(), Settings: settings, Columns: len(t.data.Features),
		Programs: func(weights []float64) []lp.Family {
			svm := t.svm
			if weights != nil {
				svm.SampleWeights = weights
			}
			return []lp.Family{svm}
		},
		Penalty:  func(x []float64) float64 { return t.structure.Penalty(t.layout(), x) },
		Features: func(solutions []*lp.Solution) int { return len(t.model(solutions[0]).file.Features) },
	}
	if how.Folds == 0 {
		return task, nil
	}
	if task.Folds, err = search.Split(how, t.svm.Class, t.svm.SampleWeights, settings.Seed); err != nil {
		return task, err
	}
	judge := search.Classifier{Folds: task.Folds, Class: t.svm.Class, Score: how.Score, Loss: hinge}
	if err := judge.Check(); err != nil {
		return task, err
	}
	how.Score, task.Weights = judge.Score, judge.ItemWeights()
	task.Items = func(fold int, solutions []*lp.Solution) []float64 {
		weights, intercepts := t.svm.Parameters(solutions[0].X)
		return judge.Items(fold, search.Scores(t.data.Matrix(), judge.Held[fold], weights, intercepts))
	}
	return task, nil
}

func hinge(class int, scores []float64) (loss float64) {
	if len(scores) == 1 {
		return max(0, 1-float64(2*class-1)*scores[0])
	}
	for m, score := range scores {
		if m != class {
			loss = max(loss, 1+score-scores[class])
		}
	}
	return loss
}
