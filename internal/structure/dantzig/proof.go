package dantzig

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// Vector is a sparse vector over the variables of S. Column returns the column of S for each of its
// entries, which an engine has at hand.
type Vector struct {
	Index  []int32
	Value  []float64
	Column func(j int) []float64
	// Product, if set, is S times the vector, and Column is not needed.
	Product []float64
}

// Prover checks points of a selector from the columns of S alone.
type Prover struct {
	*Selector
	// B is the right-hand side, and Sum is scratch. Both have the order of S.
	B, Sum []float64
}

// multiply sets Sum to S·v, and returns ‖v‖₁.
func (p *Prover) multiply(v Vector) (norm float64) {
	if v.Product != nil {
		copy(p.Sum, v.Product)
		return floats.Norm(v.Value, 1)
	}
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

// sumError covers the rounding of b·y − λ‖y‖₁ for some hundred terms.
const sumError = 1e-13

// Dual returns the bound b·y − λ‖y‖₁, with y scaled down until ‖S·y‖∞ ≤ 1.
func (p *Prover) Dual(y Vector, lambda float64) float64 {
	norm := p.multiply(y)
	gain := kernel.SparseDot(y.Index, y.Value, p.B)
	return max(0, (gain-lambda*norm-sumError*math.Abs(gain))/max(1, p.largest()))
}

// mass returns the sum that the rounding of S·v is relative to, for a row of size one.
func (p *Prover) mass(v Vector) (sum float64) {
	for e, j := range v.Index {
		sum += math.Abs(v.Value[e]) * p.S.Sizes[j]
	}
	return sum
}

// Rounding returns how far the rounding of S can move the optimum, to first order, and how far it can
// move a row of size one.
func (p *Prover) Rounding(beta, y Vector) (optimum, row float64) {
	row = p.S.Rounding() * p.mass(beta)
	return row * p.mass(y), row
}

// singular is the relative size of S·y up to which S counts as singular. It is some hundred roundings.
const singular = 1e-14

// RuledOut returns the λ below which y is Farkas's certificate, or zero. That needs S·y = 0, to
// rounding, and holds for b·y > λ‖y‖₁.
func (p *Prover) RuledOut(y Vector) float64 {
	if !p.MayBeInfeasible() || len(y.Index) == 0 {
		return 0
	}
	norm := p.multiply(y)
	for j, size := range p.S.Sizes {
		p.Sum[j] /= cmp.Or(size, 1)
	}
	if !(p.largest() <= singular*p.mass(y)) {
		return 0
	}
	return max(0, kernel.SparseDot(y.Index, y.Value, p.B)/norm)
}
