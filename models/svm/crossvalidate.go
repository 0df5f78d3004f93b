package svm

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// Validation is a search for λ, and its outcome.
type Validation struct {
	// Lambdas falls. Accuracies has the share of held-out sample weight that each classified rightly.
	Lambdas, Accuracies []float64
	// Model is trained on all samples, at the largest of the most accurate values.
	Model *Model
	// SmallClasses have fewer samples than there are folds, so some folds hold none of them out.
	SmallClasses []string
}

// CrossValidate chooses λ among the values of [Path] by stratified cross-validation, with the folds in
// parallel. The search may use three quarters of a time limit. If it is stopped, the choice is among
// the values that every fold reached, or else the middle one, and the model's status is not Optimal.
func CrossValidate(ctx context.Context, data *datasets.Dataset, options Options, folds int, lambdas []float64) (*Validation, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	fold, err := t.stratify(folds, options.Settings.Seed)
	if err != nil {
		return nil, err
	}
	if lambdas, err = t.grid(ctx, options, lambdas); err != nil {
		return nil, err
	}
	accuracies, err := t.score(ctx, options, fold, folds, lambdas)
	if err != nil {
		return nil, err
	}
	v := &Validation{Lambdas: lambdas[:len(accuracies)], Accuracies: accuracies}
	if t.svm.Lambda = lambdas[len(lambdas)/2]; len(accuracies) > 0 {
		best := slices.Max(accuracies)
		t.svm.Lambda = lambdas[slices.IndexFunc(accuracies, func(a float64) bool { return a > best-1e-12 })]
	}
	sizes := make([]int, len(t.classes))
	for _, m := range t.svm.Class {
		sizes[m]++
	}
	for m, size := range sizes {
		if size < folds {
			v.SmallClasses = append(v.SmallClasses, t.classes[m])
		}
	}
	_, solution, err := t.solve(ctx, options.Settings)
	if err != nil {
		return nil, err
	}
	if len(accuracies) < len(lambdas) && solution.Status == lp.Optimal {
		solution.Status = lp.Limit
	}
	v.Model = t.model(solution)
	return v, nil
}

// stratify deals the shuffled samples of each class out to the folds in turn.
func (t training) stratify(folds int, seed uint64) ([]int, error) {
	class := t.svm.Class
	order := slices.DeleteFunc(rand.New(rand.NewPCG(seed, 0)).Perm(len(class)), func(i int) bool { return entryOrOne(t.svm.SampleWeights, i) == 0 })
	if folds < 2 || folds > len(order) {
		return nil, fmt.Errorf("there are %d folds for %d samples of positive weight; there must be from 2 to as many as samples", folds, len(order))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(class[a], class[b]) })
	fold := make([]int, len(class))
	for place, i := range order {
		fold[i] = place % folds
	}
	return fold, nil
}

func (t training) score(ctx context.Context, options Options, fold []int, folds int, lambdas []float64) ([]float64, error) {
	settings := options.Settings
	settings.TimeLimit -= settings.TimeLimit / 4
	ctx, cancel := verdict.After(ctx, settings.TimeLimit)
	defer cancel()
	threads := parallel.Threads(settings.Threads)
	settings.Threads, settings.Progress, settings.Log, settings.Start = max(1, threads/folds), nil, nil, nil
	team := parallel.NewTeam(min(threads, folds))
	defer team.Close()
	right, faults := make([][]float64, folds), make([]error, folds)
	team.Run(folds, func(k, _ int) {
		right[k], faults[k] = t.scoreFold(ctx, settings, lambdas, func(i int) bool { return fold[i] == k })
	})
	total, reached := 0.0, len(slices.MinFunc(right, func(a, b []float64) int { return cmp.Compare(len(a), len(b)) }))
	for i := range fold {
		total += entryOrOne(t.svm.SampleWeights, i)
	}
	accuracies := make([]float64, reached)
	for _, own := range right {
		floats.AddScaled(accuracies, 1/total, own[:reached])
	}
	return accuracies, cmp.Or(faults...)
}

// scoreFold returns the held-out weight that each λ classifies rightly.
func (t training) scoreFold(ctx context.Context, settings solve.Settings, lambdas []float64, held func(i int) bool) (right []float64, err error) {
	all, kept, total := t.svm.SampleWeights, make([]float64, len(t.svm.Class)), 0.0
	for i := range kept {
		if total += entryOrOne(all, i); !held(i) {
			kept[i] = entryOrOne(all, i)
		}
	}
	// The loss is a sum, so a part of the samples must weigh as much as all for λ to mean the same.
	floats.Scale(total/floats.Sum(kept), kept)
	t.svm.SampleWeights = kept
	err = t.follow(ctx, settings, lambdas, func(m *Model) error {
		if m.stopped() {
			return nil
		}
		scores, _, err := m.file.Scores(t.data)
		if err != nil {
			return err
		}
		labels, _ := m.file.Classify(scores)
		sum := 0.0
		for i, label := range labels {
			if held(i) && label == t.classes[t.svm.Class[i]] {
				sum += entryOrOne(all, i)
			}
		}
		right = append(right, sum)
		return nil
	})
	return right, err
}
