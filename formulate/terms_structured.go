package formulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// MulticlassHinge is the loss of [SVM], Σ maxₘ(1[m ≠ Classᵢ] + wₘ·xᵢ − w_Classᵢ·xᵢ). The model then has a weight for
// each feature and class, with weight m of feature j at j·Classes + m, and an intercept for each class. With two
// classes it has one of each, whose score is positive for class 1.
type MulticlassHinge struct {
	X mat.Matrix
	// Class is each sample's, from 0 to Classes−1.
	Class   []int
	Classes int
	Weights []float64
}

func (t MulticlassHinge) addTo(s *statement) error {
	rows, cols, err := dimsOf(t.X)
	if err != nil {
		return err
	}
	loss := maxsum.Samples{X: t.X, Label: t.Class, Classes: t.Classes, Cost: t.Weights, Intercept: s.intercept}
	if err := cmp.Or(checkClasses(t.Class, t.Classes, rows, cols), checkSampleWeights(t.Weights, rows)); err != nil {
		return err
	}
	s.losses = append(s.losses, loss)
	return cmp.Or(s.setFeatures(cols*loss.Width()), s.setWidth(loss.Width()))
}

// Maximum is a sum of maxima of affine pieces, Σₖ Weightsₖ·maxᵣ(scoreᵣ + Offsetsᵣ). Each row of X is a piece. The
// Chebyshev fit is one maximum over the rows of X and of −X.
type Maximum struct {
	X mat.Matrix
	// Offsets are all zero if nil.
	Offsets []float64
	// Pieces is how many consecutive rows each maximum has. Zero means all.
	Pieces  int
	Weights []float64
}

func (t Maximum) addTo(s *statement) error {
	if err := cmp.Or(s.sizeByScores(t.X, t.Offsets), checkFinite(t.Offsets)); err != nil {
		return err
	}
	rows, _ := t.X.Dims()
	if t.Pieces = cmp.Or(t.Pieces, rows); t.Pieces < 1 || rows%t.Pieces != 0 {
		return fmt.Errorf("a maximum has %d pieces, but the matrix has %d rows; give a whole number of maxima", t.Pieces, rows)
	}
	s.others = append(s.others, t.write)
	return checkSampleWeights(t.Weights, rows/t.Pieces)
}

func (t Maximum) write(w *writer) error {
	w.negative = true
	w.eachScore(t.X, func(i int, add func(sign float64)) {
		if weight := entryOr(t.Weights, i/t.Pieces, 1); weight > 0 {
			if i%t.Pieces == 0 {
				w.level(weight)
			}
			add(1)
			w.piece(entryOr(t.Offsets, i, 0))
		}
	})
	return nil
}

// SumLargest is the sum of the K largest of scoreᵢ + Offsetsᵢ. If K is not whole, the next counts by its fraction. Over K,
// it is the conditional value at risk.
type SumLargest struct {
	X mat.Matrix
	// Offsets are all zero if nil.
	Offsets []float64
	K       float64
}

func (t SumLargest) addTo(s *statement) error {
	if err := cmp.Or(s.sizeByScores(t.X, t.Offsets), checkFinite(t.Offsets)); err != nil {
		return err
	}
	if rows, _ := t.X.Dims(); !(t.K > 0 && t.K <= float64(rows)) {
		return fmt.Errorf("the count K is %v; it must be above 0 and at most the number of rows, %d", t.K, rows)
	}
	s.others = append(s.others, t.write)
	return nil
}

// write uses that the sum is the least of K·t + Σ max(0, scoreᵢ − t) over all t.
func (t SumLargest) write(w *writer) error {
	w.negative = true
	threshold := w.variable(t.K)
	w.eachScore(t.X, func(i int, add func(sign float64)) {
		add(1)
		w.rows.Add(threshold, -1)
		w.kink(0, 0-entryOr(t.Offsets, i, 0), 1)
	})
	return nil
}

// GroupNorm is the penalty Lambda·Σ Weightsₖ·max |Scalesⱼ·wⱼ|, with each maximum over the weights j in Groups[k]. It sets
// whole groups to zero. Groups may overlap. Nil Weights or Scales are all one.
type GroupNorm struct {
	Lambda  float64
	Groups  [][]int
	Weights []float64
	Scales  []float64
}

