package formulate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/dense"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Model is the sum of some terms, minimised over the weights w subject to those that are constraints.
//
// Losses with ℓ₁ penalties reach the engines of the SVM, and an ℓ₁ penalty under one bound is a [BasisPursuit].
// Any other model is written out for the general methods. Each has a certifier.
type Model struct {
	Terms []Term
	// Intercept adds a constant, with no penalty, to every score.
	Intercept bool
}

// Problem returns the linear program. Its first variables are w, and then the intercept if there is one.
// If the data is very tall they are the only ones, and the losses are its Recourse.
func (m Model) Problem() (*lp.Problem, error) { return m.At(1) }

// At implements lp.Family, with λ as a factor on every L1 term.
func (m Model) At(lambda float64) (*lp.Problem, error) {
	s := &statement{intercept: m.Intercept}
	for at, term := range m.Terms {
		if term == nil {
			return nil, fmt.Errorf("term %d is nil; leave it out", at+1)
		}
		if err := term.addTo(s); err != nil {
			return nil, err
		}
	}
	if s.features == 0 && (!m.Intercept || s.losses == nil) {
		return nil, errors.New("no term says how many weights there are; add one with a matrix")
	}
	penalty := make([]float64, s.weights())
	for _, t := range s.penalties {
		floats.AddScaled(penalty[:s.features], lambda, t.penalties(s.features))
	}
	switch others := len(s.costs) + len(s.bounds) + len(s.constraints); {
	case others == 0 && s.norms == nil && s.losses != nil:
		return s.sumOfLosses(penalty)
	case others == 0 && len(s.norms) == 1 && s.norms[0].X != nil && s.norms[0].Y != nil && s.losses == nil && !m.Intercept:
		return s.pursuit(penalty)
	}
	return s.writeOut(penalty)
}

// statement is a model's terms, sorted by kind.
type statement struct {
	features  int
	intercept bool

	losses      []maxsum.Samples
	penalties   []L1
	costs       [][]float64
	bounds      []Bounds
	constraints []Constraints
	norms       []NormBound
}

func (s *statement) weights() int {
	if s.intercept {
		return s.features + 1
	}
	return s.features
}

func (s *statement) setFeatures(features int) error {
	if s.features = cmp.Or(s.features, features); features != s.features {
		return fmt.Errorf("a term has %d weights, and an earlier one has %d; give all terms the same number", features, s.features)
	}
	return nil
}

func (s *statement) sizeBy(perWeight []float64) error {
	if perWeight == nil {
		return nil
	}
	return s.setFeatures(len(perWeight))
}

func (s *statement) sizeByMatrix(x mat.Matrix, perRow ...[]float64) error {
	if x == nil || x == mat.Matrix((*sparse.Matrix)(nil)) || x == mat.Matrix((*dense.Matrix)(nil)) {
		return errors.New("a term has no matrix; give one")
	}
	rows, cols := x.Dims()
	for _, values := range perRow {
		if values != nil && len(values) != rows {
			return fmt.Errorf("there are %d values for the %d rows of a matrix; give one for each", len(values), rows)
		}
	}
	return s.setFeatures(cols)
}

func (s *statement) addLoss(loss maxsum.Samples, y []float64) error {
	if err := s.sizeByMatrix(loss.X, y); err != nil {
		return err
	}
	if len(y) == 0 {
		return errors.New("a loss has no samples; set Y")
	}
	if i := slices.IndexFunc(y, func(v float64) bool { return v-v != 0 }); i >= 0 {
		return fmt.Errorf("sample %d has the value %v; all must be finite", i+1, y[i])
	}
	loss.Classes, loss.Intercept = 2, s.intercept
	s.losses = append(s.losses, loss)
	return checkSampleWeights(loss.Cost, len(y))
}

func checkSampleWeights(weights []float64, samples int) error {
	if weights != nil && len(weights) != samples {
		return fmt.Errorf("there are %d sample weights for %d samples; give one for each", len(weights), samples)
	}
	for i, weight := range weights {
		if weight != 0 && !positive(weight) {
			return fmt.Errorf("sample %d has weight %v; weights must be finite and not negative", i+1, weight)
		}
	}
	return nil
}

func (s *statement) sumOfLosses(penalty []float64) (*lp.Problem, error) {
	if only := s.losses[0]; len(s.losses) == 1 {
		// The SVM's own proof takes no free weight but the intercept.
		if only.Penalty = penalty; only.Margin == nil && slices.Contains(penalty[:s.features], 0) {
			only.Margin = slices.Repeat([]float64{1}, only.Len())
		}
		return only.Problem()
	}
	program, err := s.stackLosses(penalty)
	if err != nil {
		return nil, err
	}
	return program.Problem(), nil
}

// stackLosses returns all losses as one kinked program.
func (s *statement) stackLosses(penalty []float64) (_ *maxsum.Program, err error) {
	all := &maxsum.Program{Operator: &maxsum.Operator{Classes: 2, Intercept: s.intercept}, Penalty: penalty}
	var rows operator.Builder
	for _, loss := range s.losses {
		part, err := loss.Program()
		if err != nil {
			return nil, err
		}
		for i := range part.Label {
			rows.AddAll(0, 1)(part.X.Row(i))
			rows.EndRow()
			all.Margin, all.Slope = append(all.Margin, part.MarginOf(i)), append(all.Slope, part.SlopeOf(i))
		}
		all.Label, all.Cost = append(all.Label, part.Label...), append(all.Cost, part.Cost...)
	}
	all.X, err = rows.Matrix(s.weights())
	return all, err
}

func (s *statement) pursuit(penalty []float64) (*lp.Problem, error) {
	bound := s.norms[0]
	a, err := operator.Compressed(bound.X)
	if err != nil {
		return nil, err
	}
	return BasisPursuit{A: a, B: bound.Y, Noise: bound.Limit, Norm: bound.Norm, Weights: penalty, Leeway: rowResidual}.Problem()
}
