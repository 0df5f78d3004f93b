package transform

import (
	"math/cmplx"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// realFFT is the unscaled transform of a real sequence to the first half of its spectrum, and back.
// At an even length each pair of entries makes one complex number, which halves the work.
type realFFT struct {
	team    *parallel.Team
	fft     complexFFT
	in, out split
	// turns are −i·exp(−2πi·k/n), for k up to n/4. They are nil at an odd length.
	turns    []complex128
	spectrum []complex128
}

func newRealFFT(n int, team *parallel.Team) *realFFT {
	f, size := &realFFT{team: team, spectrum: make([]complex128, n/2+1)}, n
	if n%2 == 0 {
		size, f.turns = n/2, roots(team, -1i, n/4+1, n)
	}
	f.fft, f.in, f.out = newComplexFFT(size, team), newSplit(size), newSplit(size)
	return f
}

// roots returns scale·exp(−2πi·k/n) for k below count.
func roots(team *parallel.Team, scale complex128, count, n int) []complex128 {
	list := make([]complex128, count)
	team.For(count, 20, func(from, to int) {
		for k := from; k < to; k++ {
			list[k] = scale * root(k, n)
		}
	})
	return list
}

// analyse sets the spectrum to that of x.
func (f *realFFT) analyse(x []float64) {
	if f.turns == nil {
		copy(f.in.re, x)
		clear(f.in.im)
		f.fft.transform(f.out, f.in)
		for k := range f.spectrum {
			f.spectrum[k] = f.out.at(k)
		}
		return
	}
	half, in, out, spectrum := len(x)/2, f.in, f.out, f.spectrum
	f.team.For(half, 1, func(from, to int) {
		for j := from; j < to; j++ {
			in.re[j], in.im[j] = x[2*j], x[2*j+1]
		}
	})
	f.fft.transform(out, in)
	spectrum[0], spectrum[half] = complex(out.re[0]+out.im[0], 0), complex(out.re[0]-out.im[0], 0)
	f.team.For(half/2, 3, func(from, to int) {
		for k := from + 1; k <= to; k++ {
			low, high := untangle(out.at(k), out.at(half-k), f.turns[k])
			spectrum[k], spectrum[half-k] = scaled(low, 0.5), scaled(high, 0.5)
		}
	})
}

// synthesise sets x to the sequence that has the spectrum.
func (f *realFFT) synthesise(x []float64) {
	half, in, out, spectrum := len(x)/2, f.in, f.out, f.spectrum
	if f.turns == nil {
		for k, v := range spectrum {
			in.set((len(x)-k)%len(x), cmplx.Conj(v))
			in.set(k, v)
		}
		f.fft.transform(out.swapped(), in.swapped())
		copy(x, out.re)
		return
	}
	in.re[0], in.im[0] = real(spectrum[0])+real(spectrum[half]), real(spectrum[0])-real(spectrum[half])
	f.team.For(half/2, 3, func(from, to int) {
		for k := from + 1; k <= to; k++ {
			low, high := untangle(spectrum[k], spectrum[half-k], cmplx.Conj(f.turns[k]))
			in.set(k, low)
			in.set(half-k, high)
		}
	})
	f.fft.transform(out.swapped(), in.swapped())
	f.team.For(half, 1, func(from, to int) {
		for j := from; j < to; j++ {
			x[2*j], x[2*j+1] = out.re[j], out.im[j]
		}
	})
}

// untangle links two mirrored frequencies of the pairs with those of the real sequence, either way.
func untangle(low, high, turn complex128) (complex128, complex128) {
	high = complex(real(high), -imag(high))
	even, odd := low+high, turn*(low-high)
	return even + odd, complex(real(even)-real(odd), imag(odd)-imag(even))
}

func scaled(v complex128, by float64) complex128 { return complex(by*real(v), by*imag(v)) }
