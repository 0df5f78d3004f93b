package dantzig

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// Vector is a sparse vector over the variables of S. Column returns the column of S for each of its
// entries, which an engine has at hand.
type Vector struct {
	Index  []int32
	Value  []float64
	Column func(j int) []float64
}

// Prover checks points of a selector from the columns of S alone.
type Prover struct {
	*Selector
	// B is the right-hand side, and Sum is scratch. Both have the order of S.
	B, Sum []float64
}

// multiply sets Sum to S·v, and returns ‖v‖₁.
func (p *Prover) multiply(v Vector) (norm float64) {
	clear(p.Sum)
	for e, j := range v.Index {
		kernel.Axpy(p.Sum, v.Value[e], v.Column(int(j)))
		norm += math.Abs(v.Value[e])
	}
	return norm
}

// largest returns the ∞-norm of Sum over the variables that take part.
func (p *Prover) largest() (norm float64) {
	if p.Neighborhood {
		p.Sum[p.Variable] = 0
	}
	for _, v := range p.Sum {
		if v = math.Abs(v); !(v <= norm) {
			if norm = v; math.IsNaN(v) {
				break
			}
		}
	}
	return norm
}

// Primal returns the objective of β, and by how much its residual passes λ.
func (p *Prover) Primal(beta Vector, lambda float64) (objective, violation float64) {
	objective = p.multiply(beta)
	kernel.Axpy(p.Sum, -1, p.B)
	return objective, max(0, p.largest()-lambda)
}

// Dual returns the bound b·y − λ‖y‖₁, with y scaled down until ‖S·y‖∞ ≤ 1.
func (p *Prover) Dual(y Vector, lambda float64) float64 {
	norm := p.multiply(y)
	gain := kernel.SparseDot(y.Index, y.Value, p.B)
	return max(0, (gain-lambda*norm-1e-13*math.Abs(gain))/max(1, p.largest()))
}

// Refutes checks Farkas's certificate: a y with S·y = 0, to rounding, and b·y > λ‖y‖₁.
func (p *Prover) Refutes(y Vector, lambda float64) bool {
	norm, mass := p.multiply(y), 0.0
	for e, j := range y.Index {
		mass += math.Abs(y.Value[e]) * p.S.Sizes[j]
	}
	for j, size := range p.S.Sizes {
		p.Sum[j] /= max(size, 1e-300)
	}
	return p.largest() <= 1e-9*mass && kernel.SparseDot(y.Index, y.Value, p.B) > lambda*norm*(1+1e-12)
}
