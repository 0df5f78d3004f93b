package maxcd

import "github.com/sparselp/sparselp/internal/linalg/kernel"

// state is a point on the working set.
type state struct {
	// w is the centre of the proximal step.
	w []float64
	// cells holds two numbers per column: the centre less η times the gradient, and η times the
	// penalty. Shrinking the first by the second gives the weight w(α).
	cells []float64
	dual  []float64
}

func (s *state) copyFrom(other *state) {
	s.w, s.cells, s.dual = append(s.w[:0], other.w...), append(s.cells[:0], other.cells...), append(s.dual[:0], other.dual...)
}

func (s *state) clearLike(other *state) {
	s.w, s.dual = kernel.Zeros(s.w, len(other.w)), kernel.Zeros(s.dual, len(other.dual))
}

// relaxation is how far the centre moves, in proximal steps. With exact subproblems anything
// between zero and two converges; a longer step also carries more of a sweep's noise. On news20 and
// generated faces this does better than 1 and 1.5.
const relaxation = 1.25

// step moves the centre past w(α), and adds the new point to a sum.
func (s *state) step(sum *state, weight float64) {
	for c, old := range s.w {
		w := kernel.Shrink(s.cells[2*c], s.cells[2*c+1])
		sum.w[c] += weight * w
		s.w[c] += relaxation * (w - old)
		s.cells[2*c] += relaxation * (w - old)
	}
	kernel.Axpy(sum.dual, weight, s.dual)
}

func (s *state) divide(by float64) {
	kernel.Scale(s.w, 1/by, s.w)
	kernel.Scale(s.dual, 1/by, s.dual)
}
