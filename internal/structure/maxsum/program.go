package maxsum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
)

// Program is a linear program on an [Operator] that the solvers have a tuned path for. With its
// slacks eliminated it reads
//
//	minimise Σ Penalty·|w| + Σᵢ Costᵢ · maxₘ (1[m ≠ yᵢ] + xᵢ·wₘ − xᵢ·w_yᵢ).
//
// Its dual spreads each block's cost over the classes, so that no weight's correlation exceeds
// its penalty.
//
// With two classes each block may have a kink of its own. Its loss is then
//
//	Slopeᵢ·r + Costᵢ·max(0, r),   r = Marginᵢ ∓ xᵢ·w,
//
// with minus for label 1, which covers the pinball, absolute and ε-insensitive losses. Its row is an
// equation for r, whose dual lies between Slopeᵢ and Slopeᵢ + Costᵢ.
type Program struct {
	*Operator
	// Penalty is the ℓ₁ weight of each feature, for all its classes. Zero leaves them free.
	Penalty []float64
	// Cost is the positive cost of each block's slack.
	Cost []float64
	// Margin and Slope are both nil, for margins of one and slopes of zero, or both set. No slope is
	// above zero or below minus its cost, so no loss is negative.
	Margin, Slope []float64
	// Shift, if set, is what has been subtracted from each column of X.
	Shift []float64
}

// Kinked reports whether the blocks have margins and slopes of their own.
func (b *Program) Kinked() bool { return b.Margin != nil }

// SlopeOf returns the least dual of block i.
func (b *Program) SlopeOf(i int) float64 {
	if b.Slope == nil {
		return 0
	}
	return b.Slope[i]
}

// MarginOf returns where block i has its kink.
func (b *Program) MarginOf(i int) float64 {
	if b.Margin == nil {
		return 1
	}
	return b.Margin[i]
}

// Loss returns the loss of block i at a residual.
func (b *Program) Loss(i int, residual float64) float64 {
	if residual > 0 {
		return (b.SlopeOf(i) + b.Cost[i]) * residual
	}
	return b.SlopeOf(i) * residual
}

// DualObjective returns the bound that feasible duals prove.
func (b *Program) DualObjective(y []float64) float64 {
	if b.Margin == nil {
		return floats.Sum(y)
	}
	return kernel.Dot(y, b.Margin)
}

// Problem states the program for any solver, with its certifier.
func (b *Program) Problem() *lp.Problem {
	rows, cols := b.Dims()
	p := &lp.Problem{
		A:    b.Operator,
		Cost: make([]float64, cols), L1: make([]float64, cols), Lower: make([]float64, cols),
		RowLower: slices.Repeat([]float64{1}, rows),
	}
	copy(p.Cost[b.Weights():], b.Cost)
	width := b.Width()
	for j, penalty := range b.Penalty {
		for col := j * width; col < (j+1)*width; col++ {
			p.L1[col], p.Lower[col] = penalty, math.Inf(-1)
		}
	}
	if b.Kinked() {
		p.Lower, p.RowLower, p.RowUpper = nil, slices.Clone(b.Margin), slices.Clone(b.Margin)
		for i, cost := range b.Cost {
			p.Cost[b.Weights()+i], p.L1[b.Weights()+i] = b.Slope[i]+cost/2, cost/2
		}
	}
	p.Certifier = &proof{program: b, Seal: seal.Of(p)}
	return p
}

// Recognise returns the program that a problem came from, or nil. The tuned paths rely on its certifier
// to set the slacks, so a problem that has lost that is a general one.
func Recognise(p *lp.Problem) *Program {
	if own, ok := p.Certifier.(*proof); ok && p.A == lp.Operator(own.program.Operator) {
		return own.program
	}
	return nil
}

// LimitSum moves one block's duals to where none is negative and their sum, which it returns, is at most the cost.
func LimitSum(y []float64, cost float64) float64 {
	sum := 0.0
	for r, v := range y {
		if !(v > 0 && v <= math.MaxFloat64) {
			y[r] = 0
		}
		sum += y[r]
	}
	if sum > cost {
		for r := range y {
			y[r] *= cost / sum
		}
	}
	return min(sum, cost)
}

// Lossless returns a point of objective zero if all blocks have one label and a free intercept can
// give it to them, and otherwise nil. An iterative method would only approach that point.
func (b *Program) Lossless() []float64 {
	label, last := b.Label[0], b.Features()-1
	if !b.Intercept || b.Kinked() || b.Penalty[last] > 0 || slices.ContainsFunc(b.Label, func(other int32) bool { return other != label }) {
		return nil
	}
	_, cols := b.Dims()
	x := make([]float64, cols)
	if b.Width() == 1 {
		x[last] = float64(2*label - 1)
	} else {
		x[last*b.Width()+int(label)] = 1
	}
	return x
}

// Bias returns the constant term of the piece of block i for a class.
func (b *Program) Bias(i int, class int32) float64 {
	if class == b.Label[i] {
		return 0
	}
	return b.MarginOf(i)
}

// PreciseScores sets dst to the pieces of block i, 1[m ≠ yᵢ] + xᵢ·wₘ, in extended precision. It returns
// the largest sum of a score's terms, to which the rounding of a plain evaluation is relative.
func (b *Program) PreciseScores(dst []dd.Float, i int, w []float64) (terms float64) {
	index, value := b.X.Row(i)
	for class := range b.Classes {
		dst[class] = dd.From(b.Bias(i, int32(class)))
		if lane := class - b.Fixed(); lane >= 0 {
			score, own := dd.SparseDot(index, value, w[lane:], b.Width())
			dst[class], terms = dst[class].Add(score), max(terms, own)
		}
	}
	return terms
}

// LossAtZero returns the objective with no weights.
func (b *Program) LossAtZero() (loss float64) {
	for i := range b.Cost {
		loss += b.Loss(i, b.MarginOf(i))
	}
	return loss
}
