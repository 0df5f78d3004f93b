package transform

import (
	"math"
	"math/cmplx"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// fourier lists the constant, then the real and the imaginary part of each frequency in turn.
type fourier struct {
	*realFFT
	length int
}

// NewFourier returns the real Fourier transform.
func NewFourier(n int, team *parallel.Team) Plan { return &fourier{newRealFFT(n, team), n} }

func (f *fourier) Scale() float64 { return 1 / math.Sqrt(float64(f.length)) }

func (f *fourier) Forward(x []float64) {
	f.analyse(x)
	// An even length ends with a frequency that has no imaginary part.
	x[len(x)-1], x[0] = real(f.spectrum[len(x)/2]), real(f.spectrum[0])
	f.team.For((len(x)-1)/2, 1, func(from, to int) {
		for k := from + 1; k <= to; k++ {
			x[2*k-1], x[2*k] = math.Sqrt2*real(f.spectrum[k]), math.Sqrt2*imag(f.spectrum[k])
		}
	})
}

func (f *fourier) Inverse(x []float64) {
	f.spectrum[len(x)/2], f.spectrum[0] = complex(x[len(x)-1], 0), complex(x[0], 0)
	f.team.For((len(x)-1)/2, 1, func(from, to int) {
		for k := from + 1; k <= to; k++ {
			f.spectrum[k] = scaled(complex(x[2*k-1], x[2*k]), 1/math.Sqrt2)
		}
	})
	f.synthesise(x)
}

// cosine is the DCT-II, by Makhoul's reordering: a Fourier transform of the even entries followed
// by the odd ones backwards, with each frequency turned by a quarter of a sample.
type cosine struct {
	fourier
	quarters  []complex128
	reordered []float64
}

// NewCosine returns the discrete cosine transform of type II.
func NewCosine(n int, team *parallel.Team) Plan {
	return &cosine{fourier{newRealFFT(n, team), n}, roots(team, math.Sqrt2, n/2+1, 4*n), make([]float64, n)}
}

func (c *cosine) Forward(x []float64) {
	n, reordered, spectrum := len(x), c.reordered, c.spectrum
	// The last entry of an odd length has no partner.
	reordered[n/2] = x[n-1]
	c.team.For(n/2, 1, func(from, to int) {
		for j := from; j < to; j++ {
			reordered[j], reordered[n-1-j] = x[2*j], x[2*j+1]
		}
	})
	c.analyse(reordered)
	x[0] = real(spectrum[0])
	c.team.For(n/2, 2, func(from, to int) {
		for k := from + 1; k <= to; k++ {
			turned := c.quarters[k] * spectrum[k]
			x[n-k], x[k] = -imag(turned), real(turned)
		}
	})
}

func (c *cosine) Inverse(x []float64) {
	n, reordered, spectrum := len(x), c.reordered, c.spectrum
	spectrum[0] = complex(x[0], 0)
	c.team.For(n/2, 2, func(from, to int) {
		for k := from + 1; k <= to; k++ {
			spectrum[k] = cmplx.Conj(c.quarters[k]) * complex(x[k]/2, -x[n-k]/2)
		}
	})
	c.synthesise(reordered)
	x[n-1] = reordered[n/2]
	c.team.For(n/2, 1, func(from, to int) {
		for j := from; j < to; j++ {
			x[2*j], x[2*j+1] = reordered[j], reordered[n-1-j]
		}
	})
}
