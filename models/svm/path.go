package svm

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/stop"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/solve"
)

// The default path has this many values, and ends this many times below its first.
const pathLength, pathRange = 20, 100

// Path trains a model for each λ, in falling order, each starting from the one before. With no values
// it takes twenty, evenly spaced in the logarithm, from one that zeroes every weight down to
// options.Lambda, or else to a hundredth of the first. The time limit is for the whole path, which then
// ends with the model that was stopped.
func Path(ctx context.Context, data *datasets.Dataset, options Options, lambdas []float64) ([]*Model, error) {
	ctx, cancel := stop.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	if lambdas, err = t.grid(ctx, options, lambdas); err != nil {
		return nil, err
	}
	var models []*Model
	err = t.follow(ctx, options.Settings, lambdas, func(m *Model) error {
		models = append(models, m)
		return nil
	})
	return models, err
}

func (t training) follow(ctx context.Context, settings solve.Settings, lambdas []float64, visit func(m *Model) error) error {
	var last *lp.Solution
	for _, lambda := range lambdas {
		ratio := lambda / t.svm.Lambda
		t.svm.Lambda = lambda
		problem, err := t.svm.Problem()
		if err != nil {
			return err
		}
		if last == nil || !stillOptimal(problem, last, ratio, settings.Tolerance) {
			settings.Start = last
			if last, err = t.run(ctx, problem, settings); err != nil {
				return err
			}
		}
		if err := visit(t.model(last)); err != nil || last.Status == lp.Limit || last.Status == lp.Interrupted {
			return err
		}
	}
	return nil
}

// stillOptimal scales the duals of a solution along with λ, and reports whether they prove its weights
// optimal again. They do for every λ from where the samples are separated.
func stillOptimal(problem *lp.Problem, s *lp.Solution, ratio, tolerance float64) bool {
	const sureGap = 1e-6
	floats.Scale(ratio, s.Y)
	s.Objective, s.Iterations, s.InnerIterations = problem.Objective(s.X), 0, 0
	if s.Status != lp.Optimal || stop.Gap(s.Objective, floats.Sum(s.Y)) > sureGap {
		return false
	}
	s.Bound = problem.Certifier.Dual(s.Y)
	s.Gap = stop.Gap(s.Objective, s.Bound)
	return s.Gap <= min(sureGap, cmp.Or(tolerance, solve.DefaultTolerance))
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
	for j, pull := range problem.ReducedCosts(solution.Y) {
		if problem.L1[j] > 0 {
			share = max(share, math.Abs(pull)/problem.L1[j])
		}
	}
	// At the very point, some weights could be anything.
	return cmp.Or(1.001*share, 1) * t.svm.Lambda, nil
}
