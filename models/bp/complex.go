package bp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
)

// Read returns the operator and the measurements of a table that was loaded as Unlabelled. It has the columns
// row and value, or for the Fourier transform row, real and imag. Those are entries of the unitary transform
// of a real signal, as numpy.fft.fft and fft2 give them with norm="ortho". If mirror images disagree, the table gets a warning.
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
	folding := newFolding(s)
	lines, _ := table.X.Dims()
	rowColumn, realColumn, imagColumn, err := complexColumns(table.FeatureNames)
	if err != nil {
		return m, err
	}
	for i := range lines {
		frequency, length := table.X.At(i, rowColumn), float64(s.height()*s.Width)
		if s.height() == 1 && frequency < 0 && frequency == math.Trunc(frequency) && 2*frequency >= -length {
			frequency += length
		}
		if frequency != math.Trunc(frequency) || frequency < 0 || frequency >= length {
			return m, fmt.Errorf("measurement %d is of frequency %v; the column of rows must hold whole numbers from 0 to %.0f, or for a sequence those of fftfreq(n, 1/n)", i+1, frequency, length-1)
		}
		folding.add(int(frequency), complex(table.X.At(i, realColumn), table.X.At(i, imagColumn)))
	}
	if apart := folding.asymmetry(0); apart > 0 {
		table.Input.Warnings = append(table.Input.Warnings, fmt.Sprintf("%v, and here they differ by %.2g of their size, so their means were taken; a complex signal needs the transform fft", ErrNotReal, apart))
	}
	return folding.means(), nil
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
