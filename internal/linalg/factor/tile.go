package factor

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// Tile is the Cholesky factor of a square on the diagonal, as wide as the kernels, with its own
// diagonal inverted. Every blocked factorisation is made of these.
type Tile [lanes * lanes]float64

// Factor factors the square that begins at data. Whole is its diagonal before any elimination.
func (t *Tile) Factor(data []float64, stride int, whole []float64) {
	for r := range lanes {
		copy(t[r*lanes:][:lanes], data[r*stride:])
	}
	for r := range lanes {
		row := (*[lanes]float64)(t[r*lanes:])
		inverse := inverseRoot(row[r], whole[r])
		row[r] = inverse
		for j := r + 1; j < lanes; j++ {
			row[j] *= inverse
		}
		for i := r + 1; i < lanes; i++ {
			below := (*[lanes]float64)(t[i*lanes:])
			for j := i; j < lanes; j++ {
				below[j] -= row[i] * row[j]
			}
		}
	}
}

// ForwardSolve divides a band of rows, so many columns wide, by the transposed factor.
func (t *Tile) ForwardSolve(band []float64, stride, width int) {
	kernel.ForwardSolve(band, stride, width, (*[lanes * lanes]float64)(t))
}

// forward divides a vector by the transposed factor.
func (t *Tile) forward(x *[lanes]float64) {
	for r := range lanes {
		x[r] *= t[r*lanes+r]
		for j := r + 1; j < lanes; j++ {
			x[j] -= x[r] * t[r*lanes+j]
		}
	}
}

// backward divides a vector by the factor.
func (t *Tile) backward(x *[lanes]float64) {
	for r := lanes - 1; r >= 0; r-- {
		for j := r + 1; j < lanes; j++ {
			x[r] -= x[j] * t[r*lanes+j]
		}
		x[r] *= t[r*lanes+r]
	}
}

// inverseRoot returns zero for a pivot that is lost beside the entry that it started as.
func inverseRoot(pivot, whole float64) float64 {
	if pivot > lostPivot*whole && pivot > 0 {
		return 1 / math.Sqrt(pivot)
	}
	return 0
}