func (t GroupNorm) addTo(s *statement) error {
	if t.Weights != nil && len(t.Weights) != len(t.Groups) {
		return fmt.Errorf("there are %d weights for %d groups; give one for each", len(t.Weights), len(t.Groups))
	}
	if s.groups = append(s.groups, t); slices.ContainsFunc(t.Groups, func(group []int) bool { return len(group) > 1 }) {
		s.others = append(s.others, t.write)
	}
	return cmp.Or(checkPenalty(t.Lambda, t.Weights), checkPenalty(t.Lambda, t.Scales), s.sizeBy(t.Scales))
}

// addSingles checks the groups, and adds those of one weight to the ℓ₁ penalty.
func (t GroupNorm) addSingles(penalty []float64, lambda float64) error {
	for k, group := range t.Groups {
		if at := slices.IndexFunc(group, func(j int) bool { return j < 0 || j >= len(penalty) }); at >= 0 {
			return fmt.Errorf("group %d has the weight %d; weights run from 0 to %d", k+1, group[at], len(penalty)-1)
		}
		if len(group) == 1 {
			penalty[group[0]] += lambda * t.Lambda * entryOr(t.Weights, k, 1) * entryOr(t.Scales, group[0], 1)
		}
	}
	return nil
}

func (t GroupNorm) write(w *writer) error {
	for k, group := range t.Groups {
		if penalty := w.lambda * t.Lambda * entryOr(t.Weights, k, 1); penalty > 0 && len(group) > 1 {
			w.level(penalty)
			for _, j := range group {
				for _, sign := range []float64{1, -1} {
					w.rows.Add(j, sign*entryOr(t.Scales, j, 1))
					w.piece(0)
				}
			}
		}
	}
	return nil
}

// OperatorL1 is the penalty Lambda·Σ Weightsᵢ·|(A·w)ᵢ|, with no intercept. With [Differences] it is the fused lasso or a
// trend filter, and with [GridDifferences] total variation. Nil Weights are all one.
type OperatorL1 struct {
	Lambda  float64
	A       lp.Operator
	Weights []float64
}

func (t OperatorL1) addTo(s *statement) error {
	if t.A == nil || t.A == lp.Operator((*sparse.Matrix)(nil)) {
		return errors.New("a term has no operator; set A")
	}
	rows, cols := t.A.Dims()
	if t.Weights != nil && len(t.Weights) != rows {
		return fmt.Errorf("there are %d weights for the %d rows of an operator; give one for each", len(t.Weights), rows)
	}
	s.others = append(s.others, t.write)
	return cmp.Or(checkPenalty(t.Lambda, t.Weights), s.setFeatures(cols))
}

func (t OperatorL1) write(w *writer) error {
	a, written := t.A.(*sparse.Matrix)
	if !written {
		transposed, err := operator.Transposed(context.Background(), t.A, w.features)
		if err != nil {
			return err
		}
		a = transposed.Transpose()
	}
	rows, _ := a.Dims()
	for i := range rows {
		if penalty := w.lambda * t.Lambda * entryOr(t.Weights, i, 1); penalty > 0 {
			w.rows.AddAll(0, 1)(a.Row(i))
			w.kink(-penalty, 0, penalty)
		}
	}
	return nil
}

// Differences returns the matrix that takes the differences of some order of a vector: wⱼ₊₁ − wⱼ for order 1, the
// differences of those for order 2, and so on. It has no rows if the vector is too short.
func Differences(length, order int) (*sparse.Matrix, error) {
	if length < 1 || order < 0 {
		return nil, fmt.Errorf("differences of order %d over %d entries; the order must not be negative, nor the entries none", order, length)
	}
	stencil := []float64{1}
	for range min(order, length) {
		stencil = append(stencil, 0)
		for at := len(stencil) - 1; at > 0; at-- {
			stencil[at] = stencil[at-1] - stencil[at]
		}
		stencil[0] = -stencil[0]
	}
	var rows operator.Builder
	for first := range length - order {
		for at, v := range stencil {
			rows.Add(first+at, v)
		}
		rows.EndRow()
	}
	return rows.Matrix(length)
}

// GridDifferences returns the matrix that takes the differences of neighbours along each axis of an array, whose last
// index runs fastest. For a picture the shape is its height and its width.
func GridDifferences(shape ...int) (*sparse.Matrix, error) {
	size := 1
	for _, side := range shape {
		if side < 1 || size > (1<<31-1)/side {
			return nil, fmt.Errorf("the shape is %v; each side must be at least 1, and their product below 2³¹", shape)
		}
		size *= side
	}
	var rows operator.Builder
	step := size
	for _, side := range shape {
		step /= side
		for j := range size {
			if j/step%side > 0 {
				rows.Add(j-step, -1)
				rows.Add(j, 1)
				rows.EndRow()
			}
		}
	}
	return rows.Matrix(size)
}
