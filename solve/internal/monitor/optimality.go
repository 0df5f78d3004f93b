package monitor

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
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
	// activity is A·x, and dualActivity Aᵀ·y.
	activity, dualActivity operator.Sums
}

// measure is how far a point is from optimal.
type measure struct {
	objective, bound float64
	// violation is the largest of any row, in the row's units.
	violation float64
	// These are relative: the worst row, the worst column, and the gap with what both could hide in it.
	primal, dual, gap float64
	// strict says that the bound is from feasible duals.
	strict bool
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

// sumRounding is what rounding may leave of a sum, relative to its largest term.
const sumRounding = 64 * dd.Roundoff

// HugeBound is the size from which a bound is taken to stand for none. The solvers first leave it out, and the test then
// asks of the duals what it would of a free variable or row, since rounding times such a bound would swamp the gap.
const HugeBound = 1e10

// HasHugeBound reports whether a problem has such a bound.
func HasHugeBound(p *lp.Problem) bool {
	return slices.ContainsFunc(slices.Concat(p.Lower, p.Upper, p.RowLower, p.RowUpper), func(v float64) bool {
		return math.Abs(v) >= HugeBound && !math.IsInf(v, 0)
	})
}

func newConditions(p *lp.Problem) *conditions {
	rows, cols := p.A.Dims()
	c := &conditions{Problem: p}
	c.rowSize, c.columnSize = operator.Magnitudes(p.A)
	c.activity, c.dualActivity = operator.NewSums(rows), operator.NewSums(cols)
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
func (c *conditions) measure(team *lp.Team, x, y []float64, provedBound float64) measure {
	var rows, columns part
	team.For(2, len(x)+len(y), func(from, to int) {
		for j := 0; j < len(x) && from == 0; j++ {
			lower, upper := c.Bounds(j)
			x[j] = piecewise.Within(x[j], lower, upper)
		}
		for i := 0; i < len(y) && to == 2; i++ {
			h := piecewise.Row(c.RowBounds(i))
			y[i] = h.Clamp(y[i])
		}
	})
	operator.Products(team, c.A, c.activity, x, c.dualActivity, y)
	team.For(2, 10*(len(x)+len(y)), func(from, to int) {
		if from == 0 {
			rows = c.measureRows(y)
		}
		if to == 2 {
			columns = c.measureColumns(x)
		}
	})
	m := measure{objective: c.Objective(x), violation: rows.violation, primal: rows.relative, dual: columns.relative}
	// The bound gives up what its own errors could be worth at this point, so that it is safe to first order.
	bound := dd.From(c.Offset).Add(rows.bound).Add(columns.bound).Hi
	m.bound = max(bound-columns.hidden-rows.rounding-columns.rounding, min(provedBound, m.objective))
	m.strict = m.bound <= provedBound
	// What the violations could hide is only an estimate, and a proved bound limits it.
	m.gap = (math.Abs(m.objective-m.bound) + min(rows.hidden, math.Abs(m.objective-provedBound))) / (1 + math.Abs(m.objective))
	return m
}

// part is what the rows or the columns add to a measure.
type part struct {
	bound dd.Float
	// hidden is what the violations could be worth, and rounding what rounding could have added to the bound.
	violation, relative, hidden, rounding float64
}

func (c *conditions) measureRows(y []float64) (p part) {
	for i, v := range c.activity.Sum {
		lower, upper := c.RowBounds(i)
		if y[i] != 0 {
			h := piecewise.Row(lower, upper)
			term := -h.Value(y[i])
			p.bound, p.rounding = p.bound.Add(dd.From(term)), p.rounding+dd.Roundoff*math.Abs(term)
		}
		if held := piecewise.Within(v, lower, upper); held != v {
			excess, scale := math.Abs(held-v), c.rowScale(i, held, c.activity.Largest[i])
			p.violation, p.relative, p.hidden = max(p.violation, excess), max(p.relative, excess/scale), p.hidden+excess*math.Abs(y[i])
		}
	}
	return p
}

func (c *conditions) rowScale(i int, held, largestTerm float64) float64 {
	return max(math.Abs(held), min(c.leastSide, c.rowSize[i]), min(largestTerm, largestTerms*c.rowSize[i]))
}

func (c *conditions) measureColumns(x []float64) (p part) {
	for j, g := range c.dualActivity.Sum {
		f := piecewise.Column(c.Problem, j)
		if f.Lower <= -HugeBound && x[j]-f.Lower > -f.Lower/2 {
			f.Lower = math.Inf(-1)
		}
		if f.Upper >= HugeBound && f.Upper-x[j] > f.Upper/2 {
			f.Upper = math.Inf(1)
		}
		value, excess := f.Minimum(g)
		if p.rounding += dd.Roundoff * c.dualActivity.Largest[j] * math.Abs(x[j]); value != 0 {
			p.bound = p.bound.Add(dd.From(value))
		}
		if excess != 0 {
			scale := max(math.Abs(f.Left), math.Abs(f.Right), min(c.cheapest, c.columnSize[j]), min(c.dualActivity.Largest[j], largestTerms*c.costliest))
			// A column of huge entries, such as high powers, cannot cancel to less than their rounding.
			rounding := sumRounding * min(c.dualActivity.Largest[j], largestTerms*c.costliest*c.columnSize[j])
			p.relative, p.hidden = max(p.relative, (excess-rounding)/scale), p.hidden+excess*math.Abs(x[j])
		}
	}
	return p
}
