package formulate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/dense"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// SVM is the multiclass L1-regularised support vector machine
//
//	minimise Lambda·Σₘ‖wₘ‖₁ + Σᵢ cᵢ·maxₘ(1[m ≠ yᵢ] + wₘ·xᵢ − w_yᵢ·xᵢ).
//
// The loss is Crammer and Singer's. With two classes it is the hinge loss, and there is one weight
// vector, whose score is positive for class 1.
type SVM struct {
	// X has a row per sample.
	X *sparse.Matrix
	// Dense stands in for X if that is nil.
	Dense *dense.Matrix
	// Class is each sample's class, from 0 to Classes−1.
	Class   []int
	Classes int
	// SampleWeights are the cᵢ. Nil means all ones.
	SampleWeights []float64
	Lambda        float64
	// Intercept adds a constant term to each score, with no penalty.
	Intercept bool
	// Scales, if set, has a positive number per feature, by which the feature counts as divided.
	// The weights still apply to X as it is.
	Scales []float64
	// Terms, if set, stand in for the ℓ₁ penalty at each λ. They have the weights of a [MulticlassHinge].
	Terms func(lambda float64) []Term
}

// Problem returns the linear program. Its variables are the weights, feature by feature with the
// intercepts last, and then a slack per sample. Samples of weight zero are left out, and equal
// samples are merged. With Dense data that is very tall, the slacks are left to a Recourse.
func (s SVM) Problem() (*lp.Problem, error) {
	samples, err := s.samples()
	if err != nil {
		return nil, err
	}
	if s.Terms != nil {
		loss := MulticlassHinge{X: s.matrix(), Class: s.Class, Classes: s.Classes, Weights: s.SampleWeights}
		return Model{Terms: append([]Term{loss}, s.Terms(s.Lambda)...), Intercept: s.Intercept}.Problem()
	}
	if s.X == nil {
		return samples.Problem()
	}
	program, err := samples.Program()
	if err != nil {
		return nil, err
	}
	return program.Problem(), nil
}

// At implements lp.Family.
func (s SVM) At(lambda float64) (*lp.Problem, error) {
	s.Lambda = lambda
	return s.Problem()
}

// Parameters reads a solution of Problem. Weight m of feature j is weights[j*len(intercepts)+m];
// there is one intercept with two classes and otherwise one per class, all zero unless asked for.
func (s SVM) Parameters(x []float64) (weights, intercepts []float64) {
	_, features := s.matrix().Dims()
	width := (&maxsum.Operator{Classes: s.Classes}).Width()
	intercepts = make([]float64, width)
	if s.Intercept {
		copy(intercepts, x[features*width:])
	}
	return x[:features*width], intercepts
}

func (s SVM) program() (*maxsum.Program, error) {
	samples, err := s.samples()
	if err != nil {
		return nil, err
	}
	return samples.Program()
}

func (s SVM) samples() (*maxsum.Samples, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	_, features := s.matrix().Dims()
	penalty := L1{Lambda: s.Lambda, Weights: s.Scales}.penalties(features)
	if s.Intercept {
		penalty = append(penalty, 0)
	}
	return &maxsum.Samples{X: s.matrix(), Label: s.Class, Classes: s.Classes, Intercept: s.Intercept, Penalty: penalty, Cost: s.SampleWeights}, nil
}

func (s SVM) matrix() mat.Matrix {
	if s.X == nil {
		return s.Dense
	}
	return s.X
}

// classPadding allows for the solvers' tables, whose rows of classes are padded for the vector
// kernels and indexed by int32.
const classPadding = 8

func (s SVM) validate() error {
	if s.X == nil && s.Dense == nil {
		return errors.New("there are no samples; set X")
	}
	samples, features := s.matrix().Dims()
	switch {
	case !positive(s.Lambda):
		return fmt.Errorf("lambda is %v; it must be positive and finite", s.Lambda)
	case s.Scales != nil && (len(s.Scales) != features || slices.ContainsFunc(s.Scales, func(v float64) bool { return !positive(v) })):
		return fmt.Errorf("the scales must be %d positive numbers, one for each feature", features)
	}
	return cmp.Or(checkClasses(s.Class, s.Classes, samples, features), checkSampleWeights(s.SampleWeights, samples))
}

func checkClasses(labels []int, classes, samples, features int) error {
	switch {
	case classes < 2:
		return fmt.Errorf("there are %d classes; at least two are needed", classes)
	case max(samples, features+1)*(classes+classPadding) > math.MaxInt32:
		return fmt.Errorf("%d classes are too many for %d samples and %d features; check that the labels are classes and not measurements", classes, samples, features)
	case len(labels) != samples:
		return fmt.Errorf("there are %d labels for %d samples; give one for each", len(labels), samples)
	}
	for i, class := range labels {
		if class < 0 || class >= classes {
			return fmt.Errorf("sample %d has class %d; classes run from 0 to %d", i+1, class, classes-1)
		}
	}
	return nil
}

func positive(v float64) bool { return v > 0 && v <= math.MaxFloat64 }
