package blockangular

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// A block's K is a diagonal D plus UᵀU, where U has a row for each residual and one for the link. With far more
// columns than that, it is cheaper to factor M = I + U·D⁻¹·Uᵀ, and to use K⁻¹ = D⁻¹ − D⁻¹·Uᵀ·M⁻¹·U·D⁻¹.

// leastWideGap is the gap down to which that difference keeps enough digits. On Jasper Ridge, a hundredth of it
// costs a third more iterations.
const leastWideGap = 1e-7

// wide reports whether the next factorisation should take M.
func (s *Solver) wide() bool {
	return s.Cols > 2*kernel.Pad(s.Rows+1) && s.Gap() > leastWideGap
}

// factorWide factors M, given U in the worker's panel, and adds the block's part to the system in z and t.
func (s *Solver) factorWide(w *worker, b *block) {
	k, depth, order := s.Cols, s.Rows+1, s.sharedOrder()
	padded, small := kernel.Pad(k), kernel.Pad(depth)
	stride, schurStride := factor.Stride(small+order), factor.Stride(order)
	b.roots, b.scaled, w.rows = csr.Resize(b.roots, k), csr.Resize(b.scaled, depth*k), kernel.Zeros(w.rows, small*stride)
	coupling := w.vector
	for i := range k {
		lower, upper := b.weight(i), b.weight(k+i)
		b.roots[i] = 1 / math.Sqrt(lower+upper)
		if coupling[i] = upper * b.roots[i]; s.Fixed == nil {
			w.schur[(lanes+i)*(schurStride+1)] += lower * upper / (lower + upper)
		}
	}
	for f := range depth {
		row := floats.MulTo(b.scaled[f*k:][:k], w.panel[f*padded:][:k], b.roots)
		for g := range f + 1 {
			w.rows[g*stride+f] = kernel.Dot(row, b.scaled[g*k:])
		}
		if w.rows[f*stride+f]++; s.Fixed == nil {
			floats.MulTo(w.rows[f*stride+small+lanes:][:k], row, coupling)
		}
	}
	w.rows[s.Rows*stride+small] = math.Sqrt(b.linkWeight)
	eliminate(w.rows, stride, small, func(int) int { return small + order })
	b.triangle = csr.Resize(b.triangle, depth*depth)
	for f := range depth {
		copy(b.triangle[f*depth+f:], w.rows[f*stride+f:][:depth-f])
	}
	for p := 0; p < order; p += lanes {
		kernel.RankUpdate(w.schur[p*schurStride+p:], schurStride, w.rows[small+p:], w.rows[small+p:], stride, depth, order-p, 1)
	}
}

// solveBlock replaces v by K⁻¹v.
func (s *Solver) solveBlock(w *worker, b *block, v []float64) {
	k, depth := s.Cols, s.Rows+1
	if !s.factoredWide {
		substitute(b.triangle, kernel.Pad(k), v)
		return
	}
	floats.Mul(v, b.roots)
	w.multipliers = kernel.Zeros(w.multipliers, 2*depth)
	multipliers, change := w.multipliers[:depth], w.multipliers[depth:]
	// The first pass cancels most of v, and huge weights would magnify what it gets wrong.
	for range 2 {
		for f := range depth {
			change[f] = kernel.Dot(v, b.scaled[f*k:]) - multipliers[f]
		}
		substitute(b.triangle, depth, change)
		for f, step := range change {
			kernel.Axpy(v, -step, b.scaled[f*k:])
			multipliers[f] += step
		}
	}
	floats.Mul(v, b.roots)
}
