package support

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// These are round values, with no record of tuning.
const (
	// inside is the share of its bound that a violated dual constraint is drawn to. A target strictly
	// inside is what makes the search end.
	inside = 0.999
	// nearby is the share of its bound from which a correlation is watched.
	nearby = 0.85
	// dualReduction is the relative residual to which the dual system is solved.
	dualReduction = 1e-8
	// watchEvery steps, search renews its watch list, which takes a pass over all variables.
	watchEvery = 8
	// stallEvery steps must bring the squared violations below stallShare of what they were, or search
	// gives up: the support is then probably not optimal.
	stallEvery, stallShare = 32, 0.7
	// damping shortens each step, since constraints that it runs into add curvature not yet seen.
	damping = 0.95
)

// match returns a dual point near start, on the rows, whose constraints are active on the columns.
func (f *Finisher) match(ctx context.Context, rows, columns []int32, start []float64) []float64 {
	y := make([]float64, len(start))
	for _, i := range rows {
		y[i] = start[i]
	}
	slopes := make([]float64, len(columns))
	for c, j := range columns {
		column := piecewise.Column(f.problem, int(j))
		_, _, slopes[c] = column.Piece(f.x[j])
	}
	if f.correlations == nil {
		f.correlations = kernel.Aligned(len(f.x))
	}
	f.problem.A.MulT(f.correlations, y)
	// With fewer columns than equations, many duals match, and the nearest need not be feasible.
	if sparseRatio*len(columns) <= len(y) && len(rows) == len(y) && f.equations(rows) && !f.search(ctx, y, columns, slopes) {
		return y
	}
	for c, j := range columns {
		slopes[c] -= f.correlations[j]
	}
	for r, change := range f.restrict(ctx, rows, columns).solve(ctx, slopes, dualReduction, true) {
		y[rows[r]] += change
	}
	return y
}

// watched is a variable whose correlation must lie from low to high: its slope on the support, and
// otherwise its subdifferential less a margin. miss is the signed violation.
type watched struct {
	column          int
	low, high, miss float64
}

// watch lists the variables whose correlations may be near the ends of their ranges.
func (f *Finisher) watch(list []watched, columns []int32, slopes []float64) []watched {
	for c, j := range columns {
		list = append(list, watched{column: int(j), low: slopes[c], high: slopes[c]})
	}
	p := f.problem
	for j, correlation := range f.correlations {
		if p.Cost == nil && p.L1 != nil && math.Abs(correlation) <= nearby*p.L1[j] || f.x[j] != 0 {
			continue
		}
		c := piecewise.Column(p, j)
		margin := (1 - inside) * (c.Right - c.Left) / 2
		if c.Lower == 0 {
			// farBelow stands for −∞, which would give NaN in measure.
			const farBelow = -1e300
			c.Left = farBelow
		}
		list = append(list, watched{column: j, low: c.Left + margin, high: c.Right - margin})
	}
	return list
}

// measure sets each miss, and scatters them into full. It returns the sum of their squares, and
// whether all are small beside the margin.
func (f *Finisher) measure(list []watched) (squares float64, near bool) {
	f.team.Streaming(len(f.full)).Clear(f.full)
	near = true
	for i := range list {
		w := &list[i]
		correlation := f.correlations[w.column]
		// This is the distance from the range, with no branch to mispredict.
		below, above := w.low-correlation, correlation-w.high
		w.miss = (above + math.Abs(above) - (below + math.Abs(below))) / 2
		f.full[w.column], squares = w.miss, squares+w.miss*w.miss
		near = near && math.Abs(w.miss) <= (1-inside)/2*math.Abs(w.high)
	}
	return squares, near
}

// search minimises the sum of the squared violations by nonlinear conjugate gradients. It reports
// whether it has come so near that an exact fit on the columns will leave the rest feasible.
func (f *Finisher) search(ctx context.Context, y []float64, columns []int32, slopes []float64) bool {
	gradient, previous, direction := make([]float64, len(y)), make([]float64, len(y)), make([]float64, len(y))
	var list []watched
	for step, before, near := 0, math.Inf(1), false; ctx.Err() == nil; step++ {
		fresh := near || step%watchEvery == 0
		if fresh {
			list = f.watch(list[:0], columns, slopes)
		}
		var squares float64
		squares, near = f.measure(list)
		if near && fresh {
			return true
		}
		if step%stallEvery == 0 {
			if !(squares < stallShare*before) {
				return false
			}
			before = squares
		}
		gradient, previous = previous, gradient
		f.problem.A.Mul(gradient, f.full)
		// Polak and Ribière's weight for the last direction.
		weight := (kernel.Dot(gradient, gradient) - kernel.Dot(gradient, previous)) / kernel.Dot(previous, previous)
		if step == 0 || !(weight > 0) {
			weight = 0
		}
		kernel.Scale(direction, weight, direction)
		kernel.Axpy(direction, -1, gradient)
		f.problem.A.MulT(f.full, direction)
		// leastCurvature only prevents a division by zero.
		const leastCurvature = 1e-300
		curvature := leastCurvature
		for _, w := range list {
			// Only violated constraints count. The bits give that 0 or 1 without a branch.
			bits := math.Float64bits(w.miss) << 1
			curvature += float64((bits|-bits)>>63) * f.full[w.column] * f.full[w.column]
		}
		length := -damping * kernel.Dot(gradient, direction) / curvature
		kernel.Axpy(y, length, direction)
		kernel.Axpy(f.correlations, length, f.full)
	}
	return false
}
