package transform

import (
	"math/bits"
	"math/cmplx"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// complexFFT is the unscaled Fourier transform of one length.
type complexFFT interface {
	transform(dst, src split)
}

// largestFactor is the prime factor up to which a pass, whose time grows with it, beats Bluestein's method.
const largestFactor = 100

func newComplexFFT(n int, team *parallel.Team) complexFFT {
	for rest := n; rest > 1; rest /= smallestFactor(rest) {
		if smallestFactor(rest) > largestFactor {
			return newBluestein(n, team)
		}
	}
	rows := 1
	for divisor := 2; divisor*divisor <= n; divisor++ {
		if n%divisor == 0 {
			rows = divisor
		}
	}
	return newFourStep(rows, n/rows, team)
}

// fourStep sees a sequence as a matrix. It transforms the columns, turns each entry, transposes, and
// transforms the columns again, a panel at a time, so the whole passes through the cache only twice.
type fourStep struct {
	team          *parallel.Team
	first, second panelFFT
	turns         []complex128
	// panels holds two for each thread.
	panels [][2][]float64
}

func newFourStep(rows, cols int, team *parallel.Team) *fourStep {
	f := &fourStep{
		team: team, first: newPanelFFT(rows), second: newPanelFFT(cols),
		turns: make([]complex128, rows*cols), panels: make([][2][]float64, team.Size()),
	}
	team.For(cols, 20*rows, func(from, to int) {
		for at := from * rows; at < to*rows; at++ {
			f.turns[at] = root(at/rows*(at%rows), rows*cols)
		}
	})
	for part := range f.panels {
		f.panels[part] = [2][]float64{kernel.Aligned(2 * panelWidth * cols), kernel.Aligned(2 * panelWidth * cols)}
	}
	return f
}

func (f *fourStep) transform(dst, src split) {
	rows := f.first.length
	f.eachPanel(&f.first, src, func(panel []float64, first, width int) {
		// A few rows at a time stay in the cache while their columns are read.
		for top := 0; top < rows; top += 64 {
			for c := range width {
				at, n := (first+c)*rows+top, min(64, rows-top)
				turn(dst.re[at:], dst.im[at:], f.turns[at:][:n], panel[top*panelWidth+c:], panel[(rows+top)*panelWidth+c:])
			}
		}
	})
	f.eachPanel(&f.second, dst, func(panel []float64, first, width int) { f.second.store(dst, panel, first, width) })
}

// turn sets a row to the turns times a column of a panel.
func turn(re, im []float64, turns []complex128, columnRe, columnIm []float64) {
	re, im = re[:len(turns)], im[:len(turns)]
	for i, t := range turns {
		v := t * complex(columnRe[i*panelWidth], columnIm[i*panelWidth])
		re[i], im[i] = real(v), imag(v)
	}
}

// eachPanel transforms the columns of a matrix, and hands them to use.
func (f *fourStep) eachPanel(fft *panelFFT, matrix split, use func(panel []float64, first, width int)) {
	cols := len(matrix.re) / fft.length
	f.team.Split((cols+panelWidth-1)/panelWidth, f.team.Parts(2*len(matrix.re)), func(part, from, to int) {
		panels := f.panels[part]
		for first := from * panelWidth; first < to*panelWidth; first += panelWidth {
			width := min(panelWidth, cols-first)
			// Spare columns would otherwise grow with each transform, until they overflow.
			if width < panelWidth {
				clear(panels[0])
			}
			fft.load(panels[0], matrix, first, width)
			use(fft.transform(panels[0], panels[1]), first, width)
		}
	})
}

// bluestein writes a transform of any length as a convolution with a chirp, at a length with small factors.
type bluestein struct {
	team                   *parallel.Team
	fft                    complexFFT
	chirp                  []complex128
	filter, work, spectrum split
}

func newBluestein(n int, team *parallel.Team) *bluestein {
	unit := 1 << (bits.Len(uint(2*n)) - 4)
	size := (2*n + unit - 1) / unit * unit
	b := &bluestein{team, newComplexFFT(size, team), make([]complex128, n), newSplit(size), newSplit(size), newSplit(size)}
	for k := range n {
		b.chirp[k] = root(k*k, 2*n)
		b.work.set(k, cmplx.Conj(b.chirp[k])/complex(float64(size), 0))
		b.work.set((size-k)%size, b.work.at(k))
	}
	b.fft.transform(b.filter, b.work)
	return b
}

func (b *bluestein) transform(dst, src split) {
	clear(b.work.re[len(b.chirp):])
	clear(b.work.im[len(b.chirp):])
	b.timesChirp(b.work, src)
	b.fft.transform(b.spectrum, b.work)
	b.team.For(len(b.filter.re), 1, func(from, to int) {
		for k := from; k < to; k++ {
			b.spectrum.set(k, b.spectrum.at(k)*b.filter.at(k))
		}
	})
	b.fft.transform(b.work.swapped(), b.spectrum.swapped())
	b.timesChirp(dst, b.work)
}

func (b *bluestein) timesChirp(dst, src split) {
	b.team.For(len(b.chirp), 1, func(from, to int) {
		for k := from; k < to; k++ {
			dst.set(k, b.chirp[k]*src.at(k))
		}
	})
}
