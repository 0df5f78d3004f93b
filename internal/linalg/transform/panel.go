package transform

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// split is a complex vector with its real and imaginary parts apart, as vector kernels need them.
type split struct{ re, im []float64 }

func newSplit(n int) split {
	both := kernel.Aligned(kernel.Pad(n) + n)
	return split{both[:n:n], both[kernel.Pad(n):]}
}

func (s split) at(i int) complex128 { return complex(s.re[i], s.im[i]) }

func (s split) set(i int, v complex128) { s.re[i], s.im[i] = real(v), imag(v) }

// swapped exchanges the two parts. A transform of that is the inverse transform of s.
func (s split) swapped() split { return split{s.im, s.re} }

// root returns exp(−2πi·k/n). Reducing k first keeps the angle exact.
func root(k, n int) complex128 {
	sin, cos := math.Sincos(-2 * math.Pi * float64(k%n) / float64(n))
	return complex(cos, sin)
}

// panelWidth is how many columns are transformed side by side.
const panelWidth = 4 * kernel.Lanes

// panelFFT is Stockham's transform down the columns of a panel, which holds the rows of the real
// parts and then those of the imaginary parts.
type panelFFT struct {
	length int
	passes []pass
}

// pass splits transforms of some length by a radix. Each row that it writes is a combination of
// 2·radix rows, so one kernel serves every radix, with the twiddles folded into the weights.
type pass struct {
	length, radix int
	rows          []int32
	weights       []float64
}

func newPanelFFT(length int) panelFFT {
	f := panelFFT{length: length}
	for rest := length; rest > 1; {
		radix := smallestFactor(rest)
		if rest%4 == 0 {
			radix = 4
		}
		f.passes, rest = append(f.passes, newPass(rest, radix)), rest/radix
	}
	return f
}

func smallestFactor(n int) int {
	for p := 2; p*p <= n; p++ {
		if n%p == 0 {
			return p
		}
	}
	return n
}

func newPass(length, radix int) pass {
	p, groups := pass{length: length, radix: radix, weights: make([]float64, 4*radix*length)}, length/radix
	for group := range groups {
		for j := range 2 * radix {
			p.rows = append(p.rows, int32(group+j*groups))
		}
		for k := range radix {
			weights := p.weights[4*radix*(group*radix+k):]
			for j := range radix {
				w := root(k*(group+j*groups), length)
				weights[j], weights[radix+j], weights[2*radix+j], weights[3*radix+j] = real(w), -imag(w), imag(w), real(w)
			}
		}
	}
	return p
}

// transform returns the one of the two panels in which the result lies.
func (f *panelFFT) transform(panel, spare []float64) []float64 {
	for _, p := range f.passes {
		width, terms := panelWidth*f.length/p.length, 2*p.radix
		for row := range p.length {
			rows, weights := p.rows[row/p.radix*terms:][:terms], p.weights[2*terms*row:]
			kernel.Combine(spare[row*width:][:width], rows, weights, panel)
			kernel.Combine(spare[(p.length+row)*width:][:width], rows, weights[terms:], panel)
		}
		panel, spare = spare, panel
	}
	return panel
}

// load fills a panel with some columns of a matrix, from the first on.
func (f *panelFFT) load(panel []float64, matrix split, first, width int) {
	stride := len(matrix.re) / f.length
	for i := range f.length {
		copy(panel[i*panelWidth:][:width], matrix.re[i*stride+first:])
		copy(panel[(f.length+i)*panelWidth:][:width], matrix.im[i*stride+first:])
	}
}

// store is the reverse of load.
func (f *panelFFT) store(matrix split, panel []float64, first, width int) {
	stride := len(matrix.re) / f.length
	for i := range f.length {
		copy(matrix.re[i*stride+first:][:width], panel[i*panelWidth:])
		copy(matrix.im[i*stride+first:][:width], panel[(f.length+i)*panelWidth:])
	}
}
