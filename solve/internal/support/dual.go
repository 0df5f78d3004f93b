package support

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

const (
	// inside is the share of its bound that a violated dual constraint is drawn to. Aiming past the
	// bound is what makes the search end.
	inside = 0.999
	// nearby is the share of its bound from which a pull is watched.
	nearby = 0.85
)

// match returns a dual point near start, on the rows, whose constraints bind on the columns.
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
	if 2*len(columns) <= len(y) && len(rows) == len(y) && f.equations(rows) && !f.search(ctx, y, columns, slopes) {
		return y
	}
	for c, j := range columns {
		slopes[c] -= f.correlations[j]
	}
	for r, change := range f.restrict(ctx, rows, columns).solve(ctx, slopes, 1e-8, true) {
		y[rows[r]] += change
	}
	return y
}

// watched is a variable whose pull must lie in a range: a single value on the support, and
// otherwise its narrowed slopes.
type watched struct {
	column          int
	low, high, miss float64
}

// watch lists the variables whose pulls are anywhere near the ends of their ranges.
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
			// Far enough to never count, and finite for the arithmetic of measure.
			c.Left = -1e300
		}
		list = append(list, watched{column: j, low: c.Left + margin, high: c.Right - margin})
	}
	return list
}

// measure sets each miss, and spreads them over full. It returns the sum of their squares, and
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

// search minimises the sum of the squared misses by nonlinear conjugate gradients. It reports
// whether it has come so near that an exact fit on the columns will leave the rest feasible.
func (f *Finisher) search(ctx context.Context, y []float64, columns []int32, slopes []float64) bool {
	gradient, previous, direction := make([]float64, len(y)), make([]float64, len(y)), make([]float64, len(y))
	var list []watched
	for step, before, near := 0, math.Inf(1), false; ctx.Err() == nil; step++ {
		fresh := near || step%8 == 0
		if fresh {
			list = f.watch(list[:0], columns, slopes)
		}
		var squares float64
		if squares, near = f.measure(list); near && fresh {
			return true
		}
		if step%32 == 0 {
			if !(squares < 0.7*before) {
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
		curvature := 1e-300
		for _, w := range list {
			bits := math.Float64bits(w.miss) << 1
			curvature += float64((bits|-bits)>>63) * f.full[w.column] * f.full[w.column]
		}
		// Constraints that the step runs into add curvature that is not seen from here.
		length := -0.95 * kernel.Dot(gradient, direction) / curvature
		kernel.Axpy(y, length, direction)
		kernel.Axpy(f.correlations, length, f.full)
	}
	return false
}
