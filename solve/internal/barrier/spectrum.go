package barrier

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"
)

// spectrum builds the Lanczos matrix of a run of conjugate gradients, whose extreme eigenvalues
// approach those of the preconditioned system from within.
type spectrum struct {
	// diagonal and beside are the diagonal and the off-diagonal.
	diagonal, beside []float64
	// length is the last step length, α.
	length float64
}

// lanczosSteps is a round cap on the order, since the eigenvalues cost its square.
const lanczosSteps = 2000

func (s *spectrum) reset() { s.diagonal, s.beside = s.diagonal[:0], s.beside[:0] }

// record adds a step of conjugate gradients, whose α is length and whose β is weight.
func (s *spectrum) record(length, weight float64) {
	switch {
	case len(s.diagonal) == 0:
		s.diagonal = append(s.diagonal, 1/length)
	case len(s.diagonal) < lanczosSteps:
		s.diagonal, s.beside = append(s.diagonal, 1/length+weight/s.length), append(s.beside, math.Sqrt(weight)/s.length)
	}
	s.length = length
}

// condition estimates the condition number from below. It overwrites the Lanczos matrix.
func (s *spectrum) condition() float64 {
	n := len(s.diagonal)
	if n == 0 || !(gonum.Implementation{}).Dsterf(n, s.diagonal, s.beside) {
		return 1
	}
	return s.diagonal[n-1] / s.diagonal[0]
}
