package bp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
)

// Read returns the operator and the measurements of a table that was loaded as Unlabelled. It has the columns
// row and value, or for the Fourier transform row, real and imag. Those are entries of the unitary transform
// of a real signal, as numpy.fft.fft and fft2 give them with norm="ortho".
func (s Sensing) Read(table *datasets.Dataset) (a lp.Operator, b []float64, err error) {
	read := MeasurementsIn
	if _, columns := table.X.Dims(); columns == 3 && s.Transform == Fourier && table.Format != datasets.LIBSVM {
		s.planeWaves, read = true, s.complexIn
	}
	measured, err := read(table)
	if err != nil {
		return nil, nil, err
	}
	a, err = s.Rows(measured.Rows)
	return a, measured.Values, err
}

// complexIn turns each frequency into its real rows. One that is given with its mirror image gets their mean.
func (s Sensing) complexIn(table *datasets.Dataset) (m Measurements, err error) {
	if err := s.check(); err != nil {
		return m, err
	}
	places, counts := map[int]int{}, []float64{}
	add := func(row int, value float64) {
		if _, seen := places[row]; !seen {
			places[row], m.Rows, m.Values, counts = len(counts), append(m.Rows, row), append(m.Values, 0), append(counts, 0)
		}
		m.Values[places[row]] += value
		counts[places[row]]++
	}
	lines, _ := table.X.Dims()
	rowColumn, realColumn, imagColumn, err := complexColumns(table.FeatureNames)
	if err != nil {
		return m, err
	}
	for i := range lines {
		frequency, re, im := table.X.At(i, rowColumn), table.X.At(i, realColumn), table.X.At(i, imagColumn)
		if length := s.height() * s.Width; frequency != math.Trunc(frequency) || frequency < 0 || frequency >= float64(length) {
			return m, fmt.Errorf("measurement %d is of frequency %v; the column of rows must hold whole numbers from 0 to %d", i+1, frequency, length-1)
		}
		down, across := fold(int(frequency)/s.Width, s.height()), fold(int(frequency)%s.Width, s.Width)
		switch at := down.cosine*s.Width + across.cosine; {
		case down.sign == 0 && across.sign == 0:
			add(at, re)
		case down.sign == 0:
			add(at, math.Sqrt2*re)
			add(at+1, math.Sqrt2*across.sign*im)
		default:
			if down.sign*across.sign < 0 {
				at++
			}
			add(at, math.Sqrt2*re)
			add(at+s.Width, math.Sqrt2*down.sign*im)
		}
	}
	floats.Div(m.Values, counts)
	return m, nil
}

// complexColumns finds the columns by their names, or else takes them in their usual order.
func complexColumns(header []string) (row, re, im int, err error) {
	named := func(names ...string) int {
		return slices.IndexFunc(header, func(name string) bool { return slices.Contains(names, strings.ToLower(name)) })
	}
	if at := named("phase", "angle"); at >= 0 {
		return 0, 0, 0, fmt.Errorf("the column %s suggests polar form; give the columns row, real and imag", header[at])
	}
	if re, im = named("real", "re"), named("imag", "im", "imaginary"); re < 0 || im < 0 {
		return 0, 1, 2, nil
	}
	return 3 - re - im, re, im, nil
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
