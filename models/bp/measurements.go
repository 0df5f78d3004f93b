package bp

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// Measurements are some entries of a signal's transform.
type Measurements struct {
	Rows   []int
	Values []float64
}

// MeasurementsIn reads a table of two columns, row and value, that was loaded as Unlabelled.
// A line that repeats an earlier one is left out.
func MeasurementsIn(table *datasets.Dataset) (Measurements, error) {
	var m Measurements
	lines, columns := table.X.Dims()
	if columns != 2 || table.Format == datasets.LIBSVM {
		return m, fmt.Errorf("measurements of a transform are a table of two columns, row and value, but this %v data has %d columns; %s", table.Format, columns, shapeRemedy(columns))
	}
	rowColumn := 0
	if slices.Equal(table.FeatureNames, []string{"value", "row"}) {
		rowColumn = 1
	}
	seen := make(map[int]float64, lines)
	for i := range lines {
		row, value := table.X.At(i, rowColumn), table.X.At(i, 1-rowColumn)
		if row != math.Trunc(row) || math.Abs(row) > 1e15 {
			return m, fmt.Errorf("measurement %d is of row %v; the first column must hold whole row numbers", i+1, row)
		}
		if earlier, repeated := seen[int(row)]; !repeated || earlier != value {
			seen[int(row)], m.Rows, m.Values = value, append(m.Rows, int(row)), append(m.Values, value)
		}
	}
	return m, nil
}

func shapeRemedy(columns int) string {
	if columns == 3 {
		return "only the Fourier transform takes row, real and imag"
	}
	return "leave out the other columns with Options.Drop"
}

// Write writes the measurements as CSV, under the header row,value.
func (m Measurements) Write(w io.Writer) error {
	return writePairs(w, "row", func(yield func(int, float64) bool) {
		for i, row := range m.Rows {
			if !yield(row, m.Values[i]) {
				return
			}
		}
	})
}

// Generate plants a signal with so many non-zeros and measures it at so many random rows of the
// transform. The non-zeros have random signs, and sizes spread evenly over the logarithms from 1 to 100.
func Generate(t Transform, length, measurements, nonZeros int, seed uint64) (signal []float64, m Measurements, err error) {
	if err := t.check(length); err != nil {
		return nil, m, err
	}
	if measurements < 1 || measurements > length || nonZeros < 0 || nonZeros > length {
		return nil, m, fmt.Errorf("a signal of length %d cannot have %d measurements and %d non-zeros; neither may pass the length", length, measurements, nonZeros)
	}
	rng := rand.New(sampling.NewSource(seed, 0))
	signal = make([]float64, length)
	for _, j := range rng.Perm(length)[:nonZeros] {
		signal[j] = float64(2*rng.IntN(2)-1) * math.Pow(100, rng.Float64())
	}
	m = Measurements{Rows: slices.Sorted(slices.Values(rng.Perm(length)[:measurements])), Values: make([]float64, measurements)}
	a, err := t.Rows(length, m.Rows)
	if err == nil {
		a.Mul(m.Values, signal)
	}
	return signal, m, err
}
