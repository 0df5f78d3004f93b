package piecewise

import (
	"math"
	"slices"
)

// Convex is any convex piecewise linear function, as its slopes and knots in turn: m₀, x₀, m₁, …, mₖ.
// Both rise. An infinite slope ends the domain, so {−Inf, 0, c} is the cost c·x of an x ≥ 0, and
// {−λ, 0, λ} is λ·|x|. The function is zero at the point of its domain that is nearest to zero.
type Convex []float64

// Knots returns the number of knots, those at the ends of the domain included.
func (f Convex) Knots() int { return len(f) / 2 }

// Knot returns knot k, which lies between the slopes k and k + 1.
func (f Convex) Knot(k int) float64 { return f[2*k+1] }

// Slope returns the slope of segment k.
func (f Convex) Slope(k int) float64 { return f[2*k] }

// Segment returns the interval on which the slope is Slope(k).
func (f Convex) Segment(k int) (from, to float64) {
	from, to = -inf, inf
	if k > 0 {
		from = f[2*k-1]
	}
	if 2*k+1 < len(f) {
		to = f[2*k+1]
	}
	return from, to
}

var inf = math.Inf(1)

// Slopes returns the least and the greatest slope, which is the range of the dual.
func (f Convex) Slopes() (least, most float64) { return f[0], f[len(f)-1] }

// Domain returns the interval on which f is finite.
func (f Convex) Domain() (lower, upper float64) {
	lower, upper = -inf, inf
	if f[0] == -inf {
		lower = f[1]
	}
	if f[len(f)-1] == inf {
		upper = f[len(f)-2]
	}
	return lower, upper
}

// Linear reports a function with one slope everywhere.
func (f Convex) Linear() bool { return len(f) == 1 }

// Fixed reports a function whose domain is one point: an equation.
func (f Convex) Fixed() bool { return len(f) == 3 && f[0] == -inf && f[2] == inf }

// Finite reports a function that constrains nothing.
func (f Convex) Finite() bool { return f[0] > -inf && f[len(f)-1] < inf }

// Inequality returns 1 for the bare constraint x ≤ Knot(0), −1 for x ≥ Knot(0), and otherwise 0.
func (f Convex) Inequality() float64 {
	switch {
	case len(f) != 3:
		return 0
	case f[0] == 0 && f[2] == inf:
		return 1
	case f[0] == -inf && f[2] == 0:
		return -1
	}
	return 0
}

// Clamp returns the nearest point of the domain.
func (f Convex) Clamp(x float64) float64 {
	lower, upper := f.Domain()
	return Within(x, lower, upper)
}

// Within is min(max(x, lower), upper) without the costly care for NaN and signed zeros.
func Within(x, lower, upper float64) float64 {
	if x < lower {
		return lower
	}
	if x > upper {
		return upper
	}
	return x
}

// Value returns f at the point of its domain that is nearest to x.
func (f Convex) Value(x float64) (sum float64) {
	for k := range f.Knots() + 1 {
		if slope := f[2*k]; slope > -inf && slope < inf {
			from, to := f.Segment(k)
			sum += slope * (Within(x, from, to) - Within(0, from, to))
		}
	}
	return sum
}

// Argmin returns the point nearest to zero at which f has the given slope, or else the outermost knot.
func (f Convex) Argmin(slope float64) float64 {
	for k := range f.Knots() + 1 {
		switch {
		case f[2*k] == slope:
			from, to := f.Segment(k)
			return Within(0, from, to)
		case f[2*k] > slope && len(f) > 1:
			return f[max(1, 2*k-1)]
		}
	}
	if len(f) == 1 {
		return 0
	}
	return f[len(f)-2]
}

// Minimum returns the least value of f(x) − slope·x, for the nearest slope at which there is one.
func (f Convex) Minimum(slope float64) float64 {
	slope = Within(slope, f[0], f[len(f)-1])
	x := f.Argmin(slope)
	return f.Value(x) - slope*x
}

// Subgradients returns the least and the greatest slope of f at x, which must be in the domain.
func (f Convex) Subgradients(x float64) (least, most float64) {
	for k := range f.Knots() {
		switch knot := f[2*k+1]; {
		case x < knot:
			return f[2*k], f[2*k]
		case x == knot:
			return f[2*k], f[2*k+2]
		}
	}
	return f[len(f)-1], f[len(f)-1]
}

// NearestKnot returns the number of the knot that is nearest to x. There must be one.
func (f Convex) NearestKnot(x float64) (nearest int) {
	for k := 1; k < f.Knots(); k++ {
		if math.Abs(f.Knot(k)-x) < math.Abs(f.Knot(nearest)-x) {
			nearest = k
		}
	}
	return nearest
}

// Convex returns the same function, in the memory of dst. Bounds that cross count as the lower one.
func (f *Func) Convex(dst Convex) Convex {
	dst = dst[:0]
	if f.Lower > -inf {
		dst = append(dst, -inf, f.Lower)
	}
	switch {
	case f.Lower >= f.Upper:
		return append(dst, inf)
	case f.Left == f.Right || f.Lower >= 0:
		dst = append(dst, f.Right)
	case f.Upper <= 0:
		dst = append(dst, f.Left)
	default:
		dst = append(dst, f.Left, 0, f.Right)
	}
	if f.Upper < inf {
		dst = append(dst, f.Upper, inf)
	}
	return dst
}

// Span is the place of a function in a [Table].
type Span struct{ from, length uint32 }

// Table holds many functions with no pointers. None is ever overwritten, so a Span stays valid.
type Table struct {
	Spans []Span
	data  []float64
}

// NewTable returns a table with room for so many functions of one knot.
func NewTable(functions int) Table {
	return Table{make([]Span, 0, functions), make([]float64, 0, 3*functions)}
}

// Len returns the number of functions.
func (t *Table) Len() int { return len(t.Spans) }

// At returns function i, which must not be changed.
func (t *Table) At(i int) Convex { return t.Get(t.Spans[i]) }

// Get returns the function that was stored at a place.
func (t *Table) Get(s Span) Convex { return t.data[s.from : s.from+s.length : s.from+s.length] }

// Store copies a function into the table without listing it. One that repeats the last shares its place.
func (t *Table) Store(f Convex) Span {
	if n := len(t.data) - len(f); n < 0 || !slices.Equal(t.data[n:], f) {
		if len(t.data)+len(f) > cap(t.data) {
			t.data = slices.Grow(t.data, len(t.data)+len(f))
		}
		t.data = append(t.data, f...)
	}
	return Span{uint32(len(t.data) - len(f)), uint32(len(f))}
}

// Append adds a function.
func (t *Table) Append(f Convex) { t.Spans = append(t.Spans, t.Store(f)) }

// Set replaces function i.
func (t *Table) Set(i int, f Convex) { t.Spans[i] = t.Store(f) }

// With returns a table of the given functions of this one. Adding to either leaves the other as it is.
func (t *Table) With(spans []Span) Table { return Table{spans, slices.Clip(t.data)} }
