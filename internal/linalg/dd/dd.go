// Package dd is double-double arithmetic: a number is the unevaluated sum of two float64, and has
// about 32 digits (Dekker 1971; Hida, Li and Bailey 2001). It serves the proofs that float64 cannot
// give, as when a penalty of 1 stands beside timestamps of 1e12. An operation costs some ten plain ones.
package dd

import "math"

const (
	// Roundoff is the relative error of one float64 operation.
	Roundoff = 0x1p-53
	// Noise bounds the error of a sum in this arithmetic, relative to its terms. It is Roundoff²,
	// with room for a thousand terms that all err one way.
	Noise = 1e-29
)

// SumRounding returns the error of a float64 sum of n terms, relative to their magnitudes. The root is
// the bound for errors that do not conspire; the worst case would be n.
func SumRounding(n int) float64 { return Roundoff * (2 + math.Sqrt(float64(n))) }

// Float is Hi + Lo, where Hi is the nearest float64.
type Float struct{ Hi, Lo float64 }

// From returns v as it is.
func From(v float64) Float { return Float{Hi: v} }

// Sum returns a + b exactly.
func Sum(a, b float64) Float {
	s := a + b
	rest := s - a
	return Float{s, (a - (s - rest)) + (b - rest)}
}

// Product returns a·b exactly. The conversion keeps a compiler from fusing the product into what follows.
func Product(a, b float64) Float {
	p := float64(a * b)
	return Float{p, math.FMA(a, b, -p)}
}

func normalised(hi, lo float64) Float {
	s := hi + lo
	return Float{s, lo - (s - hi)}
}

// Add returns a + b, with an error relative to the larger of the two.
func (a Float) Add(b Float) Float {
	s := Sum(a.Hi, b.Hi)
	return normalised(s.Hi, s.Lo+(a.Lo+b.Lo))
}

// Neg returns −a.
func (a Float) Neg() Float { return Float{-a.Hi, -a.Lo} }

// Sub returns a − b.
func (a Float) Sub(b Float) Float { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Float) Mul(b Float) Float {
	p := Product(a.Hi, b.Hi)
	return normalised(p.Hi, p.Lo+(a.Hi*b.Lo+a.Lo*b.Hi))
}

// Scale returns a·b.
func (a Float) Scale(b float64) Float { return a.Mul(From(b)) }

// AddMul returns a + b·c.
func (a Float) AddMul(b, c Float) Float {
	p := Product(b.Hi, c.Hi)
	s := Sum(a.Hi, p.Hi)
	return normalised(s.Hi, s.Lo+(a.Lo+p.Lo)+(b.Hi*c.Lo+b.Lo*c.Hi))
}

// Div returns a / b.
func (a Float) Div(b Float) Float {
	q := a.Hi / b.Hi
	return normalised(q, a.AddMul(b, From(-q)).Hi/b.Hi)
}

// Abs returns the magnitude, as a float64.
func (a Float) Abs() float64 { return math.Abs(a.Hi) }

// Less reports whether a < b. Either may be infinite.
func (a Float) Less(b Float) bool { return a.Hi < b.Hi || a.Hi == b.Hi && a.Lo < b.Lo }
