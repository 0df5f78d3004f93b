package erm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/internal/modelfile"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/rcd"
)

// Loss is the function φ of a sample's score z. For two classes, y is −1 for the first and +1 for the second.
type Loss int

const (
	// Logistic is log(1 + exp(−yz)).
	Logistic = Loss(rcd.Logistic)
	// Squared is (z − y)²/2. It is a regression on the labels as they are, unless they are ±1 or text.
	Squared = Loss(rcd.Squared)
	// SmoothHinge is 0 for yz ≥ 1, 1/2 − yz for yz ≤ 0, and (1 − yz)²/2 between.
	SmoothHinge = Loss(rcd.SmoothHinge)
)

var lossNames = []string{"logistic", "squared", "smooth-hinge"}

// Side says whose coordinates the descent runs over.
type Side int

const (
	// EitherSide takes the winner of the face-off. If that proves slow, Newton's method finishes.
	EitherSide Side = iota
	// Primal descends over the features, by NSync.
	Primal
	// Dual descends over the samples, by Quartz.
	Dual
)

// Sampling says how coordinates are drawn.
type Sampling int

const (
	// Importance draws each in proportion to its curvature, which minimises the bound on the cost.
	Importance Sampling = iota
	// Uniform draws all alike.
	Uniform
)

// Options state the problem and how to solve it. The zero value is ready to use.
type Options struct {
	Loss Loss
	// Lambda is the weight of the penalty. Zero means 1/n, which is LIBLINEAR's C = 1.
	Lambda   float64
	Side     Side
	Sampling Sampling
	// Intercept adds a constant to the score, which is not penalised.
	Intercept bool
	// Settings apply as they do to a linear program, but no Method can be named. Start.X has a
	// weight for each column of the data, and then any intercept.
	Settings solve.Settings
}

// Fit trains a model. If it stops early, the model is the best one found, and its [Model.Summary]
// has the status and the true gap.
func Fit(ctx context.Context, data *datasets.Dataset, options Options) (*Model, error) {
	problem, classes, err := state(data, options)
	if err != nil {
		return nil, err
	}
	if log := options.Settings.Log; log != nil && options.Side == EitherSide {
		costs := costsOf(problem)
		log(fmt.Sprintf("the face-off predicts a cost of %.2g on the primal side and %.2g on the dual", costs.TPrimal, costs.TDual))
	}
	solution, err := methodFor(problem, options).Solve(ctx, problem, options.Settings)
	if err != nil {
		return nil, err
	}
	summary := solution.Summary
	w, intercepts := split(problem, solution.X)
	if math.IsInf(summary.Objective, 0) || math.IsNaN(summary.Objective) {
		return nil, errors.New("the loss overflows; scale the labels and features down")
	}
	predictor := linear.New(data, classes, w, intercepts, nil)
	return &Model{summary: summary, file: file{
		Header: fileHeader, Loss: lossNames[options.Loss], Lambda: problem.Lambda, Intercept: options.Intercept,
		Proof: modelfile.ProofOf(summary), Predictor: predictor,
	}}, nil
}

func split(problem *rcd.Problem, x []float64) (weights, intercepts []float64) {
	if problem.Intercept {
		return x[:len(x)-1], x[len(x)-1:]
	}
	return x, []float64{0}
}

func methodFor(problem *rcd.Problem, options Options) rcd.Method {
	side := options.Side
	if side == EitherSide {
		side = costsOf(problem).Side
	}
	return rcd.Method{Dual: side == Dual, Uniform: options.Sampling == Uniform, Newton: options.Side == EitherSide}
}

func unlabelled(data *datasets.Dataset, o Options) (*rcd.Problem, error) {
	s := o.Settings
	if err := cmp.Or(linear.Check(data), verdict.Check(s.Tolerance, s.TimeLimit, s.MaxIterations, s.Threads)); err != nil {
		return nil, err
	}
	n, _ := data.X.Dims()
	switch {
	case n == 0:
		return nil, errors.New("the data has no samples")
	case !(o.Lambda >= 0) || math.IsInf(o.Lambda, 0):
		return nil, fmt.Errorf("lambda is %v; it must be positive and finite", o.Lambda)
	case o.Settings.Method != nil && o.Settings.Method != solve.Methods()[0]:
		return nil, errors.New("this is no linear program, so it takes no solver; choose a side instead")
	case o.Loss < Logistic || o.Loss > SmoothHinge || o.Side < EitherSide || o.Side > Dual || o.Sampling < Importance || o.Sampling > Uniform:
		return nil, errors.New("the loss, side or sampling does not exist; use this package's constants")
	}
	return &rcd.Problem{X: data.X, Y: make([]float64, n), Loss: rcd.Loss(o.Loss), Lambda: cmp.Or(o.Lambda, 1/float64(n)), Intercept: o.Intercept}, nil
}

func state(data *datasets.Dataset, options Options) (problem *rcd.Problem, classes []string, err error) {
	if problem, err = unlabelled(data, options); err != nil {
		return nil, nil, err
	}
	numeric := data.Y != nil && data.LabelNames == nil
	signs := slices.Contains(data.Y, 1) && slices.Contains(data.Y, -1) && !slices.ContainsFunc(data.Y, func(y float64) bool { return math.Abs(y) != 1 })
	if options.Loss == Squared && numeric && !signs {
		problem.Y = data.Y
		return problem, nil, nil
	}
	classes, class, err := linear.Classes(data)
	if err != nil {
		return nil, nil, err
	}
	if len(classes) > 2 {
		return nil, nil, fmt.Errorf("the data has %d classes, and this loss takes two; use l1svm for more, or the squared loss for numbers", len(classes))
	}
	for i, m := range class {
		problem.Y[i] = float64(2*m - 1)
	}
	return problem, classes, nil
}
