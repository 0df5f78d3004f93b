package svm

import (
	"cmp"
	"context"
	"errors"
	"fmt"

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

// Options state the problem and how to solve it. The zero value is ready to use.
type Options struct {
	// Lambda is the weight of the ℓ₁ penalty, the inverse of LIBLINEAR's C. Zero means 1.
	Lambda float64
	// Intercept adds a constant to each score, with no penalty.
	Intercept bool
	Scale     Scaling
	Structure structure.Options

	// Each sample's cᵢ is the product of what the next three give it.

	// SampleWeights has a number per sample, none negative. Nil means all ones.
	SampleWeights []float64
	// Balanced gives every class the same total weight, and keeps the sum.
	Balanced bool
	// ClassWeights has a factor for some labels.
	ClassWeights map[string]float64

	Settings solve.Settings
}

// Fit trains a model. If the solve stops early, the model is the best one found, and its
// [Model.Summary] has the status and the true gap.
func Fit(ctx context.Context, data *datasets.Dataset, options Options) (*Model, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	solution, err := t.solve(ctx, options.Settings)
	if err != nil {
		return nil, err
	}
	return t.model(solution), nil
}

// Formulate returns the problem that Fit solves, from which its linear program and the dual of
// that can be had.
func Formulate(data *datasets.Dataset, options Options) (formulate.SVM, error) {
	t, err := newTraining(data, options)
	return t.svm, err
}

// training is a data set stated as an SVM.
type training struct {
	data      *datasets.Dataset
	classes   []string
	svm       formulate.SVM
	structure linear.Structure
}

func newTraining(data *datasets.Dataset, options Options) (training, error) {
	if err := linear.CheckEither(data); err != nil {
		return training{}, err
	}
	classes, class, err := linear.Classes(data)
	if err != nil {
		return training{}, err
	}
	if len(classes) > 1000 && 2*len(classes) > len(class) {
		return training{}, fmt.Errorf("the %d samples have %d distinct labels; check that the label column holds classes and not measurements or names", len(class), len(classes))
	}
	weights, err := sampleWeights(options, classes, class)
	if err != nil {
		return training{}, err
	}
	if data, err = data.Weighed(weights); err != nil {
		return training{}, err
	}
	if data, err = linear.Span(data, options.Structure); err != nil {
		return training{}, err
	}
	t := training{data: data, classes: classes, svm: formulate.SVM{
		X: data.X, Dense: data.Dense, Class: class, Classes: len(classes), SampleWeights: weights,
		Lambda: cmp.Or(options.Lambda, 1), Intercept: options.Intercept,
	}}
	switch options.Scale {
	case ScaleNone:
	case ScaleMaxAbs:
		t.svm.Scales = linear.LargestMagnitudes(data.Matrix(), weights)
	case ScaleStandard:
		t.svm.Scales = linear.Deviations(data.Matrix(), options.SampleWeights)
	default:
		return training{}, errors.New("unknown scaling; use ScaleNone, ScaleMaxAbs or ScaleStandard")
	}
	err = t.addStructure(options.Structure)
	return t, err
}

func (t *training) addStructure(options structure.Options) (err error) {
	if t.structure, err = linear.NewStructure(t.data, options, t.svm.Scales); err != nil {
		return err
	}
	s, layout := t.structure, t.layout()
	if s.Signed() && layout.Width > 1 {
		return fmt.Errorf("there are %d classes, so a score has no one direction; Options.Increasing and Options.Decreasing need two", len(t.classes))
	}
	if s.Summary != nil {
		t.svm.Terms = func(lambda float64) []formulate.Term { return s.Terms(layout, lambda) }
	}
	return nil
}

func (t training) layout() linear.Layout {
	if len(t.classes) == 2 {
		return linear.Layout{Width: 1}
	}
	return linear.Layout{Width: len(t.classes)}
}

func (t training) solve(ctx context.Context, settings solve.Settings) (*lp.Solution, error) {
	problem, err := t.svm.Problem()
	if err != nil {
		return nil, err
	}
	return solve.Solve(ctx, problem, settings)
}

func (t training) model(solution *lp.Solution) *Model {
	weights, intercepts := t.svm.Parameters(solution.X)
	predictor := linear.New(t.data, t.classes, weights, intercepts, t.svm.Scales)
	predictor.Structure = t.structure.Summary
	predictor.MeasureSpreads(t.data, t.svm.SampleWeights)
	return &Model{summary: solution.Summary, file: file{
		Header: fileHeader, Lambda: t.svm.Lambda, Intercept: t.svm.Intercept,
		Proof:     modelfile.ProofOf(solution.Summary),
		Predictor: predictor,
	}}
}
