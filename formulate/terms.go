package formulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// Term is a part of a [Model]: a loss, a penalty or a constraint on the weights w.
//
// A matrix X has a row per sample and a column per weight, and the score of sample i is xᵢ·w, plus the intercept if
// the model has one. A *sparse.Matrix or a *dense.Matrix is used as it is, and any other is copied.
// The Weights of a loss are a factor for each sample, none negative. Nil means all ones.
type Term interface{ addTo(s *statement) error }

// Hinge is the loss Σ max(0, 1 − Yᵢ·scoreᵢ), where each Yᵢ is 1 or −1.
type Hinge struct {
	X          mat.Matrix
	Y, Weights []float64
}

func (t Hinge) addTo(s *statement) error {
	labels := make([]int, len(t.Y))
	for i, y := range t.Y {
		if labels[i] = int(y+1) / 2; math.Abs(y) != 1 {
			return fmt.Errorf("sample %d has the label %v; labels must be 1 or -1", i+1, y)
		}
	}
	return s.addLoss(maxsum.Samples{X: t.X, Label: labels, Cost: t.Weights}, t.Y)
}

// Pinball is the loss of quantile regression, Σ max(τ·rᵢ, (τ − 1)·rᵢ) with rᵢ = Yᵢ − scoreᵢ.
type Pinball struct {
	X          mat.Matrix
	Y, Weights []float64
	// Quantile is τ, between 0 and 1.
	Quantile float64
}

func (t Pinball) addTo(s *statement) error {
	if !(t.Quantile > 0 && t.Quantile < 1) {
		return fmt.Errorf("the quantile is %v; it must be above 0 and below 1, such as 0.5 for the median", t.Quantile)
	}
	return s.addLoss(maxsum.Samples{X: t.X, Margin: t.Y, Cost: t.Weights, Below: 1 - t.Quantile}, t.Y)
}

// Absolute is the loss Σ |Yᵢ − scoreᵢ|.
type Absolute struct {
	X          mat.Matrix
	Y, Weights []float64
}

func (t Absolute) addTo(s *statement) error {
	doubled := slices.Repeat([]float64{2}, len(t.Y))
	if t.Weights != nil {
		doubled = floats.ScaleTo(make([]float64, len(t.Weights)), 2, t.Weights)
	}
	return Pinball{X: t.X, Y: t.Y, Weights: doubled, Quantile: 0.5}.addTo(s)
}

// Insensitive is the loss of support vector regression, Σ max(0, |Yᵢ − scoreᵢ| − Epsilon).
type Insensitive struct {
	X          mat.Matrix
	Y, Weights []float64
	Epsilon    float64
}

func (t Insensitive) addTo(s *statement) error {
	if t.Epsilon != 0 && !positive(t.Epsilon) {
		return fmt.Errorf("epsilon is %v; it must be finite and not negative", t.Epsilon)
	}
	below, above := make([]float64, len(t.Y)), make([]float64, len(t.Y))
	for i, y := range t.Y {
		below[i], above[i] = y-t.Epsilon, -y-t.Epsilon
	}
	return cmp.Or(
		s.addLoss(maxsum.Samples{X: t.X, Margin: below, Cost: t.Weights}, t.Y),
		s.addLoss(maxsum.Samples{X: t.X, Margin: above, Cost: t.Weights, Label: make([]int, len(t.Y))}, t.Y))
}

// L1 is the penalty Lambda·Σ Weightsⱼ·|wⱼ|. Nil Weights are all one.
type L1 struct {
	Lambda  float64
	Weights []float64
}

func (t L1) penalties(features int) []float64 {
	penalty := slices.Repeat([]float64{t.Lambda}, features)
	for j, weight := range t.Weights {
		penalty[j] *= weight
	}
	return penalty
}

func (t L1) addTo(s *statement) error {
	s.penalties = append(s.penalties, t)
	return cmp.Or(checkPenalty(t.Lambda, t.Weights), s.sizeBy(t.Weights))
}

func checkPenalty(lambda float64, weights []float64) error {
	unusable := func(v float64) bool { return v != 0 && !positive(v) }
	if unusable(lambda) || slices.ContainsFunc(weights, unusable) {
		return fmt.Errorf("lambda is %v; it and its weights must be finite and not negative", lambda)
	}
	return nil
}

// Linear is the cost Cost·w.
type Linear struct{ Cost []float64 }

func (t Linear) addTo(s *statement) error {
	s.others = append(s.others, t.write)
	return s.sizeBy(t.Cost)
}

// Bounds holds each weight between two values. Either slice may be nil, and any bound infinite.
type Bounds struct{ Lower, Upper []float64 }

func (t Bounds) addTo(s *statement) error {
	s.others = append(s.others, t.write)
	return cmp.Or(s.sizeBy(t.Lower), s.sizeBy(t.Upper))
}

// Constraints is Lower ≤ A·w ≤ Upper, with no intercept. Either slice may be nil, and any bound infinite.
type Constraints struct {
	A            mat.Matrix
	Lower, Upper []float64
}

func (t Constraints) addTo(s *statement) error {
	s.others = append(s.others, t.write)
	if err := s.sizeByMatrix(t.A, t.Lower, t.Upper); err != nil {
		return err
	}
	s.constrained += operator.Entries(t.A)
	return nil
}

// NormBound is ‖scores − Y‖ ≤ Limit. With a nil X it bounds the norm of w − Y. A nil Y is zero.
type NormBound struct {
	X     mat.Matrix
	Y     []float64
	Norm  Norm
	Limit float64
}

func (t NormBound) addTo(s *statement) error {
	if t.Limit != 0 && !positive(t.Limit) || t.Norm != MaxNorm && t.Norm != SumNorm {
		return fmt.Errorf("the limit is %v; it must be finite and not negative, in MaxNorm or SumNorm", t.Limit)
	}
	if s.others, s.norm = append(s.others, t.write), &t; t.X == nil {
		return s.sizeBy(t.Y)
	}
	return s.sizeByScores(t.X, t.Y)
}
