// Package spelling writes piecewise linear models out as linear programs, in the many ways that people and modelling
// tools do. Each choice is random.
package spelling

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sparselp/sparselp/lp"
)

var inf = math.Inf(1)

// Affine is a constant plus some multiples of variables.
type Affine struct {
	Terms    []lp.Term
	Constant float64
}

// Times returns a multiple.
func (a Affine) Times(factor float64) Affine {
	scaled := Affine{slices.Clone(a.Terms), factor * a.Constant}
	for t := range scaled.Terms {
		scaled.Terms[t].Coefficient *= factor
	}
	return scaled
}

// Plus returns a + constant.
func (a Affine) Plus(constant float64) Affine { return Affine{a.Terms, a.Constant + constant} }

// Sum adds expressions up.
func Sum(parts ...Affine) (sum Affine) {
	for _, part := range parts {
		sum.Terms, sum.Constant = append(sum.Terms, part.Terms...), sum.Constant+part.Constant
	}
	return sum
}

// Dot returns Σ x[j]·w[j].
func Dot(x []float64, w []Affine) (sum Affine) {
	for j, v := range x {
		for _, term := range w[j].Terms {
			if v != 0 {
				sum.Terms = append(sum.Terms, term.Variable.Times(v*term.Coefficient))
			}
		}
		sum.Constant += v * w[j].Constant
	}
	return sum
}

// Writer states one model. The convex functions return an upper estimate, which is tight where it is pressed down.
type Writer struct {
	lp.Builder
	Random *rand.Rand
	// Style, if not zero, makes every choice of one kind alike, as one tool would.
	Style int
}

func (w *Writer) choose(kind, ways int) int {
	if w.Style != 0 {
		return rand.New(rand.NewPCG(uint64(w.Style), uint64(kind))).IntN(ways)
	}
	return w.Random.IntN(ways)
}

func of(v lp.Variable) Affine { return Affine{Terms: []lp.Term{v.Times(1)}} }

func (w *Writer) free() Affine { return of(w.Variable(0, -inf, inf)) }

func (w *Writer) nonNegative() Affine {
	if w.choose(1, 2) == 0 {
		return of(w.NonNegative(0))
	}
	v := w.free()
	w.AtLeast(0, v.Terms...)
	return v
}

// Weight returns a free variable.
func (w *Writer) Weight() Affine {
	if w.choose(2, 4) == 0 {
		return Sum(of(w.NonNegative(0)), of(w.NonNegative(0)).Times(-1))
	}
	return w.free()
}

// Penalised returns a free variable and its magnitude.
func (w *Writer) Penalised() (weight, size Affine) {
	if w.choose(3, 2) == 0 {
		plus, minus := w.nonNegative(), w.nonNegative()
		return Sum(plus, minus.Times(-1)), Sum(plus, minus)
	}
	weight = w.free()
	return weight, w.Max(weight, weight.Times(-1))
}

// Zero requires a = 0.
func (w *Writer) Zero(a Affine) {
	if w.choose(4, 4) > 0 {
		w.Equal(-a.Constant, a.Terms...)
		return
	}
	w.AtMost(-a.Constant, a.Terms...)
	w.AtLeast(-a.Constant, a.Terms...)
}

// NotPositive requires a ≤ 0.
func (w *Writer) NotPositive(a Affine) {
	switch w.choose(5, 5) {
	case 0:
		w.Equal(-a.Constant, Sum(a, of(w.NonNegative(0))).Terms...)
	case 1, 2:
		w.AtLeast(a.Constant, a.Times(-1).Terms...)
	default:
		w.AtMost(-a.Constant, a.Terms...)
	}
}

// Named returns an expression as it is, or as a variable that an equation defines.
func (w *Writer) Named(a Affine) Affine {
	if w.choose(6, 3) > 0 {
		return a
	}
	name := w.free()
	w.Zero(Sum(a, name.Times(-1)))
	return name
}

// Max returns the largest of some expressions.
func (w *Writer) Max(pieces ...Affine) Affine {
	if len(pieces) > 2 && len(pieces) < 6 && w.choose(7, 4) == 0 {
		return w.Max(pieces[0], w.Max(pieces[1:]...))
	}
	level := w.free()
	for _, piece := range pieces {
		w.NotPositive(Sum(piece, level.Times(-1)))
	}
	return level
}

// Abs returns |a|, for an affine a.
func (w *Writer) Abs(a Affine) Affine {
	if w.choose(8, 2) == 0 {
		a = w.Named(a)
		return w.Max(a, a.Times(-1))
	}
	plus, minus := w.nonNegative(), w.nonNegative()
	w.Zero(Sum(a, plus.Times(-1), minus))
	return Sum(plus, minus)
}

// Pos returns max(0, a).
func (w *Writer) Pos(a Affine) Affine {
	excess := w.nonNegative()
	w.NotPositive(Sum(a, excess.Times(-1)))
	return excess
}

// Pinball returns max(τ·a, (τ − 1)·a), for an affine a.
func (w *Writer) Pinball(a Affine, tau float64) Affine {
	switch w.choose(9, 3) {
	case 0:
		return Sum(w.Abs(a).Times(0.5), a.Times(tau-0.5))
	case 1:
		return Sum(w.Pos(a).Times(tau), w.Pos(a.Times(-1)).Times(1-tau))
	}
	a = w.Named(a)
	return w.Max(a.Times(tau), a.Times(tau-1))
}

// Minimise returns the program.
func (w *Writer) Minimise(objective Affine) (*lp.Problem, error) {
	p, err := w.Problem()
	if err != nil {
		return nil, err
	}
	p.Offset = objective.Constant
	for _, term := range objective.Terms {
		p.Cost[term.Variable] += term.Coefficient
	}
	return p, nil
}
