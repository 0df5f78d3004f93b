package maxsum

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/lp"
)

// Program is a linear program on an [Operator] that the solvers have a tuned path for. With its
// slacks eliminated it reads
//
//	minimise Σ Penalty·|w| + Σᵢ Costᵢ · maxₘ (1[m ≠ yᵢ] + xᵢ·wₘ − xᵢ·w_yᵢ).
//
// Its dual spreads each block's cost over the classes, so that no weight's correlation exceeds
// its penalty.
type Program struct {
	*Operator
	// Penalty is the ℓ₁ weight of each feature, for all its classes. Zero leaves them free.
	Penalty []float64
	// Cost is the positive cost of each block's slack.
	Cost []float64
}

// Problem states the program for any solver.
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
	return p
}

// Recognise is the inverse of [Program.Problem]. It returns nil for any other problem, and for one
// without a certifier, which the tuned paths rely on to set the slacks.
func Recognise(p *lp.Problem) *Program {
	o, ok := p.A.(*Operator)
	if !ok || p.Certifier == nil || p.Cost == nil || p.L1 == nil || p.Lower == nil || p.RowLower == nil || p.Upper != nil || p.RowUpper != nil {
		return nil
	}
	n := o.Weights()
	b := &Program{Operator: o, Penalty: p.L1[:n], Cost: p.Cost[n:]}
	if width := o.Width(); width > 1 {
		b.Penalty = make([]float64, o.Features())
		for j := range b.Penalty {
			b.Penalty[j] = p.L1[j*width]
			if !all(p.L1[j*width:][:width], b.Penalty[j]) {
				return nil
			}
		}
	}
	weightsFit := all(p.Cost[:n], 0) && all(p.Lower[:n], math.Inf(-1))
	slacksFit := len(b.Cost) > 0 && slices.Min(b.Cost) > 0 && all(p.L1[n:], 0) && all(p.Lower[n:], 0)
	if !weightsFit || !slacksFit || !all(p.RowLower, 1) {
		return nil
	}
	return b
}

func all(values []float64, want float64) bool {
	for _, v := range values {
		if v != want {
			return false
		}
	}
	return true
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
	if !b.Intercept || b.Penalty[last] > 0 || slices.ContainsFunc(b.Label, func(other int32) bool { return other != label }) {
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
	return 1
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
