package svm

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/solve"
)

// The default path has this many values, and ends this many times below its first.
const pathLength, pathRange = 20, 100

// Path trains a model for each λ, in falling order, each starting from an earlier one. With no values
// it takes twenty, evenly spaced in the logarithm, from one that zeroes every weight down to
// options.Lambda, or else to a hundredth of the first. The time limit is for the whole path, which then
// ends with the model that was stopped.
func Path(ctx context.Context, data *datasets.Dataset, options Options, lambdas []float64) ([]*Model, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	if lambdas, err = t.grid(ctx, options, lambdas); err != nil {
		return nil, err
	}
	return t.followInChains(ctx, options.Settings, lambdas)
}

// mostChains is small, since a start from further back is a worse one.
const mostChains = 2

// followInChains deals the values out in turn to chains that run side by side. A warm solve is too
// short to keep several threads busy.
func (t training) followInChains(ctx context.Context, settings solve.Settings, lambdas []float64) ([]*Model, error) {
	threads := parallel.Threads(settings.Threads)
	chains := min(threads, mostChains, len(lambdas))
	models, faults := make([]*Model, len(lambdas)), make([]error, chains)
	var running sync.WaitGroup
	for chain := range chains {
		var own []float64
		for at := chain; at < len(lambdas); at += chains {
			own = append(own, lambdas[at])
		}
		at, settings := chain, settings
		if settings.Threads = (threads + chain) / chains; chain > 0 {
			settings.Progress, settings.Log = nil, nil
		}
		running.Go(func() {
			faults[chain] = t.follow(ctx, settings, own, func(m *Model) error {
				models[at], at = m, at+chains
				return nil
			})
		})
	}
	running.Wait()
	if err := cmp.Or(faults...); err != nil {
		return nil, err
	}
	if first := slices.IndexFunc(models, (*Model).stopped); first >= 0 {
		models = models[:first+1]
	}
	return models, nil
}

// stopped reports a model whose training ran out of time or was cancelled.
func (m *Model) stopped() bool { return verdict.Stopped(m.summary.Status) }

func (t training) follow(ctx context.Context, settings solve.Settings, lambdas []float64, visit func(m *Model) error) error {
	path, err := solve.NewPath(settings)
	if err != nil {
		return err
	}
	defer path.Close()
	for point, err := range path.Follow(ctx, t.svm, lambdas) {
		if err != nil {
			return err
		}
		t.svm.Lambda = point.Lambda
		model := t.model(&point.Solution)
		if err := visit(model); err != nil || model.stopped() {
			return err
		}
	}
	return nil
}

func (t training) grid(ctx context.Context, options Options, given []float64) ([]float64, error) {
	if len(given) > 0 {
		return linear.Falling(given)
	}
	top, err := t.zeroingLambda(ctx, options.Settings.Threads)
	if err != nil {
		return nil, err
	}
	bottom := cmp.Or(options.Lambda, top/pathRange)
	if bottom >= top {
		return linear.Falling([]float64{bottom})
	}
	return linear.Falling(linear.Grid(top, bottom, pathLength))
}

// zeroingLambda solves at a λ that is surely too large. The duals stay feasible, and so the weights
// zero, down to the largest correlation that they have with a feature.
func (t training) zeroingLambda(ctx context.Context, threads int) (float64, error) {
	samples, features := t.svm.X.Dims()
	masses := make([]float64, features)
	for i := range samples {
		index, value := t.svm.X.Row(i)
		for p, j := range index {
			masses[j] += math.Abs(value[p]) * entryOrOne(t.svm.SampleWeights, i) / entryOrOne(t.svm.Scales, int(j))
		}
	}
	t.svm.Lambda = 0
	for _, mass := range masses {
		t.svm.Lambda = max(t.svm.Lambda, 2*mass)
	}
	t.svm.Lambda = cmp.Or(t.svm.Lambda, 1)
	problem, solution, err := t.solve(ctx, solve.Settings{Threads: threads})
	if err != nil {
		return 0, err
	}
	share := 0.0
	for j, correlation := range problem.ReducedCosts(solution.Y) {
		if problem.L1[j] > 0 {
			share = max(share, math.Abs(correlation)/problem.L1[j])
		}
	}
	// At the very point, some weights could be anything.
	return cmp.Or(1.001*share, 1) * t.svm.Lambda, nil
}
