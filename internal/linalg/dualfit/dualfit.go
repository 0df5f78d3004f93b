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
	"cmp"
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
	// Context, if set, ends a fit early, which then fails.
	Context context.Context
	// Shift, if set, has been subtracted from each column since it was rounded.
	Shift []float64

	// held has the listed columns of A, and mobile those rows of it whose duals have room.
	held    *csr.Rows
	columns []int32
	narrow  csr.Columns
	mobile  csr.Rows
	// alone marks the rows that are the only one in some equation, such as that of a category with one sample or of a
	// maximum with one leading piece. Pinned has the duals that those equations ask for.
	alone  []bool
	pinned []float64
	// pulls is Aᵀy on the held columns, and terms the size of its terms.
	pulls []dd.Float
	terms []float64
}

// shrinkings are the shares by which duals are drawn towards zero before further attempts. That gives
// those on a bound as much room, which a degenerate optimum needs, and costs the objective as much.
var shrinkings = []float64{1e-10, 1e-8, 1e-6}

// mostMoves bounds the refinement of one attempt. It mostly takes two moves.
const mostMoves = 8

// Fit moves y, within its ranges, until the listed entries of Aᵀy are within theirs. It returns the least
// number, from one up, by which y must then be divided for them to hold, or +Inf.
func (f *Fitter) Fit(y []float64, columns []int32, dual, pull Range) (excess float64) {
	// A dual that is zero and on its bound adds nothing, and stays so. Most of those of a maximum's pieces are.
	var rows []int32
	for i, v := range y {
		if lower, upper := dual(i); v != 0 || lower < 0 && upper > 0 {
			rows = append(rows, int32(i))
		}
	}
	if worthSelecting*len(rows) > len(y) {
		return f.fit(y, columns, dual, pull)
	}
	part, own := Fitter{A: &csr.Rows{}, Team: f.Team, Context: f.Context, Shift: f.Shift}, make([]float64, len(rows))
	part.A.SelectRows(f.Team, f.A, rows, 1)
	for r, i := range rows {
		own[r] = y[i]
	}
	excess = part.fit(own, columns, func(r int) (float64, float64) { return dual(int(rows[r])) }, pull)
	for r, i := range rows {
		y[i] = own[r]
	}
	return excess
}

// worthSelecting is how many times fewer the rows that matter must be to repay a copy of them.
const worthSelecting = 2

// pin sets the duals that an equation decides. No move would meet one of zero exactly, and nothing else would do.
func (f *Fitter) pin(y []float64, dual Range) {
	for i, alone := range f.alone {
		if lower, upper := dual(i); alone && lower <= f.pinned[i] && upper >= f.pinned[i] {
			y[i] = f.pinned[i]
		}
	}
}

func (f *Fitter) fit(y []float64, columns []int32, dual, pull Range) (excess float64) {
	f.selectColumns(columns, pull)
	f.pin(y, dual)
	if f.measure(y); f.excess(pull) == 1 {
		return 1
	}
	excess = f.attempt(y, dual, pull)
	for _, shrinking := range shrinkings {
		if excess <= 1+shrinking {
			break
		}
		if f.misses(make([]float64, len(columns)), pull) <= shrinking {
			kernel.Scale(y, 1-shrinking, y)
			f.pin(y, dual)
			f.measure(y)
			excess = f.attempt(y, dual, pull)
		}
	}
	return excess
}

func (f *Fitter) selectColumns(columns []int32, pull Range) {
	if slices.Equal(columns, f.columns) {
		return
	}
	if f.columns, f.held = slices.Clone(columns), f.A; len(columns) < f.A.Cols {
		f.narrow.Select(f.Team, f.A, columns)
		f.held = &f.narrow.Rows
	}
	counts, last, entry := make([]int32, len(columns)), make([]int32, len(columns)), make([]float64, len(columns))
	for i := range f.held.Len() {
		index, value := f.held.Row(i)
		for p, c := range index {
			if value[p] != 0 {
				counts[c], last[c], entry[c] = counts[c]+1, int32(i), value[p]
			}
		}
	}
	f.alone = nil
	for c, j := range columns {
		if lower, upper := pull(int(j)); counts[c] == 1 && lower == upper {
			if f.alone == nil {
				f.alone, f.pinned = make([]bool, f.held.Len()), make([]float64, f.held.Len())
			}
			f.alone[last[c]], f.pinned[last[c]] = true, lower/entry[c]
		}
	}
}

// measure sets the pulls and their terms.
func (f *Fitter) measure(y []float64) {
	b := f.held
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

// denseRows is the density from which the mobile rows are stored dense.
const denseRows = 0.25

func (f *Fitter) attempt(y []float64, dual, pull Range) float64 {
	// down and up are how far each mobile dual may still move.
	var rows []int32
	var down, up []float64
	for i, v := range y {
		if lower, upper := dual(i); v > lower && v < upper && (f.alone == nil || !f.alone[i]) {
			rows, down, up = append(rows, int32(i)), append(down, v-lower), append(up, upper-v)
		}
	}
	if rows == nil {
		return f.excess(pull)
	}
	b, ctx, largest := &f.mobile, cmp.Or(f.Context, context.Background()), floats.Norm(y, math.Inf(1))
	b.SelectRows(f.Team, f.held, rows, denseRows)
	room, move, miss, v := make([]float64, len(rows)), make([]float64, len(rows)), make([]float64, b.Cols), make([]float64, b.Cols)
	inverse, _ := factor.Direct(ctx, &factor.Normal{B: b, Team: f.Team, Diagonal: make([]float64, b.Cols), Weights: room, Brief: true})
	moved := 0.0
	for round, clipped, last := 0, true, math.Inf(1); round < mostMoves; round++ {
		worst := f.misses(miss, pull)
		if worst <= settled*Allowance || worst > last/2 && (!clipped || round > 2) {
			break
		}
		last = worst
		for r := 0; r < len(rows) && clipped; r++ {
			// The sparse factor divides by some of these.
			room[r] = max(1e-200, min(down[r], up[r], largest))
		}
		if clipped && inverse.Update(ctx) != nil {
			break
		}
		inverse.Precondition(v, miss)
		b.Mul(f.Team, move, v, 1)
		clipped = false
		for r, step := range move {
			move[r] = min(max(room[r]*step, -down[r]), up[r])
			clipped = clipped || move[r] != room[r]*step
			y[rows[r]], down[r], up[r], moved = y[rows[r]]+move[r], down[r]+move[r], up[r]-move[r], moved+math.Abs(move[r])
		}
		b.MulT(f.Team, v, move, 1)
		for c, change := range v {
			f.pulls[c] = f.pulls[c].Add(dd.From(change))
		}
	}
	// Large moves have a rounding of their own.
	if !(moved <= 1e-3*floats.Norm(y, 1)) {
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
