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
// Any mix of terms has a certifier, and is compiled to the form that the fast engines take.
type Model struct {
	Terms []Term
	// Intercept adds a constant, with no penalty, to every score.
	Intercept bool
}

// Problem returns the linear program. Its first variables are w, and then the intercept if there is one.
// If the data is very tall they are the only ones, and the losses are its Recourse.
func (m Model) Problem() (*lp.Problem, error) { return m.At(1) }

// At implements lp.Family, with λ as a factor on every penalty: L1, GroupNorm and OperatorL1.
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
	if s.features == 0 && (!m.Intercept || s.width == 0) {
		return nil, errors.New("no term says how many weights there are; add one with a matrix")
	}
	penalty := make([]float64, s.weights())
	for _, t := range s.penalties {
		floats.AddScaled(penalty[:s.features], lambda, t.penalties(s.features))
	}
	for _, t := range s.groups {
		if err := t.addSingles(penalty[:s.features], lambda); err != nil {
			return nil, err
		}
	}
	return s.choose(penalty, lambda)
}

// choose returns the most special program that holds the terms.
func (s *statement) choose(penalty []float64, lambda float64) (*lp.Problem, error) {
	switch {
	case s.others == nil && s.losses != nil && s.width == 1:
		return s.sumOfLosses(penalty)
	case s.others == nil && len(s.losses) == 1 && s.sharesPenalties(penalty):
		return s.sumOfMaxima(penalty)
	case len(s.others) == 1 && s.norm != nil && s.norm.X != nil && s.norm.Y != nil && s.losses == nil && !s.intercept:
		return s.pursuit(penalty)
	}
	return s.writeOut(penalty, lambda)
}

// statement is a model's terms, sorted by kind.
type statement struct {
	features  int
	intercept bool

	// width is the number of scores of a sample, and so of intercepts.
	width int

	losses    []maxsum.Samples
	penalties []L1
	groups    []GroupNorm
	// others write the remaining terms out, and norm is the last of those that is a NormBound.
	others []func(*writer) error
	norm   *NormBound
	// constrained counts the entries of the constraints.
	constrained int
}

func (s *statement) weights() int {
	if s.intercept {
		return s.features + max(1, s.width)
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

func (s *statement) setWidth(width int) error {
	if s.width = cmp.Or(s.width, width); width != s.width && (s.intercept || min(width, s.width) > 1) {
		return fmt.Errorf("a term gives each sample %d scores, and an earlier one %d; give all the same classes, or leave the intercept out", width, s.width)
	}
	s.width = max(s.width, width)
	return nil
}

func dimsOf(x mat.Matrix) (rows, cols int, err error) {
	if x == nil || x == mat.Matrix((*sparse.Matrix)(nil)) || x == mat.Matrix((*dense.Matrix)(nil)) {
		return 0, 0, errors.New("a term has no matrix; give one")
	}
	rows, cols = x.Dims()
	return rows, cols, nil
}

func checkFinite(y []float64) error {
	if i := slices.IndexFunc(y, func(v float64) bool { return v-v != 0 }); i >= 0 {
		return fmt.Errorf("sample %d has the value %v; all must be finite", i+1, y[i])
	}
	return nil
}

// sizeByScores is sizeByMatrix for rows that take the intercept.
func (s *statement) sizeByScores(x mat.Matrix, perRow []float64) error {
	return cmp.Or(s.sizeByMatrix(x, perRow), s.setWidth(1))
}

func (s *statement) sizeByMatrix(x mat.Matrix, perRow ...[]float64) error {
	rows, cols, err := dimsOf(x)
	if err != nil {
		return err
	}
	for _, values := range perRow {
		if values != nil && len(values) != rows {
			return fmt.Errorf("there are %d values for the %d rows of a matrix; give one for each", len(values), rows)
		}
	}
	return s.setFeatures(cols)
}

func (s *statement) addLoss(loss maxsum.Samples, y []float64) error {
	if err := cmp.Or(s.sizeByScores(loss.X, y), checkFinite(y)); err != nil {
		return err
	}
	if len(y) == 0 {
		return errors.New("a loss has no samples; set Y")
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

// sharesPenalties reports that each feature has one positive penalty for all its classes, as the SVM's engines need.
func (s *statement) sharesPenalties(penalty []float64) bool {
	for own := range slices.Chunk(penalty[:s.features], s.width) {
		if slices.Min(own) == 0 || slices.Min(own) != slices.Max(own) {
			return false
		}
	}
	return true
}

func (s *statement) sumOfMaxima(penalty []float64) (*lp.Problem, error) {
	only := s.losses[0]
	for own := range slices.Chunk(penalty, s.width) {
		only.Penalty = append(only.Penalty, own[0])
	}
	return only.Problem()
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
	bound := s.norm
	a, err := operator.Compressed(bound.X)
	if err != nil {
		return nil, err
	}
	return BasisPursuit{A: a, B: bound.Y, Noise: bound.Limit, Norm: bound.Norm, Weights: penalty, Leeway: rowResidual}.Problem()
}
