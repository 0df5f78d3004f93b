package monitor

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

const (
	// rayError is the relative change in the matrix's entries that may be needed to make a ray exact.
	rayError = 1e-9
	// rayMargin is how many times its error and its rounding a ray must gain.
	rayMargin = 1e3
)

// cleaned calls accept on the ray with more and more of its smallest entries removed, and returns
// the first that it accepts. A diverging iterate is a ray plus such debris.
func cleaned(ray []float64, accept func(ray []float64) bool) []float64 {
	largest := 0.0
	for _, v := range ray {
		largest = max(largest, math.Abs(v))
	}
	if largest == 0 || math.IsNaN(largest) || math.IsInf(largest, 0) {
		return nil
	}
	ray = slices.Clone(ray)
	for i := range ray {
		ray[i] /= largest
	}
	for round, debris := range []float64{0, 1e-13, 1e-10, 1e-7, 1e-4} {
		changed := round == 0
		for i, v := range ray {
			if v != 0 && math.Abs(v) < debris {
				ray[i], changed = 0, true
			}
		}
		if changed && accept(ray) {
			return ray
		}
	}
	return nil
}

// gain adds up what a ray gains, and how much that could be in error.
type gain struct{ value, terms, worst float64 }

func (g *gain) add(term float64) { g.value, g.terms = g.value+term, g.terms+math.Abs(term) }

func (g *gain) fallsShort(excess, size float64) {
	if excess > 0 {
		g.worst = max(g.worst, excess/size)
	}
}

func (g *gain) convinces() bool {
	return g.worst <= rayError && g.value > rayMargin*max(g.worst, 1e-15)*g.terms
}

// farkasGain measures Farkas's certificate: the rows, added up with the multipliers y, demand
// more than any x within its bounds can give. It moves y to the signs that the rows allow.
func farkasGain(p *lp.Problem, y []float64) gain {
	var g gain
	for i := range y {
		h := piecewise.Row(p.RowBounds(i))
		y[i] = h.Clamp(y[i])
		g.add(-h.Value(y[i]))
	}
	_, cols := p.A.Dims()
	dualActivity, sizes := make([]float64, cols), operator.ColumnMagnitudes(p.A, y)
	p.A.MulT(dualActivity, y)
	for j, v := range dualActivity {
		var f piecewise.Func
		f.Lower, f.Upper = p.Bounds(j)
		value, excess := f.Minimum(v)
		g.add(value)
		g.fallsShort(excess, sizes[j])
		if value != 0 {
			// What cancelled in the product counts too, at the bound where it was taken.
			g.terms += sizes[j] * math.Abs(value/v)
		}
	}
	return g
}

// descentGain measures how the objective falls along x, and how far any row or bound
// stands in the way. It moves x to the signs that the bounds allow.
func descentGain(p *lp.Problem, x []float64) gain {
	var g gain
	for j, v := range x {
		f := piecewise.Column(p, j)
		if v > 0 && !math.IsInf(f.Upper, 0) || v < 0 && !math.IsInf(f.Lower, 0) {
			x[j] = 0
		}
		g.add(-f.Value(x[j]))
	}
	if g.value <= 0 {
		return g
	}
	rows, _ := p.A.Dims()
	change, sizes := make([]float64, rows), operator.RowMagnitudes(p.A, x)
	p.A.Mul(change, x)
	for i, v := range change {
		if lower, upper := p.RowBounds(i); v > 0 && !math.IsInf(upper, 0) || v < 0 && !math.IsInf(lower, 0) {
			g.fallsShort(math.Abs(v), sizes[i])
		}
	}
	return g
}

// Refute checks whether the direction y proves that no point is feasible, or the direction x that
// the objective falls without end. Either may be nil. It returns the error that ends the method.
// A ray is exact only for a nearby matrix, so it does not count against a certified point or bound.
func (m *Monitor) Refute(x, y []float64) error {
	if !m.fits(x, y, true) {
		return m.misuse
	}
	if m.Problem.Certifier != nil && !math.IsInf(m.offered.objective, 0) {
		y = nil
	}
	if m.Problem.Certifier != nil && !math.IsInf(m.offered.bound, 0) {
		x = nil
	}
	if ray := cleaned(y, func(y []float64) bool { return m.convincedBy(farkasGain(m.Problem, y)) }); ray != nil {
		m.farkas = ray
		return ErrRefuted
	}
	if ray := cleaned(x, func(x []float64) bool { return m.convincedBy(descentGain(m.Problem, x)) }); ray != nil {
		m.descent = ray
		return ErrRefuted
	}
	return nil
}

func (m *Monitor) convincedBy(g gain) bool {
	if !g.convinces() {
		return false
	}
	m.rayError = g.worst
	return true
}

// BoundsCross reports a row or variable whose lower bound lies above its upper, which needs no further proof.
func BoundsCross(p *lp.Problem) bool {
	cross := func(lower, upper []float64) bool {
		for i := range min(len(lower), len(upper)) {
			if lower[i] > upper[i] {
				return true
			}
		}
		return false
	}
	return cross(p.Lower, p.Upper) || cross(p.RowLower, p.RowUpper)
}
