// Package boxfit solves least squares over 0 ≤ x ≤ caps by the active-set method of Lawson and Hanson,
// with upper bounds as Stark and Parker add them.
package boxfit

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// Fitter minimises xᵀGx/2 − cᵀx for one Gram matrix G and many c. It is for one goroutine.
type Fitter struct {
	gram, caps                []float64
	slope, move, lower, scale []float64
	// inward is the scale of a variable at a bound, with the sign of its way into the box. It is zero for a free one.
	inward []float64
	// barred lists those that depend on the free ones.
	free, barred []int
}

// New returns a fitter for the row-major Gram matrix. Caps may be infinite.
func New(gram, caps []float64) *Fitter {
	k := len(caps)
	f := &Fitter{gram: gram, caps: caps, slope: make([]float64, k), move: make([]float64, k), lower: make([]float64, k*k), scale: make([]float64, k), inward: make([]float64, k)}
	for i := range k {
		f.scale[i] = 1 / math.Sqrt(max(gram[i*k+i], 1e-300))
	}
	return f
}

// Solve sets x to the minimiser.
func (f *Fitter) Solve(x, c []float64) {
	clear(x)
	copy(f.inward, f.scale)
	copy(f.slope, c)
	f.free, f.barred = f.free[:0], f.barred[:0]
	negligible := 0.0
	for i, v := range c {
		negligible = max(negligible, 1e-13*math.Abs(v)*f.scale[i])
	}
	for range 5*len(x) + 10 {
		enter, steepest, inward := -1, negligible, f.inward[:len(f.slope)]
		for i, slope := range f.slope {
			if slope *= inward[i]; slope > steepest {
				enter, steepest = i, slope
			}
		}
		if enter < 0 {
			return
		}
		if f.free, inward[enter] = append(f.free, enter), 0; !f.factorFrom(len(f.free) - 1) {
			f.free, f.barred = f.free[:len(f.free)-1], append(f.barred, enter)
			continue
		}
		for f.advance(x) {
			for _, i := range f.barred {
				f.bind(i, x[i])
			}
			f.barred = f.barred[:0]
		}
	}
}

// bind notes that a variable rests at a bound.
func (f *Fitter) bind(i int, bound float64) {
	if f.inward[i] = f.scale[i]; bound > 0 {
		f.inward[i] = -f.scale[i]
	}
}

// factorFrom renews the rows of the free variables' Cholesky factor from first on. It is false if
// one of them depends on the others.
func (f *Fitter) factorFrom(first int) bool {
	k := len(f.caps)
	for p := first; p < len(f.free); p++ {
		row, gram := f.lower[p*k:][:p+1], f.gram[f.free[p]*k:]
		for q := range p {
			row[q] = (gram[f.free[q]] - kernel.Dot(row[:q], f.lower[q*k:])) / f.lower[q*k+q]
		}
		pivot := gram[f.free[p]] - kernel.Dot(row[:p], row)
		if !(pivot > 1e-13*gram[f.free[p]]) {
			return false
		}
		row[p] = math.Sqrt(pivot)
	}
	return true
}

// advance moves the free variables towards their minimiser, and reports whether a bound stopped one.
func (f *Fitter) advance(x []float64) bool {
	k, move := len(x), f.move[:len(f.free)]
	for p, i := range f.free {
		move[p] = (f.slope[i] - kernel.Dot(move[:p], f.lower[p*k:])) / f.lower[p*k+p]
	}
	length, stopped, bound := 1.0, -1, 0.0
	for p := len(move) - 1; p >= 0; p-- {
		move[p] /= f.lower[p*k+p]
		kernel.Axpy(move[:p], -move[p], f.lower[p*k:])
		i := f.free[p]
		if to := x[i] + length*move[p]; to <= 0 || to >= f.caps[i] {
			stopped, bound = p, min(max(to, 0), f.caps[i])
			length = min(length, math.Abs(bound-x[i])/max(math.Abs(move[p]), 1e-300))
		}
	}
	for p, i := range f.free {
		x[i] = min(max(x[i]+length*move[p], 0), f.caps[i])
		kernel.Axpy(f.slope, -length*move[p], f.gram[i*k:])
	}
	if stopped < 0 {
		return false
	}
	x[f.free[stopped]] = bound
	f.bind(f.free[stopped], bound)
	f.free = slices.Delete(f.free, stopped, stopped+1)
	return f.factorFrom(stopped)
}
