package alcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/sparse"
)

// subproblem is the augmented Lagrangian of either side, as a function of its coordinates z:
//
//	Σ fⱼ(zⱼ) + (ridge/2)‖z − centre‖² + max over λ of (sign·λᵀBᵀz − Σ hᵢ(λᵢ) − ‖λ − lastMultiplier‖²/(2η)).
//
// On the primal side z is x and λ is y; on the dual side they change places.
type subproblem struct {
	// b has a row per coordinate.
	b    *sparse.Matrix
	sign float64
	f, h []piecewise.Func

	// eta is the penalty, and ridge the weight of the proximal term around centre, the last outer z.
	eta, ridge     float64
	z, centre      []float64
	lastMultiplier []float64
	// shifted is lastMultiplier + η·sign·Bᵀz, and multiplier its proximal point: the λ that attains
	// the maximum. binding is the derivative of that map, zero at a bound or a kink of h and else one.
	shifted, multiplier, binding []float64
}

// refresh recomputes shifted, multiplier and binding, which the steps only update.
func (s *subproblem) refresh() {
	s.b.MulT(s.shifted, s.z)
	for i, v := range s.shifted {
		s.set(i, s.lastMultiplier[i]+s.eta*s.sign*v)
	}
}

func (s *subproblem) set(i int, shifted float64) {
	h := &s.h[i]
	s.shifted[i], s.multiplier[i], s.binding[i] = shifted, h.Prox(shifted, s.eta), 0
	if h.Smooth(s.multiplier[i]) {
		s.binding[i] = 1
	}
}

// gradient returns the derivative of the smooth part, which is all but f, along coordinate j.
func (s *subproblem) gradient(j int) float64 {
	index, value := s.b.Row(j)
	return s.sign*kernel.SparseDot(index, value, s.multiplier) + s.ridge*(s.z[j]-s.centre[j])
}

// curvature returns the generalised second derivative along coordinate j.
func (s *subproblem) curvature(j int) float64 {
	index, value := s.b.Row(j)
	sum := 0.0
	for p, i := range index {
		sum += value[p] * value[p] * s.binding[i]
	}
	return s.eta*sum + s.ridge
}

// remainder returns η times entry i's term beyond first order when shifted moves by change. It is
// computed from the differences, since two values of the function would cancel near the optimum.
func (s *subproblem) remainder(i int, change float64) float64 {
	h := &s.h[i]
	moved := h.Prox(s.shifted[i]+change, s.eta)
	rise := math.Abs(moved - s.multiplier[i])
	if s.binding[i] == 0 && h.Smooth(moved) && moved*s.multiplier[i] >= 0 {
		return rise * rise / 2
	}
	return rise * (math.Abs(change) - rise/2)
}

// linearChange returns the change of f and of the smooth part's linearisation when coordinate j moves.
func (s *subproblem) linearChange(j int, gradient, to float64) float64 {
	f, from := &s.f[j], s.z[j]
	switch {
	case from >= 0 && to >= 0:
		return (gradient + f.Right) * (to - from)
	case from <= 0 && to <= 0:
		return (gradient + f.Left) * (to - from)
	}
	return gradient*(to-from) + f.Value(to) - f.Value(from)
}

// slope returns how steeply the function falls along coordinate j, or minus how steeply it rises
// on the gentler side if the coordinate is optimal at a bound or a kink.
func (s *subproblem) slope(j int, gradient float64) float64 {
	f, z := &s.f[j], s.z[j]
	up, down := math.Inf(-1), math.Inf(-1)
	if z < f.Upper {
		up = -(gradient + f.Right)
		if z < 0 {
			up = -(gradient + f.Left)
		}
	}
	if z > f.Lower {
		down = gradient + f.Left
		if z > 0 {
			down = gradient + f.Right
		}
	}
	return max(up, down)
}
