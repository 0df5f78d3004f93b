package formulate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
)

// Norm is a way to measure the residual of basis pursuit.
type Norm int

const (
	// MaxNorm bounds each entry.
	MaxNorm Norm = iota
	// SumNorm bounds the sum of the entries' magnitudes.
	SumNorm
	// DantzigNorm bounds each entry of the residual's product with Aᵀ.
	DantzigNorm
)

// BasisPursuit is the problem
//
//	minimise Σ Weightsⱼ·|xⱼ|  subject to  ‖A·x − B‖ ≤ Noise.
type BasisPursuit struct {
	A lp.Operator
	B []float64
	// Noise of zero asks for A·x = B.
	Noise float64
	Norm  Norm
	// Weights are not negative. Nil means all ones.
	Weights     []float64
	NonNegative bool
	// Leeway is the share of Noise by which a residual may pass it and still count as feasible.
	// Rounding is allowed for in any case.
	Leeway float64
	// Compressible accepts a solution that is not sparse once it meets the equations to ten times the Leeway,
	// however few they are. Otherwise a small problem is solved to a vertex.
	Compressible bool
}

// Problem returns the linear program. Its first variables are x. With noise in SumNorm, the positive
// and the negative parts of the residual follow.
func (b BasisPursuit) Problem() (*lp.Problem, error) {
	if err := b.validate(); err != nil {
		return nil, err
	}
	if b.Norm == DantzigNorm && b.Noise > 0 {
		return b.onCorrelations().Problem()
	}
	_, cols := b.A.Dims()
	p := &lp.Problem{A: b.A, L1: b.Weights, RowLower: slices.Clone(b.B), RowUpper: slices.Clone(b.B), Polish: true}
	if p.L1 == nil {
		p.L1 = slices.Repeat([]float64{1}, cols)
	}
	if b.NonNegative {
		p.Lower = make([]float64, cols)
	}
	if b.sumsResidual() {
		if err := b.addResidual(p); err != nil {
			return nil, err
		}
	} else {
		for i, v := range b.B {
			p.RowLower[i], p.RowUpper[i] = v-b.Noise, v+b.Noise
		}
	}
	p.Certifier = &pursuitProof{BasisPursuit: b, Seal: seal.Of(p), sumBound: p.RowUpper[len(p.RowUpper)-1]}
	return p, nil
}

func (b BasisPursuit) sumsResidual() bool { return b.Norm == SumNorm && b.Noise > 0 }

// Evaluate returns the objective of a signal, and by how much its residual passes the noise bound.
func (b BasisPursuit) Evaluate(x []float64) (objective, violation float64) {
	if b.Norm == DantzigNorm && b.Noise > 0 {
		b = b.onCorrelations()
	}
	return b.cost(x), b.violation(b.residual(x))
}

func (b BasisPursuit) cost(x []float64) (sum float64) {
	for j, v := range x {
		if v != 0 {
			sum += b.weight(j) * math.Abs(v)
		}
	}
	return sum
}

func (b BasisPursuit) residual(x []float64) []float64 {
	residual := make([]float64, len(b.B))
	b.A.Mul(residual, x)
	kernel.Axpy(residual, -1, b.B)
	return residual
}

func (b BasisPursuit) violation(residual []float64) float64 {
	order := math.Inf(1)
	if b.sumsResidual() {
		order = 1
	}
	return max(0, floats.Norm(residual, order)-b.Noise)
}

func (b BasisPursuit) weight(j int) float64 {
	if b.Weights == nil {
		return 1
	}
	return b.Weights[j]
}

func (b BasisPursuit) validate() error {
	if b.A == nil {
		return errors.New("there is no matrix; set A")
	}
	rows, cols := b.A.Dims()
	switch {
	case rows == 0 || cols == 0:
		return fmt.Errorf("the matrix is %d × %d; it needs at least one measurement of at least one entry", rows, cols)
	case len(b.B) != rows:
		return fmt.Errorf("there are %d measurements for the %d rows of the matrix; give one for each", len(b.B), rows)
	case b.Weights != nil && len(b.Weights) != cols:
		return fmt.Errorf("there are %d weights for a signal of length %d; give one for each entry", len(b.Weights), cols)
	case b.Noise != 0 && !positive(b.Noise) || b.Leeway != 0 && !positive(b.Leeway):
		return fmt.Errorf("the noise bound is %v and its leeway %v; they must be finite and not negative", b.Noise, b.Leeway)
	case b.Norm < MaxNorm || b.Norm > DantzigNorm:
		return errors.New("unknown norm; use MaxNorm, SumNorm or DantzigNorm")
	}
	for i, v := range b.B {
		if v-v != 0 {
			return fmt.Errorf("measurement %d is %v; all must be finite", i+1, v)
		}
	}
	for j, w := range b.Weights {
		if w != 0 && !positive(w) {
			return fmt.Errorf("the weight of entry %d is %v; weights must be finite and not negative", j, w)
		}
	}
	return nil
}
