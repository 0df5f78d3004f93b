package support

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

const (
	// exact is the relative residual that counts as none.
	exact = 1e-11
	// negligible is the share of the largest entry below which one is taken for zero.
	negligible = 1e-10
)

// Finisher finishes points of one problem, whose variables are held, if at all, only at zero.
type Finisher struct {
	problem *lp.Problem
	team    *parallel.Team
	// x, pulls and full are scratch vectors with an entry per variable.
	x, correlations, full []float64
	// found is the last sparse point that met the equations, which is worth trying again.
	found  []int32
	values []float64
}

// New returns a finisher, which serves one goroutine.
func New(problem *lp.Problem, team *parallel.Team) *Finisher {
	_, cols := problem.A.Dims()
	return &Finisher{problem: problem, team: team, x: kernel.Aligned(cols), full: kernel.Aligned(cols)}
}

// Finish returns a point that meets the binding rows exactly with few non-zeros, and a dual point
// that matches it. If the support is wrong it returns nil. The results last until the next call.
func (f *Finisher) Finish(ctx context.Context, x, y []float64, effort float64) (exactX, exactY []float64) {
	rows, sides := f.bindingRows(y)
	columns := above(x, 0)
	if len(columns) > 2*len(rows)+16 || effort == 0 {
		return nil, nil
	}
	if f.stillFound(x) {
		return f.x, f.match(ctx, rows, f.found, y)
	}
	if columns = f.findSupport(ctx, x, y, rows, sides, columns, effort); columns == nil {
		return nil, nil
	}
	if kept := above(f.x, negligible); f.keepOnly(columns, kept) {
		if columns = kept; !f.fit(ctx, rows, sides, columns) {
			return nil, nil
		}
	}
	if 2*len(columns) <= len(rows) && f.equations(rows) {
		f.found, f.values = slices.Clone(columns), gather(f.x, columns)
	}
	return f.x, f.match(ctx, rows, columns, y)
}

// stillFound restores the last sparse point if x has come to lie very near it.
func (f *Finisher) stillFound(x []float64) bool {
	miss := kernel.Dot(x, x)
	for c, j := range f.found {
		miss += f.values[c] * (f.values[c] - 2*x[j])
	}
	if len(f.found) == 0 || miss > 1e-6*kernel.Dot(f.values, f.values) {
		return false
	}
	clear(f.x)
	for c, j := range f.found {
		f.x[j] = f.values[c]
	}
	return true
}

// findSupport fits x on the first guess of its support that works, and returns that, or nil.
func (f *Finisher) findSupport(ctx context.Context, x, y []float64, rows []int32, sides []float64, columns []int32, effort float64) []int32 {
	try := func(guess []int32) bool {
		clear(f.x)
		for _, j := range guess {
			f.x[j] = x[j]
		}
		return f.fit(ctx, rows, sides, guess)
	}
	if 3*len(columns) > len(rows) && f.equations(rows) {
		if few := f.pursue(ctx, x, rows, sides, columns); few != nil {
			return few
		}
	}
	if 3*len(columns) > len(rows) && f.denseEffort(len(rows), len(columns)) > effort {
		return nil
	}
	if try(columns) {
		return columns
	}
	// Any other optimum has as many, and the last of them may still be on their way in.
	if 10*len(columns) >= 9*len(rows) && len(columns) < len(rows) {
		if columns = f.widen(columns, y, len(rows)); try(columns) {
			return columns
		}
	}
	return nil
}

// keepOnly zeroes x on the columns that are not kept, and reports whether there were any.
func (f *Finisher) keepOnly(columns, kept []int32) bool {
	for _, j := range columns {
		if _, found := slices.BinarySearch(kept, j); !found {
			f.x[j] = 0
		}
	}
	return len(kept) < len(columns)
}

func (f *Finisher) equations(rows []int32) bool {
	return !slices.ContainsFunc(rows, func(i int32) bool {
		lower, upper := f.problem.RowBounds(int(i))
		return lower != upper
	})
}

