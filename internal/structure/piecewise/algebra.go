package piecewise

import (
	"math"
	"slices"
)

// The operations here leave their result in the memory of dst, which must not overlap their arguments.
// Each result is right up to a constant.

// Rounding is the relative difference up to which two numbers count as one that was rounded twice. It allows
// for some hundred roundings, as of a model whose rows were scaled and then printed.
const Rounding = 2e-14

// Same reports whether two numbers differ by rounding at most.
func Same(a, b float64) bool {
	return a == b || math.Abs(a-b) <= Rounding*math.Abs(a) && math.Abs(a) < inf
}

// Cancel returns a + b, or zero if that is only rounding.
func Cancel(a, b float64) float64 {
	if Same(a, -b) {
		return 0
	}
	return a + b
}

// Conjugate returns the function q ↦ max over x of q·x − f(x), whose knots are the slopes of f and the reverse.
func (f Convex) Conjugate(dst Convex) Convex {
	dst = dst[:0]
	open := f[len(f)-1] < inf
	if f[0] == -inf {
		f = f[1:]
	} else {
		dst = append(dst, -inf)
	}
	if dst = append(dst, f...); open {
		return append(dst, inf)
	}
	return dst[:len(dst)-1]
}

// Compose returns x ↦ f(scale·x + shift). The scale is not zero.
func (f Convex) Compose(dst Convex, scale, shift float64) Convex {
	dst = append(dst[:0], f[0]*scale)
	for at := 1; at < len(f); at += 2 {
		dst = append(dst, Cancel(f[at], -shift)/scale, f[at+1]*scale)
	}
	if scale < 0 {
		slices.Reverse(dst)
	}
	return dst.tidy()
}

// Tilt returns x ↦ factor·f(x) + slope·x. The factor is positive.
func (f Convex) Tilt(dst Convex, factor, slope float64) Convex {
	dst = append(dst[:0], f...)
	for at := 0; at < len(dst); at += 2 {
		dst[at] = Cancel(factor*dst[at], slope)
	}
	return dst.tidy()
}

// tidy removes the segments of no length and the knots with no bend that rounding can leave.
func (f Convex) tidy() Convex {
	n := 1
	for at := 1; at < len(f); at += 2 {
		switch knot, slope := f[at], f[at+1]; {
		case slope == f[n-1]:
		case n > 1 && knot == f[n-2]:
			f[n-1] = slope
		default:
			f[n], f[n+1] = knot, slope
			n += 2
		}
	}
	return f[:n]
}

// Sum returns f + g, or nil if their domains do not meet.
func Sum(dst, f, g Convex) Convex {
	lower, upper := f.Domain()
	otherLower, otherUpper := g.Domain()
	lower, upper = Within(lower, otherLower, inf), Within(upper, -inf, otherUpper)
	switch {
	case Same(lower, upper):
		return append(dst[:0], -inf, lower, inf)
	case lower > upper:
		return nil
	}
	if dst = dst[:0]; lower > -inf {
		dst = append(dst, -inf, lower)
	}
	for at := lower; ; {
		for len(f) > 1 && f[1] <= at {
			f = f[2:]
		}
		for len(g) > 1 && g[1] <= at {
			g = g[2:]
		}
		dst, at = append(dst, Cancel(f[0], g[0])), inf
		if len(f) > 1 {
			at = f[1]
		}
		if len(g) > 1 && g[1] < at {
			at = g[1]
		}
		switch {
		case at == inf:
			return dst.tidy()
		case at >= upper:
			return append(dst, upper, inf).tidy()
		}
		dst = append(dst, at)
	}
}

// Room is the length of a buffer that holds most functions, so that the operations need no memory from the heap.
const Room = 24

// Convolve returns t ↦ min over y of f(t − ratio·y) + g(y), or nil if there is no minimum.
func Convolve(dst, f, g Convex, ratio float64) Convex {
	var a, b, c [Room]float64
	scaled := g.Conjugate(a[:]).Compose(b[:], ratio, 0)
	sum := Sum(c[:], f.Conjugate(a[:]), scaled)
	if sum == nil {
		return nil
	}
	return sum.Conjugate(dst)
}

// Split returns the x and y with x + ratio·y = total that minimise f(x) + g(y). Each is exactly on its
// knot if it is on one. If the total is out of reach, x takes the excess.
func Split(f, g Convex, ratio, total float64) (x, y float64) {
	var a, b [Room]float64
	rest := f.Compose(a[:], -ratio, total)
	if sum := Sum(b[:], g, rest); sum != nil {
		y = g.Clamp(sum.Argmin(0))
	} else {
		y = g.Clamp(rest.Clamp(g.Clamp(0)))
	}
	if x = total - ratio*y; !f.Linear() {
		if knot := f.Knot(f.NearestKnot(x)); math.Abs(x-knot) <= Rounding*math.Abs(total) {
			x = knot
		}
	}
	return x, y
}
