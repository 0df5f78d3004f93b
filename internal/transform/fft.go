package transform

import (
	"math"
	"math/bits"
	"math/cmplx"

	dsp "gonum.org/v1/gonum/dsp/fourier"
)

// realFFT is the unscaled transform of a real sequence to the first half of its spectrum, and back.
type realFFT interface {
	Coefficients(dst []complex128, x []float64) []complex128
	Sequence(dst []float64, spectrum []complex128) []float64
}

// largestFactor is the prime factor up to which gonum's transform, whose time grows with it, beats Bluestein's.
const largestFactor = 100

func newRealFFT(n int) realFFT {
	rest := n
	for p := 2; p <= largestFactor; p++ {
		for rest%p == 0 {
			rest /= p
		}
	}
	if rest == 1 && n > 1 {
		return dsp.NewFFT(n)
	}
	return newBluestein(n)
}

// bluestein writes a transform of any length as a convolution with a chirp, at a power of two.
type bluestein struct {
	fft                 *dsp.CmplxFFT
	chirp, filter, work []complex128
}

func newBluestein(n int) *bluestein {
	size := 1 << bits.Len(uint(2*n-1))
	b := &bluestein{dsp.NewCmplxFFT(size), make([]complex128, n), make([]complex128, size), make([]complex128, size)}
	for k := range n {
		// Reducing k² first keeps the angle exact.
		b.chirp[k] = cmplx.Rect(1, -math.Pi*float64(k*k%(2*n))/float64(n))
		b.filter[k] = cmplx.Conj(b.chirp[k]) / complex(float64(size), 0)
		b.filter[(size-k)%size] = b.filter[k]
	}
	b.fft.Coefficients(b.filter, b.filter)
	return b
}

// transform leaves the spectrum of the sequence at the start of work.
func (b *bluestein) transform(sequence func(k int) complex128) {
	clear(b.work)
	for k, c := range b.chirp {
		b.work[k] = c * sequence(k)
	}
	b.fft.Coefficients(b.work, b.work)
	for k, f := range b.filter {
		b.work[k] *= f
	}
	b.fft.Sequence(b.work, b.work)
	for k, c := range b.chirp {
		b.work[k] *= c
	}
}

func (b *bluestein) Coefficients(dst []complex128, x []float64) []complex128 {
	b.transform(func(k int) complex128 { return complex(x[k], 0) })
	copy(dst, b.work)
	return dst
}

func (b *bluestein) Sequence(dst []float64, spectrum []complex128) []float64 {
	b.transform(func(k int) complex128 {
		if k < len(spectrum) {
			return cmplx.Conj(spectrum[k])
		}
		return spectrum[len(dst)-k]
	})
	for k := range dst {
		dst[k] = real(b.work[k])
	}
	return dst
}
