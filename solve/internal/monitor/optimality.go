package monitor

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

// conditions measures points against the optimality conditions of a problem without a certifier.
// Each row and column is judged on its own scale, since one norm over all would let the large hide
// the small.
type conditions struct {
	*lp.Problem
	// rowSize and columnSize are the largest entries, and costliest the largest cost or one.
	rowSize, columnSize []float64
	costliest           float64
	// cheapest is the least cost and leastSide the least bound that is not zero, or one if that is less.
	// A line with no scale of its own takes these, since a larger one could hide the whole of either.
	cheapest, leastSide float64
}

// measure is how far a point is from optimal.
type measure struct {
	objective, bound float64
	// violation is the largest of any row, in the row's units.
	violation float64
	// These are relative: the worst row, the worst column, and the gap with what both could hide in it.
	primal, dual, gap float64
}

func (m measure) worst() float64 {
	if worst := max(m.primal, m.dual, m.gap); !math.IsNaN(worst) {
		return worst
	}
	return math.Inf(1)
}

// largestTerms limits how far the terms of a row or column can widen its scale. A point that has run
// off along a ray has huge terms, beside which any violation would look small.
const largestTerms = 100

func newConditions(p *lp.Problem) *conditions {
	rows, cols := p.A.Dims()
	c := &conditions{
		Problem:    p,
		rowSize:    operator.RowMagnitudes(p.A, slices.Repeat([]float64{1}, cols)),
		columnSize: operator.ColumnMagnitudes(p.A, slices.Repeat([]float64{1}, rows)),
	}
	least := func(so float64, values ...float64) float64 {
		for _, v := range values {
			so = min(so, cmp.Or(math.Abs(v), so))
		}
		return so
	}
	c.cheapest, c.leastSide = 1, 1
	for j := range cols {
		cost, l1 := p.Costs(j)
		lower, upper := p.Bounds(j)
		c.costliest, c.cheapest = max(c.costliest, math.Abs(cost)+l1), least(c.cheapest, math.Abs(cost)+l1)
		c.leastSide = least(c.leastSide, lower, upper)
	}
	c.leastSide = least(least(c.leastSide, p.RowLower...), p.RowUpper...)
	c.costliest = cmp.Or(c.costliest, 1)
	return c
}

// measure first moves x into its bounds, and y to the signs that the rows allow.
func (c *conditions) measure(x, y []float64, provedBound float64) measure {
	for j := range x {
		f := piecewise.Column(c.Problem, j)
		x[j] = f.Clamp(x[j])
	}
	m, hidden := measure{objective: c.Objective(x), bound: c.Offset}, 0.0
	activity, sizes := make([]float64, len(y)), operator.RowMagnitudes(c.A, x)
	c.A.Mul(activity, x)
	for i, v := range activity {
		lower, upper := c.RowBounds(i)
		h := piecewise.Row(lower, upper)
		y[i] = h.Clamp(y[i])
		m.bound -= h.Value(y[i])
		if held := min(max(v, lower), upper); held != v {
			excess := math.Abs(held - v)
			m.violation, m.primal = max(m.violation, excess), max(m.primal, excess/max(math.Abs(held), min(c.leastSide, c.rowSize[i]), min(sizes[i], largestTerms*c.rowSize[i])))
			hidden += excess * math.Abs(y[i])
		}
	}
	dualActivity, sizes := make([]float64, len(x)), operator.ColumnMagnitudes(c.A, y)
	c.A.MulT(dualActivity, y)
	for j, g := range dualActivity {
		f := piecewise.Column(c.Problem, j)
		value, excess := f.Minimum(g)
		m.bound += value
		if excess != 0 {
			m.dual = max(m.dual, excess/max(math.Abs(f.Left), math.Abs(f.Right), min(c.cheapest, c.columnSize[j]), min(sizes[j], largestTerms*c.costliest)))
			hidden += excess * math.Abs(x[j])
		}
	}
	// What the violations could hide is only an estimate, and a proved bound limits it.
	m.gap = (math.Abs(m.objective-m.bound) + min(hidden, math.Abs(m.objective-provedBound))) / (1 + math.Abs(m.objective))
	return m
}
