package bp

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/lp"
)

// ErrNotReal is wrapped by the error about a spectrum that no real signal has.
var ErrNotReal = errors.New("a real signal has the conjugate of each frequency at its mirror image")

// Spectrum returns the operator and the measurements of a whole spectrum, row by row, as numpy.fft.fftn gives it with
// norm="ortho". NaN marks what was not measured. Unless the signal is Complex, a frequency and its mirror image must agree, to
// rounding or to the given size of the noise, and count as their mean.
func (s Sensing) Spectrum(values []complex128, noise float64) (a lp.Operator, b []float64, err error) {
	s.Transform = FFT
	if err := s.check(); err != nil {
		return nil, nil, err
	}
	if len(values) != s.height()*s.Width {
		return nil, nil, fmt.Errorf("the spectrum has %d entries, and the signal %d; give one for each frequency, with NaN where it was not measured", len(values), s.height()*s.Width)
	}
	var m Measurements
	folding := newFolding(s)
	for frequency, v := range values {
		switch {
		case cmplx.IsInf(v):
			return nil, nil, fmt.Errorf("entry %d of the spectrum is infinite; give NaN where nothing was measured", frequency+1)
		case cmplx.IsNaN(v):
		case s.Complex:
			m.Rows, m.Values = append(m.Rows, frequency, len(values)+frequency), append(m.Values, real(v), imag(v))
		default:
			folding.add(frequency, v)
		}
	}
	if !s.Complex {
		if m = folding.means(); folding.asymmetry(noise) > 0 {
			return nil, nil, fmt.Errorf("%w, and here they differ by %.2g of their size", ErrNotReal, folding.asymmetry(noise))
		}
	}
	if len(m.Rows) == 0 {
		return nil, nil, errors.New("no frequency was measured; check the mask, which is zero where nothing was")
	}
	a, err = s.Rows(m.Rows)
	return a, m.Values, err
}

// folding turns the frequencies of a real signal into real rows.
type folding struct {
	sensing Sensing
	sums    Measurements
	counts  []float64
	places  map[int]int
	// repeats is how many values had to agree with an earlier one, and differences and sizes their sums of squares.
	repeats, differences, sizes float64
}

func newFolding(s Sensing) *folding { return &folding{sensing: s, places: map[int]int{}} }

func (f *folding) add(frequency int, v complex128) {
	width := f.sensing.Width
	down, across := fold(frequency/width, f.sensing.height()), fold(frequency%width, width)
	switch at := down.cosine*width + across.cosine; {
	case down.sign == 0 && across.sign == 0:
		f.addRow(at, real(v))
		f.compare(v, cmplx.Conj(v))
	case down.sign == 0:
		f.addRow(at, math.Sqrt2*real(v))
		f.addRow(at+1, math.Sqrt2*across.sign*imag(v))
	default:
		if down.sign*across.sign < 0 {
			at++
		}
		f.addRow(at, math.Sqrt2*real(v))
		f.addRow(at+width, math.Sqrt2*down.sign*imag(v))
	}
}

func (f *folding) addRow(row int, value float64) {
	at, seen := f.places[row]
	if !seen {
		f.places[row], f.sums.Rows, f.sums.Values, f.counts = len(f.counts), append(f.sums.Rows, row), append(f.sums.Values, value), append(f.counts, 1)
		return
	}
	f.compare(complex(value, 0), complex(f.sums.Values[at]/f.counts[at], 0))
	f.sums.Values[at] += value
	f.counts[at]++
}

func (f *folding) compare(a, b complex128) {
	f.repeats, f.differences, f.sizes = f.repeats+1, f.differences+math.Pow(cmplx.Abs(a-b), 2), f.sizes+math.Pow(cmplx.Abs(a), 2)+math.Pow(cmplx.Abs(b), 2)
}

func (f *folding) means() Measurements {
	return Measurements{f.sums.Rows, floats.DivTo(make([]float64, len(f.counts)), f.sums.Values, f.counts)}
}

// asymmetry returns the relative difference of mirror images, or zero if it is no more than five printed digits or the noise explain.
func (f *folding) asymmetry(noise float64) float64 {
	const rounding, deviations = 1e-4, 4
	apart := math.Sqrt(f.differences)
	if apart <= rounding*max(math.Sqrt(f.sizes), rounding*floats.Norm(f.sums.Values, 2))+deviations*noise*math.Sqrt(f.repeats) {
		return 0
	}
	return apart / math.Sqrt(f.sizes/2)
}

// folded is a frequency's cosine row, and the sign of its sine in the next row. That is zero if it has none.
type folded struct {
	cosine int
	sign   float64
}

func fold(frequency, length int) folded {
	switch {
	case frequency == 0 || 2*frequency == length:
		return folded{cosine: max(0, 2*frequency-1)}
	case 2*frequency < length:
		return folded{2*frequency - 1, 1}
	}
	return folded{2*(length-frequency) - 1, -1}
}
