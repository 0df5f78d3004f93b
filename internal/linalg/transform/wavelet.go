package transform

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Haar and Daubechies4 are low-pass filters. The second has four vanishing moments (Daubechies 1988).
var (
	Haar        = []float64{1 / math.Sqrt2, 1 / math.Sqrt2}
	Daubechies4 = []float64{
		0.23037781330889650, 0.71484657055291565, 0.63088076792985891, -0.02798376941685985,
		-0.18703481171909308, 0.03084138183556076, 0.03288301166688520, -0.01059740178506903,
	}
)

// wavelet is Mallat's pyramid, with the signal taken as periodic. Each level splits the coarse part, in the top left
// corner, into a coarse and a fine half. At an odd length the last entry stays as it is, with the fine half.
type wavelet struct {
	grid
	low, high []float64
	// levels has the height and width of the coarse part before each split.
	levels  [][2]int
	scratch [][]float64
}

// NewWavelet returns the transform of a picture, or of a line if the height is one.
func NewWavelet(height, width int, team *parallel.Team, low []float64) Plan {
	w := &wavelet{grid: newGrid(height, width, team), low: low}
	for k := range low {
		w.high = append(w.high, float64(1-2*(k%2))*low[len(low)-1-k])
	}
	for range team.Size() {
		w.scratch = append(w.scratch, make([]float64, max(height, width)+len(low)))
	}
	for ; max(height, width) >= len(low); height, width = w.coarse(height), w.coarse(width) {
		w.levels = append(w.levels, [2]int{height, width})
	}
	return w
}

// coarse returns what a split leaves of a length. One that is shorter than the filter is not split.
func (w *wavelet) coarse(length int) int {
	if length < len(w.low) {
		return length
	}
	return length / 2
}

func (w *wavelet) Forward(x []float64) {
	for _, size := range w.levels {
		w.level(x, size, w.split)
	}
}

func (w *wavelet) Inverse(x []float64) {
	for _, size := range slices.Backward(w.levels) {
		w.level(x, size, w.join)
	}
}

func (w *wavelet) Scale() float64 { return 1 }

func (w *wavelet) level(x []float64, size [2]int, apply func(thread int, line []float64)) {
	if size[1] >= len(w.low) {
		w.eachRow(x, size[0], size[1], apply)
	}
	if size[0] >= len(w.low) {
		w.eachColumn(x, size[0], size[1], apply)
	}
}

func (w *wavelet) split(thread int, line []float64) {
	half, wrapped := len(line)/2, w.scratch[thread]
	copy(wrapped, line)
	copy(wrapped[2*half:], line[:len(w.low)])
	for i := range half {
		coarse, fine := 0.0, 0.0
		for k, v := range wrapped[2*i:][:len(w.low)] {
			coarse, fine = coarse+w.low[k]*v, fine+w.high[k]*v
		}
		line[i], line[half+i] = coarse, fine
	}
}

func (w *wavelet) join(thread int, line []float64) {
	half := len(line) / 2
	wrapped := w.scratch[thread][:2*half+len(w.low)]
	clear(wrapped)
	for i := range half {
		coarse, fine, sums := line[i], line[half+i], wrapped[2*i:][:len(w.low)]
		for k := range sums {
			sums[k] += w.low[k]*coarse + w.high[k]*fine
		}
	}
	copy(line, wrapped[:2*half])
	floats.Add(line[:len(w.low)], wrapped[2*half:])
}
