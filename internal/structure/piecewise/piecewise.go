// Package piecewise holds the convex piecewise linear functions that make up both the primal and
// the dual of a linear program. In the saddle form
//
//	min over x, max over y of  Σ fⱼ(xⱼ) − yᵀAx − Σ hᵢ(yᵢ),
//
// each fⱼ is a variable's cost on its bounds, and each hᵢ is minus a row's term in the dual
// objective. Exchanging the f's with the h's and A with −Aᵀ gives the dual program.
package piecewise

import (
	"math"

	"github.com/sparselp/sparselp/lp"
)

// Func is a convex function on [Lower, Upper], with the finite slope Left below zero and Right above.
type Func struct{ Left, Right, Lower, Upper float64 }

// Column returns the function of variable j.
func Column(p *lp.Problem, j int) Func {
	cost, l1 := p.Costs(j)
	lower, upper := p.Bounds(j)
	return Func{cost - l1, cost + l1, lower, upper}
}

// Row returns the function of the dual of a row with the given bounds.
func Row(lower, upper float64) Func {
	f := Func{Left: -upper, Right: -lower, Lower: math.Inf(-1), Upper: math.Inf(1)}
	if math.IsInf(lower, 0) {
		f.Right, f.Upper = f.Left, 0
	}
	if math.IsInf(upper, 0) {
		f.Left, f.Lower = f.Right, 0
	}
	if f.Lower == f.Upper {
		f.Left, f.Right = 0, 0
	}
	return f
}

// Clamp returns the nearest point of the interval.
func (f *Func) Clamp(x float64) float64 {
	if x < f.Lower {
		return f.Lower
	}
	if x > f.Upper {
		return f.Upper
	}
	return x
}

// Value returns f(x) for x in the interval.
func (f *Func) Value(x float64) float64 {
	if x < 0 {
		return f.Left * x
	}
	return f.Right * x
}

// Prox returns the x that minimises f(x) + (x − v)²/(2t).
func (f *Func) Prox(v, t float64) float64 {
	if x := v - t*f.Right; x > 0 {
		return f.Clamp(x)
	}
	if x := v - t*f.Left; x < 0 {
		return f.Clamp(x)
	}
	return f.Clamp(0)
}

// Smooth reports whether f is linear around x.
func (f *Func) Smooth(x float64) bool {
	return x > f.Lower && x < f.Upper && (x != 0 || f.Left == f.Right)
}

// Piece returns the interval around a smooth x on which f is linear, and the slope there.
func (f *Func) Piece(x float64) (lower, upper, slope float64) {
	switch {
	case f.Left == f.Right:
		return f.Lower, f.Upper, f.Left
	case x > 0:
		return max(f.Lower, 0), f.Upper, f.Right
	default:
		return f.Lower, min(f.Upper, 0), f.Left
	}
}

// Minimum returns the least value of f(x) − g·x, which is minus the conjugate at g. If that is
// unbounded, it returns the value at the nearest g where it is not, and the distance to that g as
// excess: the dual infeasibility.
func (f *Func) Minimum(g float64) (value, excess float64) {
	x := f.Clamp(0)
	switch {
	case g > f.Right && math.IsInf(f.Upper, 0):
		g, excess = f.Right, g-f.Right
	case g < f.Left && math.IsInf(f.Lower, 0):
		g, excess = f.Left, f.Left-g
	case g > f.Right:
		x = f.Upper
	case g < f.Left:
		x = f.Lower
	}
	return f.Value(x) - g*x, excess
}
