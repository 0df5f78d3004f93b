package quantile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/search"
	"github.com/sparselp/sparselp/models/selection"
)

// Select chooses λ, by cross-validation of the pinball loss summed over the quantiles or by a limit on the
// features, and trains a model there. If options.Lambda is set, the values to try are those of [Path] down to it.
// The search may use two thirds of a time limit. If it is stopped, the model's status is not Optimal.
func Select(ctx context.Context, data *datasets.Dataset, options Options, how selection.Options) (*Model, *selection.Result, error) {
	switch how.Score = cmp.Or(how.Score, selection.Loss); {
	case !how.Wanted():
		return nil, nil, errors.New("there is nothing to choose lambda by; set Folds or MaxFeatures")
	case options.Inference.Method != NoErrors:
		return nil, nil, errPenalised
	case how.Score != selection.Loss:
		return nil, nil, fmt.Errorf("a regression has no %v; score it by its loss", how.Score)
	}
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, nil, err
	}
	if len(how.Lambdas) == 0 && t.Lambda == 0 {
		how.Lambdas = nil
	} else if how.Lambdas, err = t.grid(how.Lambdas); err != nil {
		return nil, nil, err
	}
	task, err := t.searchTask(&how)
	if err != nil {
		return nil, nil, err
	}
	result, err := task.Choose(ctx, how)
	if err != nil {
		return nil, nil, err
	}
	model, err := t.fit(ctx, result.Lambda)
	if err != nil {
		return nil, nil, err
	}
	verdict.AfterSearch(&model.summary, result.Stopped)
	model.file.Proof.Status = model.summary.Status
	return model, result, nil
}

// sides returns one for each sample whose label is above the middle quantile's level, or else at it.
func (t *training) sides() []int {
	level, sides := t.level(t.Quantiles[len(t.Quantiles)/2]), make([]int, len(t.data.Y))
	highest := level == slices.Max(t.data.Y)
	for i, y := range t.data.Y {
		if y > level || y == level && highest {
			sides[i] = 1
		}
	}
	return sides
}

// span returns the range of λ that matters.
func (t *training) span() search.Task {
	return search.Span(search.Measure(t.data.Matrix(), t.sides(), 2, t.SampleWeights, t.scales))
}

func (t *training) searchTask(how *selection.Options) (task search.Sparse, err error) {
	if err := t.check(); err != nil {
		return task, err
	}
	task = search.Sparse{
		Task: t.span(), Settings: t.Settings, Columns: len(t.data.Features),
		Programs: func(weights []float64) (families []lp.Family) {
			if weights == nil {
				weights = t.SampleWeights
			}
			for program := range t.state(1, weights) {
				families = append(families, family{t, weights, program})
			}
			return families
		},
		Penalty:  func(x []float64) float64 { return t.structure.Penalty(t.layout(), x) },
		Features: func(solutions []*lp.Solution) int { return len(t.model(1, solutions).file.Features) },
	}
	if how.Folds == 0 {
		return task, nil
	}
	if task.Folds, err = search.Split(how, t.sides(), t.SampleWeights, t.Settings.Seed); err != nil {
		return task, err
	}
	held := task.Folds.Held
	task.Weights = task.Folds.Weights(nil)
	task.Items = func(fold int, solutions []*lp.Solution) []float64 {
		weights, intercepts := t.parameters(solutions)
		scores, items := search.Scores(t.data.Matrix(), held[fold], weights, intercepts), make([]float64, len(held[fold]))
		for at, score := range scores {
			item := at / len(intercepts)
			items[item] -= pinball(t.Quantiles[at%len(intercepts)], t.data.Y[held[fold][item]]-score)
		}
		return items
	}
	return task, nil
}

// family is one of a training's programs, under some sample weights.
type family struct {
	*training
	weights []float64
	program int
}

// At implements lp.Family.
func (f family) At(lambda float64) (*lp.Problem, error) {
	return f.state(lambda, f.weights)[f.program].Problem()
}
