package factor

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// sparseInverse is the sparse factorisation L·D·Lᵀ of the light rows, with the heavy rows H added by Woodbury's formula.
// With Z = L⁻¹Hᵀ it is L⁻ᵀD⁻¹(D − Z·(Θ⁻¹ + ZᵀD⁻¹Z)⁻¹Zᵀ)D⁻¹L⁻¹.
type sparseInverse struct {
	*Normal
	// pattern lasts until the first update, which lays the factor out.
	pattern      *pattern
	cholesky     *sparseCholesky
	light, heavy []int32

	// columns is Hᵀ, laid out like z.
	columns []float64
	z       csr.Rows
	schur   Cholesky
	// pivots is D⁻¹, which is one beyond the thin columns.
	pivots                            []float64
	diagonal, weights, x, long, short []float64
}

// heavyRidge is the share of the heavy rows' diagonal that the sparse factor gets too. Without them it may be
// singular, and the formula would then cancel. Conjugate gradients remove the difference.
const heavyRidge = 1e-11

func (s *sparseInverse) Update(ctx context.Context) error {
	if s.cholesky == nil {
		s.cholesky, s.pattern = newSparseCholesky(s.pattern, s.Normal, s.light), nil
		s.x = make([]float64, s.cholesky.padded())
		s.prepareHeavy()
	}
	if len(s.heavy) == 0 {
		return s.cholesky.factor(ctx, s.Diagonal, s.Weights)
	}
	s.diagonal, s.weights = append(s.diagonal[:0], s.Diagonal...), append(s.weights[:0], s.Weights...)
	for _, i := range s.heavy {
		index, value := s.B.Row(int(i))
		for p, j := range index {
			s.diagonal[j] += heavyRidge * s.Weights[i] * value[p] * value[p]
		}
		s.weights[i] = 0
	}
	if err := s.cholesky.factor(ctx, s.diagonal, s.weights); err != nil {
		return err
	}
	s.solveHeavy(ctx)
	term := Term{Rows: sampling.Range(nil, s.B.Cols), Weights: s.pivots, Order: len(s.heavy)}
	if err := s.cholesky.assembler.Sum(ctx, s.Team, &s.schur.Symmetric, len(s.heavy), &s.z, []Term{term}); err != nil {
		return err
	}
	for h, i := range s.heavy {
		s.schur.Row(h)[h] += 1 / s.Weights[i]
	}
	return s.schur.Factor(ctx, s.Team)
}

func (s *sparseInverse) prepareHeavy() {
	order, width := s.B.Cols, kernel.Pad(len(s.heavy))
	if width == 0 {
		return
	}
	s.pivots, s.long, s.short = slices.Repeat([]float64{1}, order), make([]float64, order), make([]float64, width)
	place := make([]int, order)
	for at, j := range s.cholesky.permutation {
		place[j] = at
	}
	s.z.Cols, s.columns = len(s.heavy), make([]float64, order*width)
	s.z.MakeDense(order)
	for h, i := range s.heavy {
		index, value := s.B.Row(int(i))
		for p, j := range index {
			s.columns[place[j]*width+h] = value[p]
		}
	}
}

// solveHeavy sets Z and the pivots. The thin columns take all heavy rows at once.
func (s *sparseInverse) solveHeavy(ctx context.Context) {
	order, thin := s.B.Cols, &s.cholesky.thin
	copy(s.pivots, thin.inverse)
	row := func(j int) []float64 {
		_, value := s.z.Row(j)
		return value[:len(s.short)]
	}
	table := row(0)[:order*len(s.short)]
	copy(table, s.columns)
	for j, inverse := range thin.inverse {
		index, value := thin.column(j)
		for p, i := range index {
			kernel.Axpy(row(int(i)), -inverse*value[p], row(j))
		}
	}
	for h := 0; h < len(s.heavy) && thin.len() < order && ctx.Err() == nil; h++ {
		for j := thin.len(); j < order; j++ {
			s.x[j] = table[j*len(s.short)+h]
		}
		s.cholesky.forwardFronts(s.x)
		for j := thin.len(); j < order; j++ {
			table[j*len(s.short)+h] = s.x[j]
		}
	}
}

func (s *sparseInverse) Precondition(dst, b []float64) {
	for at, j := range s.cholesky.permutation {
		s.x[at] = b[j]
	}
	clear(s.x[len(b):])
	s.cholesky.forward(s.x)
	if len(s.heavy) > 0 {
		for j, pivot := range s.pivots {
			s.long[j] = pivot * s.x[j]
		}
		s.z.MulT(s.Team, s.short, s.long, 1)
		s.schur.Solve(s.short)
		s.z.Mul(s.Team, s.long, s.short, 1)
		kernel.Axpy(s.x[:len(b)], -1, s.long)
	}
	s.cholesky.backward(s.x)
	for at, j := range s.cholesky.permutation {
		dst[j] = s.x[at]
	}
}

// Exact reports whether a direct inverse is good enough to use without refinement.
func Exact(inverse Inverse) bool {
	s, sparse := inverse.(*sparseInverse)
	return !sparse || len(s.heavy) == 0
}