// largest returns the n listed entries of greatest magnitude, in order.
func largest(values []float64, list []int32, n int) []int32 {
	var top shortlist.List
	top.Reset(n)
	for _, j := range list {
		top.Offer(int(j), math.Abs(values[j]))
	}
	kept := []int32{}
	for _, j := range top.Items() {
		kept = append(kept, int32(j))
	}
	return kept
}

// above lists the entries larger than a share of the largest.
func above(values []float64, share float64) []int32 {
	list, most := []int32{}, 0.0
	for j, v := range values {
		if v != 0 {
			list, most = append(list, int32(j)), max(most, math.Abs(v))
		}
	}
	return slices.DeleteFunc(list, func(j int32) bool { return math.Abs(values[j]) <= share*most })
}

// bindingRows lists the equations and the rows with a dual, with the sides that they are held at.
func (f *Finisher) bindingRows(y []float64) (rows []int32, sides []float64) {
	priced := above(y, 1e-7)
	for i := range int32(len(y)) {
		side, upper := f.problem.RowBounds(int(i))
		_, binds := slices.BinarySearch(priced, i)
		if binds = binds || side == upper; y[i] < 0 {
			side = upper
		}
		if binds && !math.IsInf(side, 0) {
			rows, sides = append(rows, i), append(sides, side)
		}
	}
	return rows, sides
}

// widen adds the variables whose dual constraints are nearest to binding.
func (f *Finisher) widen(columns []int32, y []float64, size int) []int32 {
	var nearest shortlist.List
	nearest.Reset(size - len(columns))
	f.problem.A.MulT(f.full, y)
	for j, correlation := range f.full {
		if f.x[j] == 0 {
			nearest.Offer(j, f.excess(j, correlation))
		}
	}
	for _, j := range nearest.Items() {
		columns = append(columns, int32(j))
	}
	slices.Sort(columns)
	return columns
}

// excess returns how far a pull lies beyond the slopes of variable j.
func (f *Finisher) excess(j int, correlation float64) float64 {
	c := piecewise.Column(f.problem, j)
	if c.Lower < 0 && c.Left-correlation > correlation-c.Right {
		return c.Left - correlation
	}
	return correlation - c.Right
}

// fit moves x on the columns as little as meets the rows, and reports whether that worked.
func (f *Finisher) fit(ctx context.Context, rows []int32, sides []float64, columns []int32) bool {
	sub, size := f.restrict(ctx, rows, columns), math.Sqrt(kernel.Dot(sides, sides))
	values, residual := gather(f.x, columns), make([]float64, len(rows))
	for round, last := 0, math.Inf(1); ; round++ {
		left := sub.residual(residual, sides, values)
		if left <= exact*size {
			for c, j := range columns {
				f.x[j] = values[c]
			}
			return true
		}
		// Where the support is wrong, a rough solve already leaves most of the residual.
		if !(left < last/30) || round > 3 {
			return false
		}
		reduction := max(1e-14, exact/30*size/left)
		if last = left; round == 0 {
			reduction = max(reduction, 1e-3)
		}
		kernel.Axpy(values, 1, sub.solve(ctx, residual, reduction, false))
	}
}

func gather(values []float64, list []int32) []float64 {
	picked := make([]float64, len(list))
	for p, j := range list {
		picked[p] = values[j]
	}
	return picked
}

// Project returns the point nearest to x, on the free variables alone, that meets every ranged row
// in the middle of its range. It returns nil if it finds none.
func (f *Finisher) Project(ctx context.Context, x []float64) []float64 {
	var rows, columns []int32
	var sides []float64
	all, _ := f.problem.A.Dims()
	for i := range all {
		lower, upper := f.problem.RowBounds(i)
		if middle := (lower + upper) / 2; middle-middle == 0 {
			rows, sides = append(rows, int32(i)), append(sides, middle)
		}
	}
	clear(f.x)
	for j, v := range x {
		if lower, _ := f.problem.Bounds(j); math.IsInf(lower, 0) {
			f.x[j], columns = v, append(columns, int32(j))
		}
	}
	if len(columns) == 0 || len(rows) == 0 || !f.fit(ctx, rows, sides, columns) {
		return nil
	}
	return f.x
}
