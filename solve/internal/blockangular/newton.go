package blockangular

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// block is one regression. Its inequalities are x ≥ 0, x ≤ t, e ≥ residual, e ≥ −residual and
// Σe ≤ Level + z. Eliminating e leaves K = diagonal + AᵀΘA + linkWeight·link·linkᵀ, where
// Θ = 4·over·under/(over + under) for the weights over and under of a residual's two inequalities.
type block struct {
	inequalities
	triangle, link, rhs []float64
	// roots is D^(−1/2) and scaled is U times that, for a wide block.
	roots, scaled []float64
	// excess is what the right-hand side adds to Σe.
	linkWeight, excess float64
}

// worker is one thread's scratch memory, and its share of the system in z and t.
type worker struct{ panel, rows, schur, rhs, vector, multipliers []float64 }

func (s *Solver) eachBlock(run func(w *worker, b *block)) {
	s.team.Split(len(s.blocks), len(s.workers), func(part, from, to int) {
		for j := from; j < to; j++ {
			run(&s.workers[part], &s.blocks[j])
		}
	})
}

func (s *Solver) factor(ctx context.Context) error {
	order, k := s.sharedOrder(), s.Cols
	stride := factor.Stride(order)
	s.factoredWide = s.wide()
	for i := range s.workers {
		s.workers[i].schur = kernel.Zeros(s.workers[i].schur, order*stride)
	}
	s.eachBlock(func(w *worker, b *block) {
		if ctx.Err() == nil {
			s.factorBlock(w, b)
		}
	})
	schur := s.workers[0].schur
	for _, w := range s.workers[1:] {
		kernel.Axpy(schur, 1, w.schur)
	}
	schur[0] += s.shared.weight(len(s.shared.Slack) - 1)
	for i := 0; i < k && s.Fixed == nil; i++ {
		row := schur[(lanes+i)*stride+lanes:][:k]
		row[i] += s.shared.weight(i)
		for c, budget := i, s.shared.weight(k); c < k; c++ {
			row[c] += budget
		}
	}
	eliminate(schur, stride, order, func(int) int { return order })
	return ctx.Err()
}

func (s *Solver) factorBlock(w *worker, b *block) {
	k, d, padded, order := s.Cols, s.Rows, kernel.Pad(s.Cols), s.sharedOrder()
	clear(b.link)
	compliance := 1 / b.weight(2*k+2*d)
	for f := range d {
		over, under := b.weight(2*k+f), b.weight(2*k+d+f)
		share := 1 / (over + under)
		compliance += share
		kernel.Axpy(b.link, (over-under)*share, s.row(f))
		kernel.Scale(w.panel[f*padded:][:k], 2*math.Sqrt(over*under*share), s.row(f))
	}
	b.linkWeight = 1 / compliance
	kernel.Scale(w.panel[d*padded:][:k], math.Sqrt(b.linkWeight), b.link)

	if s.factoredWide {
		s.factorWide(w, b)
		return
	}

	stride, schurStride := factor.Stride(padded+order), factor.Stride(order)
	w.rows = kernel.Zeros(w.rows, padded*stride)
	for p := 0; p < padded; p += lanes {
		kernel.RankUpdate(w.rows[p*stride+p:], stride, w.panel[p:], w.panel[p:], padded, d+1, padded-p, 1)
	}
	w.schur[0] += b.linkWeight
	for i := range k {
		row, upperWeight := w.rows[i*stride:], b.weight(k+i)
		row[i] += b.weight(i) + upperWeight
		row[padded] = b.linkWeight * b.link[i]
		if s.Fixed == nil {
			row[padded+lanes+i] = -upperWeight
			w.schur[(lanes+i)*(schurStride+1)] += upperWeight
		}
	}
	// The coupling with t is diagonal, so it stays triangular.
	eliminate(w.rows, stride, padded, func(p int) int { return padded + min(order, p+2*lanes) })
	b.triangle = csr.Resize(b.triangle, padded*padded)
	for i := range k {
		copy(b.triangle[i*padded+i:], w.rows[i*stride+i:][:k-i])
	}
	for p := 0; p < order; p += lanes {
		top := max(0, p-lanes)
		coupling := w.rows[top*stride+padded+p:]
		kernel.RankUpdate(w.schur[p*schurStride+p:], schurStride, coupling, coupling, stride, padded-top, order-p, -1)
	}
}

