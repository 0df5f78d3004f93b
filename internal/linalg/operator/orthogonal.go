package operator

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/lp"
)

// Orthogonal tests on a random vector whether A·Aᵀ is a multiple of the identity, and returns it.
// If it is not, the result is still about the rows' mean squared norm.
func Orthogonal(a lp.Operator) (multiple float64, ok bool) {
	rows, cols := a.Dims()
	if rows == 0 {
		return 0, false
	}
	y, back, image, random := make([]float64, rows), make([]float64, rows), kernel.Aligned(cols), sampling.NewSource(1, 0)
	for i := range y {
		y[i] = random.Float() - 0.5
	}
	a.MulT(image, y)
	a.Mul(back, image)
	multiple = kernel.Dot(image, image) / kernel.Dot(y, y)
	kernel.Axpy(back, -multiple, y)
	return multiple, multiple > 0 && math.Sqrt(kernel.Dot(back, back)/kernel.Dot(y, y)) < 1e-12*multiple
}
