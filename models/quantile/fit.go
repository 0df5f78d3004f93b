package quantile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/internal/modelfile"
	"github.com/sparselp/sparselp/solve"
)

// Scaling says in which units the weights are penalised.
type Scaling int

const (
	// ScaleNone leaves the features as they are.
	ScaleNone Scaling = iota
	// ScaleMaxAbs divides each feature by its largest magnitude in the training data.
	ScaleMaxAbs
)

// Options state the problem and how to solve it. The zero value is the median, with an intercept and no penalty.
type Options struct {
	// Quantiles lie between 0 and 1. The model has them in ascending order.
	Quantiles []float64
	Lambda    float64
	// NoIntercept holds b at zero.
	NoIntercept bool
	Scale       Scaling
	// SampleWeights are the cᵢ, none negative. Nil means all ones.
	SampleWeights []float64
	Settings      solve.Settings
}

// Fit trains a model. If a solve stops early, the model is the best one found, and its [Model.Summary] has the
// status and the true gap.
func Fit(ctx context.Context, data *datasets.Dataset, options Options) (*Model, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	return t.fit(ctx, t.Lambda)
}

// Formulate returns the model that Fit solves for each quantile, in ascending order.
func Formulate(data *datasets.Dataset, options Options) ([]formulate.Model, error) {
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	return t.state(t.Lambda, t.SampleWeights), nil
}

// training is a data set with its checked options.
type training struct {
	Options
	data   *datasets.Dataset
	scales []float64
}

func newTraining(data *datasets.Dataset, options Options) (*training, error) {
	if err := linear.CheckEither(data); err != nil {
		return nil, err
	}
	t := &training{Options: options, data: data}
	if t.Quantiles = slices.Compact(slices.Sorted(slices.Values(t.Quantiles))); t.Quantiles == nil {
		t.Quantiles = []float64{0.5}
	}
	switch {
	case len(data.Y) == 0:
		return nil, errors.New("the data has no labels; training needs a number on every row")
	case data.LabelNames != nil:
		return nil, fmt.Errorf("the labels include the text %q, and a regression needs numbers; name their column with Options.LabelColumn", data.LabelNames[len(data.LabelNames)-1])
	case t.Scale == ScaleMaxAbs:
		t.scales = linear.LargestMagnitudes(data.Matrix())
	case t.Scale != ScaleNone:
		return nil, errors.New("unknown scaling; use ScaleNone or ScaleMaxAbs")
	}
	return t, nil
}

func (t *training) state(lambda float64, weights []float64) (models []formulate.Model) {
	for _, quantile := range t.Quantiles {
		models = append(models, formulate.Model{Intercept: !t.NoIntercept, Terms: []formulate.Term{
			formulate.Pinball{X: t.data.Matrix(), Y: t.data.Y, Weights: weights, Quantile: quantile},
			formulate.L1{Lambda: lambda, Weights: t.scales},
		}})
	}
	return models
}

func (t *training) fit(ctx context.Context, lambda float64) (*Model, error) {
	var solutions []*lp.Solution
	for done, stated := range t.state(lambda, t.SampleWeights) {
		problem, err := stated.Problem()
		if err != nil {
			return nil, err
		}
		// Each quantile gets its share of the time that is left, so that none ends with nothing.
		settings := t.Settings
		if deadline, limited := ctx.Deadline(); limited {
			settings.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(t.Quantiles)-done))
		}
		solution, err := solve.Solve(ctx, problem, settings)
		if err != nil {
			return nil, err
		}
		solutions = append(solutions, solution)
	}
	return t.model(lambda, solutions), nil
}

// parameters lists the weights feature by feature, with one for each quantile.
func (t *training) parameters(solutions []*lp.Solution) (weights, intercepts []float64) {
	features, width := len(t.data.Features), len(solutions)
	weights, intercepts = make([]float64, features*width), make([]float64, width)
	for q, solution := range solutions {
		for j, w := range solution.X[:features] {
			weights[j*width+q] = w
		}
		if !t.NoIntercept {
			intercepts[q] = solution.X[features]
		}
	}
	return weights, intercepts
}

func (t *training) model(lambda float64, solutions []*lp.Solution) *Model {
	var total verdict.Total
	for _, solution := range solutions {
		total.Add(solution.Summary)
	}
	summary := total.Summary()
	summary.Gap = verdict.Gap(summary.Objective, summary.Bound)
	weights, intercepts := t.parameters(solutions)
	if lambda == 0 {
		t.setReferences(weights, intercepts)
	}
	predictor := linear.New(t.data, nil, weights, intercepts, t.scales)
	predictor.MeasureSpreads(t.data)
	totalWeight := float64(len(t.data.Y))
	if t.SampleWeights != nil {
		totalWeight = floats.Sum(t.SampleWeights)
	}
	return &Model{summary: summary, file: file{
		Header: fileHeader, Quantiles: t.Quantiles, Lambda: lambda, TotalWeight: totalWeight,
		Intercept: !t.NoIntercept, Proof: modelfile.ProofOf(summary), Predictor: predictor,
	}}
}
