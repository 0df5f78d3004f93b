// Package dualfit moves nearly feasible duals y into constraints on Aᵀy that no scaling would meet, such
// as the equation of a weight with no penalty.
//
// The move is the least in the norm that weighs each dual by its room to its bounds:
//
//	δ = L·A·v,  with  AᵀLA·v = −violation.
//
// Aᵀy is summed once in extended precision, and the moves are too small for their own rounding to matter.
package dualfit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Allowance is the share of its terms by which a constraint may stay broken: a few roundings. The duals are
// thus exact for a matrix whose entries are within it of those given. Columns that were collinear before they
// were rounded so count as collinear.
const Allowance = 1e-15

// Range returns the interval of a dual, or of an entry of Aᵀy.
type Range func(int) (lower, upper float64)

// Fitter serves one matrix, and one goroutine.
type Fitter struct {
	A    *csr.Rows
	Team *parallel.Team
	// Shift, if set, has been subtracted from each column since it was rounded.
	Shift []float64

	narrow  csr.Columns
	normal  factor.Normal
	inverse factor.Inverse
	columns []int32
	// pulls is Aᵀy on the held columns, and terms the size of its terms.
	pulls []dd.Float
	terms []float64
}

// shrinkings are the shares by which duals are drawn towards zero before each attempt. That gives room to
// those on a bound, which a degenerate optimum needs, and costs the objective as much.
var shrinkings = []float64{1e-10, 1e-8, 1e-6}

// mostMoves bounds the refinement of one attempt. It mostly takes two moves.
const mostMoves = 8

// Fit moves y, within its ranges, until the listed entries of Aᵀy are within theirs. It returns the least
// number, from one up, by which y must then be divided for them to hold, or +Inf.
func (f *Fitter) Fit(y []float64, columns []int32, dual, pull Range) (excess float64) {
	f.selectColumns(columns)
	given := slices.Clone(y)
	if f.measure(y); f.excess(pull) == 1 {
		return 1
	}
	for _, shrinking := range shrinkings {
		kernel.Scale(y, 1-shrinking, given)
		if excess = f.attempt(y, dual, pull); excess <= 1+10*shrinking {
			break
		}
	}
	return excess
}

func (f *Fitter) selectColumns(columns []int32) {
	if slices.Equal(columns, f.columns) {
		return
	}
	f.columns, f.inverse = slices.Clone(columns), nil
	f.normal = factor.Normal{B: f.A, Team: f.Team, Diagonal: make([]float64, len(columns)), Weights: make([]float64, f.A.Len())}
	if len(columns) < f.A.Cols {
		f.narrow.Select(f.Team, f.A, columns)
		f.normal.B = &f.narrow.Rows
	}
}

// measure sets the pulls and their terms.
func (f *Fitter) measure(y []float64) {
	b := f.normal.B
	parts := f.Team.Parts(4 * b.Stored())
	pulls, terms := make([][]dd.Float, parts), make([][]float64, parts)
	f.Team.Split(len(y), parts, func(part, from, to int) {
		sums, sizes := make([]dd.Float, b.Cols), make([]float64, b.Cols)
		for i := from; i < to; i++ {
			index, value := b.Row(i)
			for p := 0; p < len(index) && y[i] != 0; p++ {
				j, term := index[p], dd.Product(y[i], value[p])
				sum := dd.Sum(sums[j].Hi, term.Hi)
				sums[j], sizes[j] = dd.Float{Hi: sum.Hi, Lo: sums[j].Lo + (sum.Lo + term.Lo)}, sizes[j]+term.Abs()
			}
		}
		pulls[part], terms[part] = sums, sizes
	})
	f.pulls, f.terms = make([]dd.Float, b.Cols), make([]float64, b.Cols)
	mass := floats.Norm(y, 1)
	for c, j := range f.columns {
		for part := range parts {
			f.pulls[c], f.terms[c] = f.pulls[c].Add(dd.Sum(pulls[part][c].Hi, pulls[part][c].Lo)), f.terms[c]+terms[part][c]
		}
		if f.Shift != nil {
			f.terms[c] += mass * math.Abs(f.Shift[j])
		}
	}
}

// excess is the result of Fit for the present pulls.
func (f *Fitter) excess(pull Range) float64 {
	excess := 1.0
	for c, j := range f.columns {
		lower, upper := pull(int(j))
		g := f.pulls[c].Hi
		if edge := min(max(g, lower), upper); !(math.Abs(g-edge) <= Allowance*f.terms[c]) {
			if !(lower < 0 && upper > 0) || math.IsNaN(g) {
				return math.Inf(1)
			}
			excess = max(excess, g/edge)
		}
	}
	return excess
}

// settled is the share of the allowance at which moves end. What they can remove is removed, so that only
// collinear columns use the allowance.
const settled = 1e-4

func (f *Fitter) attempt(y []float64, dual, pull Range) float64 {
	b, room := f.normal.B, f.normal.Weights
	largest := floats.Norm(y, math.Inf(1))
	f.measure(y)
	total, move := make([]float64, len(y)), make([]float64, len(y))
	miss, v := make([]float64, b.Cols), make([]float64, b.Cols)
	for round, clipped, last := 0, true, math.Inf(1); round < mostMoves; round++ {
		worst := f.misses(miss, pull)
		if worst <= settled*Allowance || !clipped && worst > last/2 {
			break
		}
		last = worst
		for i := 0; i < len(y) && clipped; i++ {
			lower, upper := dual(i)
			room[i] = max(0, min(y[i]-lower+total[i], upper-y[i]-total[i], largest))
		}
		if clipped && f.factorise() != nil {
			break
		}
		f.inverse.Precondition(v, miss)
		b.Mul(f.Team, move, v, 1)
		clipped = false
		for i, step := range move {
			lower, upper := dual(i)
			move[i] = min(max(room[i]*step, lower-y[i]-total[i]), upper-y[i]-total[i])
			clipped = clipped || move[i] != room[i]*step
			total[i] += move[i]
		}
		b.MulT(f.Team, v, move, 1)
		for c, change := range v {
			f.pulls[c] = f.pulls[c].Add(dd.From(change))
		}
	}
	kernel.Axpy(y, 1, total)
	// Large moves have a rounding of their own.
	if !(floats.Norm(total, 1) <= 1e-3*floats.Norm(y, 1)) {
		f.measure(y)
	}
	return f.excess(pull)
}

// misses sets how far each pull must move, and returns the largest of those relative to its terms.
func (f *Fitter) misses(miss []float64, pull Range) (worst float64) {
	for c, j := range f.columns {
		lower, upper := pull(int(j))
		if miss[c] = 0; f.pulls[c].Hi <= lower {
			miss[c] = dd.From(lower).Sub(f.pulls[c]).Hi
		} else if f.pulls[c].Hi >= upper {
			miss[c] = dd.From(upper).Sub(f.pulls[c]).Hi
		}
		if miss[c] != 0 {
			worst = max(worst, math.Abs(miss[c])/f.terms[c])
		}
	}
	return worst
}

func (f *Fitter) factorise() error {
	if f.inverse == nil {
		f.inverse, _ = factor.Direct(context.Background(), &f.normal)
	}
	// The sparse factor divides by a heavy row's weight.
	for i, room := range f.normal.Weights {
		f.normal.Weights[i] = max(room, 1e-200)
	}
	return f.inverse.Update(context.Background())
}
