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
	"github.com/sparselp/sparselp/models/structure"
	"github.com/sparselp/sparselp/solve"
)

// Scaling says in which units the weights are penalised.
type Scaling int

const (
	// ScaleNone leaves the features as they are.
	ScaleNone Scaling = iota
	// ScaleMaxAbs divides each feature by its largest magnitude in the training data.
	ScaleMaxAbs
	// ScaleStandard divides it by its standard deviation there, under the sample weights.
	ScaleStandard
)

// Options state the problem and how to solve it. The zero value is the median, with an intercept and no penalty.
type Options struct {
	// Quantiles lie between 0 and 1. The model has them in ascending order.
	Quantiles []float64
	Lambda    float64
	// NoIntercept holds b at zero.
	NoIntercept bool
	Scale       Scaling
	Structure   structure.Options
	// NonCrossing fits all quantiles in one program, which keeps them in order at every training sample.
	NonCrossing bool
	// Inference asks Fit for standard errors. It needs a plain model with no penalty.
	Inference Inference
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
	if options.Inference.Method != NoErrors {
		return t.infer(ctx)
	}
	return t.fit(ctx, t.Lambda)
}

// Formulate returns the model that Fit solves for each quantile, in ascending order. With NonCrossing there is one, which
// has the weights feature by feature, with one for each quantile, and then the intercepts.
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
	data      *datasets.Dataset
	scales    []float64
	structure linear.Structure
	// joint is the data of one program for all quantiles, or nil.
	joint *joint
}

func newTraining(data *datasets.Dataset, options Options) (*training, error) {
	if err := linear.CheckEither(data); err != nil {
		return nil, err
	}
	data, err := data.Weighed(options.SampleWeights)
	if err != nil {
		return nil, err
	}
	if data, err = linear.Span(data, options.Structure); err != nil {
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
		t.scales = linear.LargestMagnitudes(data.Matrix(), t.SampleWeights)
	case t.Scale == ScaleStandard:
		t.scales = linear.Deviations(data.Matrix(), t.SampleWeights)
	case t.Scale != ScaleNone:
		return nil, errors.New("unknown scaling; use ScaleNone, ScaleMaxAbs or ScaleStandard")
	}
	if t.structure, err = linear.NewStructure(data, t.Structure, t.scales); err == nil && t.NonCrossing && len(t.Quantiles) > 1 {
		err = t.join()
	}
	return t, err
}

func (t *training) layout() linear.Layout {
	if t.joint != nil {
		return t.joint.layout
	}
	return linear.Layout{Width: 1}
}

func (t *training) state(lambda float64, weights []float64) (models []formulate.Model) {
	terms := t.structure.Terms(t.layout(), lambda)
	if t.joint != nil {
		return []formulate.Model{{Terms: append(t.jointTerms(weights), terms...)}}
	}
	for _, quantile := range t.Quantiles {
		loss := formulate.Pinball{X: t.data.Matrix(), Y: t.data.Y, Weights: weights, Quantile: quantile}
		models = append(models, formulate.Model{Intercept: !t.NoIntercept, Terms: append([]formulate.Term{loss}, terms...)})
	}
	return models
}

func (t *training) fit(ctx context.Context, lambda float64) (*Model, error) {
	var solutions []*lp.Solution
	models := t.state(lambda, t.SampleWeights)
	for done, stated := range models {
		problem, err := stated.Problem()
		if err != nil {
			return nil, err
		}
		// Each quantile gets its share of the time that is left, so that none ends with nothing.
		settings := t.Settings
		if deadline, limited := ctx.Deadline(); limited {
			settings.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(models)-done))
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
	features, width := len(t.data.Features), len(t.Quantiles)
	weights, intercepts = make([]float64, features*width), make([]float64, width)
	if t.joint != nil {
		if copy(weights, solutions[0].X); !t.NoIntercept {
			copy(intercepts, solutions[0].X[len(weights):])
		}
		return weights, intercepts
	}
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
	if lambda == 0 && t.Structure.Fused == 0 {
		t.setReferences(weights, intercepts)
	}
	predictor := linear.New(t.data, nil, weights, intercepts, t.scales)
	predictor.Structure = t.structure.Summary
	predictor.MeasureSpreads(t.data, t.SampleWeights)
	totalWeight := float64(len(t.data.Y))
	if t.SampleWeights != nil {
		totalWeight = floats.Sum(t.SampleWeights)
	}
	return &Model{summary: summary, file: file{
		Header: fileHeader, Quantiles: t.Quantiles, Lambda: lambda, TotalWeight: totalWeight,
		Intercept: !t.NoIntercept, Proof: modelfile.ProofOf(summary), Predictor: predictor,
	}}
}
