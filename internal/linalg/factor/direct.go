package factor

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// DenseCost estimates the cost of forming and factoring a Normal matrix on b densely.
func DenseCost(b *csr.Rows) int {
	cost := Cost(b.Cols)
	for i := range b.Len() {
		index, _ := b.Row(i)
		cost += RowCost(len(index), b.Cols)
	}
	return cost
}

// Direct returns the cheaper of the dense and the sparse factorisation, and its cost. If ctx ends
// first, or neither fits, it is the dense one, whose Update then says so.
func Direct(ctx context.Context, n *Normal) (Inverse, int) {
	order, denseCost := n.B.Cols, DenseCost(n.B)
	dense := &denseInverse{Normal: n, rows: sampling.Range(nil, n.B.Len())}
	light, heavy, products := splitRows(n.B)
	if order < 100 || 4*products > denseCost {
		return dense, denseCost
	}
	s := &sparseInverse{Normal: n, cholesky: Analyse(ctx, n.B, light), heavy: heavy}
	if s.cholesky == nil {
		return dense, denseCost
	}
	cost := 2*products + s.cholesky.Cost() + len(heavy)*(len(heavy)*order/8+4*int(math.Sqrt(float64(s.cholesky.Cost()*order)))) + Cost(len(heavy))
	if cost > denseCost {
		return dense, denseCost
	}
	return s, cost
}

// splitRows sets aside the few rows that are so much fuller than the rest that they would fill the
// factor on their own, and counts the products in the others.
func splitRows(b *csr.Rows) (light, heavy []int32, products int) {
	sizes := make([]int, b.Len())
	for i := range sizes {
		index, _ := b.Row(i)
		sizes[i] = len(index)
	}
	limit := math.MaxInt
	if len(sizes) > 0 {
		sorted := slices.Sorted(slices.Values(sizes))
		// At most a fifth as many rows as the order go, or Woodbury's formula would cost more than it saves.
		limit = max(40, b.Cols/10, 10*sorted[len(sorted)/2], sorted[max(0, len(sorted)-1-min(1000, b.Cols/5))])
	}
	for i, size := range sizes {
		if size > limit {
			heavy = append(heavy, int32(i))
		} else {
			light, products = append(light, int32(i)), products+size*size/2
		}
	}
	return light, heavy, products
}

// sparseInverse is the sparse factorisation S of the light rows, with the heavy rows H added by
// Woodbury's formula: S⁻¹ − S⁻¹Hᵀ(Θ⁻¹ + H·S⁻¹Hᵀ)⁻¹H·S⁻¹.
type sparseInverse struct {
	*Normal
	cholesky *SparseCholesky
	heavy    []int32
	// solved holds S⁻¹ times each heavy row.
	solved   []float64
	schur    Cholesky
	diagonal []float64
	small    []float64
}

// heavyRidge is the share of the heavy rows' diagonal that S gets too. Without them S may be
// singular, and the formula would then cancel. Conjugate gradients remove the difference.
const heavyRidge = 1e-9

func (s *sparseInverse) Update(ctx context.Context) error {
	order := s.B.Cols
	s.diagonal = append(s.diagonal[:0], s.Diagonal...)
	for _, i := range s.heavy {
		index, value := s.B.Row(int(i))
		for p, j := range index {
			s.diagonal[j] += heavyRidge * s.Weights[i] * value[p] * value[p]
		}
	}
	if err := s.cholesky.Factor(ctx, s.Team, s.diagonal, s.Weights); err != nil {
		return err
	}
	s.solved, s.small = kernel.Zeros(s.solved, len(s.heavy)*order), kernel.Zeros(s.small, kernel.Pad(len(s.heavy)))
	s.schur.Reset(len(s.heavy))
	for h, i := range s.heavy {
		index, value := s.B.Row(int(i))
		solved := s.solved[h*order:][:order]
		kernel.SparseAxpy(solved, 1, index, value)
		s.cholesky.Solve(solved)
		for other := h; other < len(s.heavy); other++ {
			index, value := s.B.Row(int(s.heavy[other]))
			s.schur.Row(h)[other] = kernel.SparseDot(index, value, solved)
		}
		s.schur.Row(h)[h] += 1 / s.Weights[i]
	}
	return s.schur.Factor(ctx, s.Team)
}

func (s *sparseInverse) Precondition(dst, x []float64) {
	copy(dst, x)
	s.cholesky.Solve(dst)
	for h, i := range s.heavy {
		index, value := s.B.Row(int(i))
		s.small[h] = kernel.SparseDot(index, value, dst)
	}
	s.schur.Solve(s.small)
	for h := range s.heavy {
		kernel.Axpy(dst, -s.small[h], s.solved[h*len(dst):])
	}
}

// Exact reports whether a direct inverse is good enough to use without refinement.
func Exact(inverse Inverse) bool {
	s, sparse := inverse.(*sparseInverse)
	return !sparse || len(s.heavy) == 0
}
