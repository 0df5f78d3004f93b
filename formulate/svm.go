package formulate

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
}

// Problem returns the linear program. Its variables are the weights, feature by feature with the
// intercepts last, and then a slack per sample. Samples of weight zero are left out, and equal
// samples are merged.
func (s SVM) Problem() (*lp.Problem, error) {
	program, err := s.program()
	if err != nil {
		return nil, err
	}
	problem := program.Problem()
	problem.Certifier = &svmProof{program: program}
	return problem, nil
}

// At implements lp.Family.
func (s SVM) At(lambda float64) (*lp.Problem, error) {
	s.Lambda = lambda
	return s.Problem()
}

// Parameters reads a solution of Problem. Weight m of feature j is weights[j*len(intercepts)+m];
// there is one intercept with two classes and otherwise one per class, all zero unless asked for.
func (s SVM) Parameters(x []float64) (weights, intercepts []float64) {
	_, features := s.X.Dims()
	width := (&maxsum.Operator{Classes: s.Classes}).Width()
	intercepts = make([]float64, width)
	if s.Intercept {
		copy(intercepts, x[features*width:])
	}
	return x[:features*width], intercepts
}

func (s SVM) program() (*maxsum.Program, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	rows, cost := distinctSamples(s.X, s.Class, s.SampleWeights)
	if len(rows) == 0 {
		return nil, errors.New("every sample has weight 0; give some a positive weight")
	}
	x, err := copySamples(s.X, rows, s.Intercept)
	if err != nil {
		return nil, err
	}
	label := make([]int32, len(rows))
	for i, row := range rows {
		label[i] = int32(s.Class[row])
	}
	_, features := s.X.Dims()
	penalty := slices.Repeat([]float64{s.Lambda}, features)
	for j, scale := range s.Scales {
		penalty[j] *= scale
	}
	if s.Intercept {
		penalty = append(penalty, 0)
	}
	return &maxsum.Program{Operator: &maxsum.Operator{X: x, Label: label, Classes: s.Classes, Intercept: s.Intercept}, Penalty: penalty, Cost: cost}, nil
}

// classPadding allows for the solvers' tables, whose rows of classes are padded for the vector
// kernels and indexed by int32.
const classPadding = 8

func (s SVM) validate() error {
	if s.X == nil {
		return errors.New("there are no samples; set X")
	}
	samples, features := s.X.Dims()
	switch {
	case !positive(s.Lambda):
		return fmt.Errorf("lambda is %v; it must be positive and finite", s.Lambda)
	case s.Classes < 2:
		return fmt.Errorf("there are %d classes; at least two are needed", s.Classes)
	case max(samples, features+1)*(s.Classes+classPadding) > math.MaxInt32:
		return fmt.Errorf("%d classes are too many for %d samples and %d features; check that the labels are classes and not measurements", s.Classes, samples, features)
	case len(s.Class) != samples:
		return fmt.Errorf("there are %d labels for %d samples; give one for each", len(s.Class), samples)
	case s.SampleWeights != nil && len(s.SampleWeights) != samples:
		return fmt.Errorf("there are %d sample weights for %d samples; give one for each", len(s.SampleWeights), samples)
	case s.Scales != nil && (len(s.Scales) != features || slices.ContainsFunc(s.Scales, func(v float64) bool { return !positive(v) })):
		return fmt.Errorf("the scales must be %d positive numbers, one for each feature", features)
	}
	for i, class := range s.Class {
		if class < 0 || class >= s.Classes {
			return fmt.Errorf("sample %d has class %d; classes run from 0 to %d", i+1, class, s.Classes-1)
		}
	}
	for i, weight := range s.SampleWeights {
		if weight != 0 && !positive(weight) {
			return fmt.Errorf("sample %d has weight %v; weights must be finite and not negative", i+1, weight)
		}
	}
	return nil
}

func positive(v float64) bool { return v > 0 && v <= math.MaxFloat64 }
