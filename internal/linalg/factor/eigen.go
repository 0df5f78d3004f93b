package factor

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// Extremes estimates the least and the greatest eigenvalue of a symmetric matrix by so many steps
// of Lanczos's method. Both estimates lie within the true range.
func Extremes(order, steps int, mul func(dst, x []float64)) (least, greatest float64) {
	v, previous, next, random := make([]float64, order), make([]float64, order), make([]float64, order), sampling.NewSource(1, 0)
	for i := range v {
		v[i] = random.Float() - 0.5
	}
	var diagonal, beside []float64
	for length := math.Sqrt(kernel.Dot(v, v)); ; {
		kernel.Scale(v, 1/length, v)
		mul(next, v)
		size, along := math.Sqrt(kernel.Dot(next, next)), kernel.Dot(next, v)
		kernel.Axpy(next, -along, v)
		kernel.Axpy(next, -length, previous)
		diagonal, length = append(diagonal, along), math.Sqrt(kernel.Dot(next, next))
		if len(diagonal) >= min(steps, 2*order) || !(length > 1e-12*size) {
			break
		}
		beside, previous, v, next = append(beside, length), v, next, previous
	}
	gonum.Implementation{}.Dsterf(len(diagonal), diagonal, beside)
	return diagonal[0], diagonal[len(diagonal)-1]
}