// direction solves Newton's system for the current targets.
func (s *Solver) direction() {
	for _, w := range s.workers {
		clear(w.rhs)
	}
	s.eachBlock(s.reduce)
	clear(s.step)
	for _, w := range s.workers {
		kernel.Axpy(s.step, 1, w.rhs)
	}
	shared, k := s.shared, s.Cols
	last := len(shared.target) - 1
	s.step[0] += shared.target[last] - s.Penalty
	for i, cost := range s.Cost {
		s.step[lanes+i] -= shared.target[i] + shared.target[k] + cost
	}
	substitute(s.workers[0].schur, factor.Stride(len(s.step)), s.step)
	shared.DSlack[last-min(last, 1)] = 0
	for i := range s.Cost {
		shared.DSlack[i] = -s.step[lanes+i]
		shared.DSlack[k] -= s.step[lanes+i]
	}
	shared.DSlack[last] = s.step[0]
	shared.followSlacks()
	s.eachBlock(s.expand)
}

// reduce adds a block's part of the right-hand side in z and t.
func (s *Solver) reduce(w *worker, b *block) {
	k, d := s.Cols, s.Rows
	for i := range k {
		b.rhs[i] = b.target[i] - b.target[k+i]
	}
	b.excess = 0
	for f := range d {
		over, under := b.weight(2*k+f), b.weight(2*k+d+f)
		errorStep := (b.target[2*k+f] + b.target[2*k+d+f] - b.target[2*k+2*d]) / (over + under)
		b.excess += errorStep
		kernel.Axpy(b.rhs, b.target[2*k+f]-b.target[2*k+d+f]-(over-under)*errorStep, s.row(f))
	}
	kernel.Axpy(b.rhs, b.linkWeight*b.excess, b.link)
	copy(w.vector, b.rhs)
	s.solveBlock(w, b, w.vector)
	w.rhs[0] += b.target[2*k+2*d] + b.linkWeight*(b.excess-kernel.Dot(b.link, w.vector))
	for i := range s.Cost {
		w.rhs[lanes+i] += b.target[k+i] + b.weight(k+i)*w.vector[i]
	}
}

// expand back-substitutes the steps of z and t into a block.
func (s *Solver) expand(w *worker, b *block) {
	k, d := s.Cols, s.Rows
	dx := b.DSlack[:k]
	copy(dx, b.rhs)
	kernel.Axpy(dx, -b.linkWeight*s.step[0], b.link)
	for i := range s.Cost {
		dx[i] += b.weight(k+i) * s.step[lanes+i]
	}
	s.solveBlock(w, b, dx)
	kernel.Scale(b.DSlack[k:2*k], -1, dx)
	if s.Fixed == nil {
		kernel.Axpy(b.DSlack[k:2*k], 1, s.step[lanes:])
	}
	scaledStep := b.linkWeight * (s.step[0] + kernel.Dot(b.link, dx) - b.excess)
	b.DSlack[2*k+2*d] = scaledStep / b.weight(2*k+2*d)
	for f := range d {
		over, under, change := b.weight(2*k+f), b.weight(2*k+d+f), 2*kernel.Dot(dx, s.row(f))
		both, share := b.target[2*k+f]+b.target[2*k+d+f]-b.target[2*k+2*d]+scaledStep, 1/(over+under)
		b.DSlack[2*k+f], b.DSlack[2*k+d+f] = (both+under*change)*share, (both-over*change)*share
	}
	b.followSlacks()
}
