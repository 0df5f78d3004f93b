// Package transform holds real orthonormal transforms that take O(N log N) time at any length.
package transform

import (
	"math"
	"math/cmplx"

	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/internal/parallel"
)

// Plan applies one transform in place. It has scratch memory, so it serves one goroutine.
type Plan interface {
	Forward(x []float64)
	Inverse(x []float64)
	// Scale returns the factor that makes both orthonormal. It is left to the caller, who
	// usually needs it on a few entries only.
	Scale() float64
}

// Hadamard is the Walsh–Hadamard transform in natural order. Its length is a power of two.
type Hadamard struct {
	Length int
	Team   *parallel.Team
}

// sharedLength is where the transform outgrows one core's cache, and gains from more.
const sharedLength = 1 << 17

// Forward implements Plan.
func (h Hadamard) Forward(x []float64) {
	if len(x) < sharedLength || h.Team.Size() == 1 {
		kernel.Hadamard(x)
		return
	}
	part := len(x) / 8
	h.Team.Run(8, func(job, _ int) { kernel.Hadamard(x[job*part:][:part]) })
	h.Team.Run(8, func(job, _ int) { kernel.Butterflies(x[job*part/8:], part, part/8, 8) })
}

// Inverse implements Plan.
func (h Hadamard) Inverse(x []float64) { h.Forward(x) }

// Scale implements Plan.
func (h Hadamard) Scale() float64 { return 1 / math.Sqrt(float64(h.Length)) }

// fourier lists the constant, then the real and the imaginary part of each frequency in turn.
type fourier struct {
	fft      realFFT
	spectrum []complex128
	length   int
}

// NewFourier returns the real Fourier transform.
func NewFourier(n int) Plan { return &fourier{newRealFFT(n), make([]complex128, n/2+1), n} }

func (f *fourier) Scale() float64 { return 1 / math.Sqrt(float64(f.length)) }

func (f *fourier) Forward(x []float64) {
	f.fft.Coefficients(f.spectrum, x)
	x[0] = real(f.spectrum[0])
	for k := 1; 2*k <= len(x); k++ {
		if c := f.spectrum[k]; 2*k < len(x) {
			x[2*k-1], x[2*k] = math.Sqrt2*real(c), math.Sqrt2*imag(c)
		} else {
			x[2*k-1] = real(c)
		}
	}
}

func (f *fourier) Inverse(x []float64) {
	f.spectrum[0] = complex(x[0], 0)
	for k := 1; 2*k <= len(x); k++ {
		if f.spectrum[k] = complex(x[2*k-1], 0); 2*k < len(x) {
			f.spectrum[k] = complex(x[2*k-1]/math.Sqrt2, x[2*k]/math.Sqrt2)
		}
	}
	f.fft.Sequence(x, f.spectrum)
}

// cosine is the DCT-II, by Makhoul's reordering: a Fourier transform of the even entries followed
// by the odd ones backwards, with each frequency turned by a quarter of a sample.
type cosine struct {
	fourier
	turns     []complex128
	reordered []float64
}

// NewCosine returns the discrete cosine transform of type II.
func NewCosine(n int) Plan {
	c := &cosine{fourier{newRealFFT(n), make([]complex128, n/2+1), n}, make([]complex128, n/2+1), make([]float64, n)}
	for k := range c.turns {
		c.turns[k] = cmplx.Rect(math.Sqrt2, -math.Pi*float64(k)/float64(2*n))
	}
	return c
}

func (c *cosine) place(i int) int {
	if i%2 == 0 {
		return i / 2
	}
	return c.length - 1 - i/2
}

func (c *cosine) Forward(x []float64) {
	for i, v := range x {
		c.reordered[c.place(i)] = v
	}
	c.fft.Coefficients(c.spectrum, c.reordered)
	x[0] = real(c.spectrum[0])
	for k := 1; 2*k <= len(x); k++ {
		turned := c.turns[k] * c.spectrum[k]
		x[len(x)-k], x[k] = -imag(turned), real(turned)
	}
}

func (c *cosine) Inverse(x []float64) {
	c.spectrum[0] = complex(x[0], 0)
	for k := 1; 2*k <= len(x); k++ {
		c.spectrum[k] = cmplx.Conj(c.turns[k]) * complex(x[k]/2, -x[len(x)-k]/2)
	}
	c.fft.Sequence(c.reordered, c.spectrum)
	for i := range x {
		x[i] = c.reordered[c.place(i)]
	}
}

// Synthesis turns the cosine coefficients of a square picture into its pixels, both row by row.
type Synthesis struct {
	line   Plan
	column []float64
}

// NewSynthesis returns the inverse two-dimensional cosine transform of a picture with the given side.
func NewSynthesis(side int) Plan { return &Synthesis{NewCosine(side), make([]float64, side)} }

// Forward implements Plan.
func (s *Synthesis) Forward(x []float64) { s.bothWays(x, s.line.Inverse) }

// Inverse implements Plan.
func (s *Synthesis) Inverse(x []float64) { s.bothWays(x, s.line.Forward) }

// Scale implements Plan.
func (s *Synthesis) Scale() float64 { return 1 / float64(len(s.column)) }

func (s *Synthesis) bothWays(x []float64, apply func([]float64)) {
	side := len(s.column)
	for i := range side {
		apply(x[i*side:][:side])
	}
	for j := range side {
		for i := range side {
			s.column[i] = x[i*side+j]
		}
		apply(s.column)
		for i, v := range s.column {
			x[i*side+j] = v
		}
	}
}
