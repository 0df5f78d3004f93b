package dantzig

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/parametric"
)

// multiply sets sum to S times a sparse vector whose lines the side has at hand, and returns its ℓ₁ norm.
func (p *Path) multiply(side *parametric.Side, index []int32, value []float64) (norm float64) {
	clear(p.sum)
	for e, j := range index {
		kernel.Axpy(p.sum, value[e], side.Line(int(j)))
		norm += math.Abs(value[e])
	}
	return norm
}

// largest returns the ∞-norm of sum over the variables that take part.
func (p *Path) largest() (norm float64) {
	if p.neighbourhood {
		p.sum[p.variable] = 0
	}
	for _, v := range p.sum {
		if v = math.Abs(v); !(v <= norm) {
			if norm = v; math.IsNaN(v) {
				break
			}
		}
	}
	return norm
}

// Prove measures the point that Descend has just returned against a λ, from the columns of S alone.
func (p *Path) Prove(point Point, lambda float64) (objective, bound, violation float64) {
	objective = p.multiply(p.solver.Variables, point.Index, point.Value)
	kernel.Axpy(p.sum, -1, p.b)
	violation = max(0, p.largest()-lambda)

	index, value := collect(func(visit func(int, float64)) { p.solver.Duals.Each(0, visit) })
	norm := p.multiply(p.solver.Duals, index, value)
	gain := kernel.SparseDot(index, value, p.b)
	return objective, max(0, (gain-lambda*norm-1e-13*math.Abs(gain))/max(1, p.largest())), violation
}

// rayProves checks Farkas's certificate: a y with S·y = 0, to rounding, and b·y > λ‖y‖₁.
func (p *Path) rayProves(lambda float64) bool {
	index, value := collect(p.solver.Duals.EachOfRay)
	norm, mass := p.multiply(p.solver.Duals, index, value), 0.0
	for e, j := range index {
		mass += math.Abs(value[e]) * p.s.Sizes[j]
	}
	for j, size := range p.s.Sizes {
		p.sum[j] /= max(size, 1e-300)
	}
	return p.largest() <= 1e-9*mass && kernel.SparseDot(index, value, p.b) > lambda*norm*(1+1e-12)
}
