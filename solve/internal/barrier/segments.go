package barrier

import (
	"math"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// segment is a linear piece of an argument's function, in the solver's units.
type segment struct {
	argument int32
	// way is 1 to the right of the base, and −1 to its left.
	way   float32
	slope float64
}

// layout is the functions of a form as segments. The pairs are those of the open segments, of the closed ones, and then
// of the far ends of the closed ones.
type layout struct {
	// open segments have no far end. Both lists ascend by argument.
	open, closed []segment
	length       []float64
	base         []float64
	// free lists the arguments that have no knot, with their slopes.
	free []segment
}

func newLayout(f *form.Form, units form.Units) layout {
	l := layout{base: make([]float64, f.Funcs.Len())}
	open := 0
	for o := range l.base {
		if g := f.Funcs.At(o); !g.Linear() {
			lower, upper := g.Domain()
			open += count(math.IsInf(lower, 0)) + count(math.IsInf(upper, 0))
		}
	}
	l.open = make([]segment, 0, open)
	for o, unit := range units.Value {
		l.add(o, f.Funcs.At(o), 1/unit, unit/units.Objective)
	}
	return l
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}

func (l *layout) add(o int, g piecewise.Convex, valueScale, slopeScale float64) {
	if g.Linear() {
		l.free = append(l.free, segment{int32(o), 1, g.Slope(0) * slopeScale})
		return
	}
	base := g.NearestKnot(0)
	l.base[o] = g.Knot(base) * valueScale
	for k := range g.Knots() + 1 {
		s := segment{int32(o), float32(2*count(k > base) - 1), g.Slope(k) * slopeScale}
		switch from, to := g.Segment(k); {
		case math.IsInf(s.slope, 0):
		case math.IsInf(to-from, 0):
			l.open = append(l.open, s)
		default:
			l.closed, l.length = append(l.closed, s), append(l.length, (to-from)*valueScale)
		}
	}
}

func (l *layout) pairs() int { return len(l.open) + 2*len(l.closed) }

// segments returns the number of segments, whose parts are the first slacks.
func (l *layout) segments() int { return len(l.open) + len(l.closed) }

// segment returns the one that a pair belongs to.
func (l *layout) segment(pair int) segment {
	if pair < len(l.open) {
		return l.open[pair]
	}
	return l.closed[(pair-len(l.open))%len(l.closed)]
}

// span is a range of something.
type span struct{ from, to int }

// share is the arguments of one thread, with their segments.
type share struct{ arguments, open, closed, free span }

// shares cuts the arguments into so many ranges.
func (l *layout) shares(parts int) []share {
	shares := make([]share, parts)
	var last share
	after := func(segments []segment, from, argument int) span {
		to := from
		for to < len(segments) && int(segments[to].argument) < argument {
			to++
		}
		return span{from, to}
	}
	for part := range shares {
		to := int(int64(len(l.base)) * int64(part+1) / int64(parts))
		last = share{span{last.arguments.to, to}, after(l.open, last.open.to, to), after(l.closed, last.closed.to, to), after(l.free, last.free.to, to)}
		shares[part] = last
	}
	return shares
}
