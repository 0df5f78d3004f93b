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

// These are round values, with no record of tuning.
const (
	// exact is the relative residual that counts as none.
	exact = 1e-11
	// negligible is the share of the largest entry below which one is taken for zero.
	negligible = 1e-10
	// activeShare is the share of the largest dual above which a row is taken to be active.
	activeShare = 1e-7
	// maxColumnsPerRow and spareColumns bound the support worth polishing. A vertex has at most one
	// non-zero for each active row, so a point with many more is still far from one.
	maxColumnsPerRow, spareColumns = 2, 16
	// sparseRatio or more equations for each non-zero mark a solution as a recovered signal.
	sparseRatio = 2
	// sameSquares is the squared relative distance within which the last sparse point is reused.
	sameSquares = 1e-6
	// mostSquare is the most rows on which a nearly square support is fitted. Beyond it, conjugate gradients take more
	// products than the method needs to finish by itself. Pursuits there wait for pursuitBackoff times the last one's effort.
	mostSquare, pursuitBackoff = 2048, 1.5
	// fullTenths is the support's size, in tenths of the active rows, from which it is filled to a basis.
	fullTenths = 9
)

// Finisher polishes points of one problem, whose variables have no finite bound other than zero.
type Finisher struct {
	problem *lp.Problem
	team    *parallel.Team
	// x, correlations and full are scratch vectors with an entry per variable.
	x, correlations, full []float64
	// found is the last sparse point that met the equations, which is worth trying again.
	found  []int32
	values []float64
	// nextPursuit is the effort from which a large pursuit is tried again.
	nextPursuit float64
}

// New returns a finisher, which serves one goroutine.
func New(problem *lp.Problem, team *parallel.Team) *Finisher {
	_, cols := problem.A.Dims()
	return &Finisher{problem: problem, team: team, x: kernel.Aligned(cols), full: kernel.Aligned(cols)}
}

// Finish returns a point that meets the active rows exactly with few non-zeros, and a complementary
// dual point. It returns nil if the support is wrong, or if a large one would cost more than effort
// products with the matrix. The results last until the next call.
func (f *Finisher) Finish(ctx context.Context, x, y []float64, effort float64) (exactX, exactY []float64) {
	rows, sides := f.bindingRows(y)
	columns := above(x, 0)
	if len(columns) > maxColumnsPerRow*len(rows)+spareColumns || effort == 0 {
		return nil, nil
	}
	if f.stillFound(x) {
		return f.x, f.match(ctx, rows, f.found, y)
	}
	columns = f.findSupport(ctx, x, y, rows, sides, columns, effort)
	if columns == nil {
		return nil, nil
	}
	if kept := above(f.x, negligible); f.keepOnly(columns, kept) {
		columns = kept
		if !f.fit(ctx, rows, sides, columns) {
			return nil, nil
		}
	}
	if sparseRatio*len(columns) <= len(rows) && f.equations(rows) {
		f.found, f.values = slices.Clone(columns), gather(f.x, columns)
	}
	return f.x, f.match(ctx, rows, columns, y)
}

// stillFound restores the last sparse point if x has come to lie very near it.
func (f *Finisher) stillFound(x []float64) bool {
	squaredDistance := kernel.Dot(x, x)
	for c, j := range f.found {
		squaredDistance += f.values[c] * (f.values[c] - 2*x[j])
	}
	if len(f.found) == 0 || squaredDistance > sameSquares*kernel.Dot(f.values, f.values) {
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
	if pursuitRatio*len(columns) > len(rows) && f.equations(rows) && (len(rows) <= mostSquare || effort >= f.nextPursuit) {
		f.nextPursuit = pursuitBackoff * effort
		if few := f.pursue(ctx, x, rows, sides, columns); few != nil {
			return few
		}
	}
	hopeless := len(rows) > mostSquare && sparseRatio*len(columns) > len(rows)
	if hopeless || pursuitRatio*len(columns) > len(rows) && f.denseEffort(len(rows), len(columns)) > effort {
		return nil
	}
	if try(columns) {
		return columns
	}
	// A nondegenerate vertex has a non-zero for each active row, and the last few may not have entered yet.
	if 10*len(columns) >= fullTenths*len(rows) && len(columns) < len(rows) {
		columns = f.widen(columns, y, len(rows))
		if try(columns) {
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

// bindingRows lists the equations and the rows with a non-zero dual, and the bound that is active in each.
func (f *Finisher) bindingRows(y []float64) (rows []int32, sides []float64) {
	nonzeroDuals := above(y, activeShare)
	for i := range int32(len(y)) {
		side, upper := f.problem.RowBounds(int(i))
		_, binds := slices.BinarySearch(nonzeroDuals, i)
		binds = binds || side == upper
		if y[i] < 0 {
			side = upper
		}
		if binds && !math.IsInf(side, 0) {
			rows, sides = append(rows, i), append(sides, side)
		}
	}
	return rows, sides
}

// widen adds the variables whose dual constraints are nearest to active.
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

// excess returns how far a correlation violates the dual constraint of variable j.
func (f *Finisher) excess(j int, correlation float64) float64 {
	c := piecewise.Column(f.problem, j)
	if c.Lower < 0 && c.Left-correlation > correlation-c.Right {
		return c.Left - correlation
	}
	return correlation - c.Right
}

// These steer the iterative refinement in fit. They are round values, with no record of tuning.
const (
	// maxRefinements solves are allowed, and each must divide the residual by leastGain.
	maxRefinements, leastGain = 4, 30
	// firstReduction is loose, so that a wrong support is found out cheaply.
	firstReduction = 1e-3
	// residualMargin aims the later solves below exact, since they measure another norm.
	residualMargin = 30
	// finestReduction is about where rounding takes over.
	finestReduction = 1e-14
)

// fit makes the smallest change to x on the columns that satisfies the rows, and reports whether
// there is one.
func (f *Finisher) fit(ctx context.Context, rows []int32, sides []float64, columns []int32) bool {
	sub, rhsNorm := f.restrict(ctx, rows, columns), math.Sqrt(kernel.Dot(sides, sides))
	values, residual := gather(f.x, columns), make([]float64, len(rows))
	for round, last := 0, math.Inf(1); ; round++ {
		norm := sub.residual(residual, sides, values)
		if norm <= exact*rhsNorm {
			for c, j := range columns {
				f.x[j] = values[c]
			}
			return true
		}
		// Where the support is wrong, a rough solve already leaves most of the residual.
		if !(norm < last/leastGain) || round >= maxRefinements {
			return false
		}
		reduction := max(finestReduction, exact/residualMargin*rhsNorm/norm)
		last = norm
		if round == 0 {
			reduction = max(reduction, firstReduction)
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
		// The difference is zero only if both bounds are finite.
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
