package maxipm

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// system is the Newton system of a working set, in the symbols of the package comment:
//
//	dw = u − Θ·dg,   dg = r − g + Aᵀ(ᾱ + dα),   dα = L·(q + A·dw).
//
// Θ is the diagonal scaling matrix of the weights. L is a Laplacian on each block, so the block's
// dα sums to zero. The system is solved for dw (the weights' side) or for dα (the blocks' side).
type system struct {
	restriction
	theta, curvature []float64
	// reference is the piece of largest curvature in each block with more than two, and otherwise
	// the first. Differences from it do not cancel.
	reference []int32

	onWeights bool
	// refine asks for a step of iterative refinement in each solve.
	refine bool
	// otherSide asks for the dearer side if it can be afforded. Each side loses its accuracy where
	// the other keeps it: when its unknowns are not determined by the data alone.
	otherSide bool
	cholesky  factor.Cholesky
	assembler factor.Assembler
	terms     []factor.Term
	// lists holds a list per class: its blocks on the weights' side, its features on the blocks'.
	lists [][]int32
	// shares holds a weight per class and entry of such a list.
	shares     []float64
	transposed csr.Rows
	shifts
	crowds
	sides             sides
	rhs, work, change []float64
}

// affordableRatio and affordableWork bound the dearer side: so many times the cheaper one, plus a
// number of operations that is never noticed. Both are heuristic.
const affordableRatio, affordableWork = 20, 1e8

// prepare sets the system up for a new working set.
func (s *system) prepare(set *workingSet) {
	s.restrict(set)
	s.placeSides()
	s.theta, s.curvature = csr.Resize(s.theta, len(set.columns)), csr.Resize(s.curvature, len(set.class))
	s.reference, s.work = csr.Resize(s.reference, len(set.blocks)), csr.Resize(s.work, len(set.class))
	s.change = csr.Resize(s.change, len(set.columns))
	if s.lists == nil {
		s.lists = make([][]int32, s.Classes)
	}
	for m := range s.lists {
		s.lists[m] = s.lists[m][:0]
	}
	weightCost, blockCost := s.weightSideCost(), s.blockSideCost()
	s.onWeights = weightCost <= blockCost
	if s.otherSide && max(weightCost, blockCost) < affordableRatio*min(weightCost, blockCost)+affordableWork {
		s.onWeights = !s.onWeights
	}
	if s.onWeights = s.onWeights || s.sides.present(); s.onWeights {
		s.planWeightSide()
	} else {
		s.planBlockSide()
	}
}

func (s *system) order() int {
	if s.onWeights {
		return len(s.set.columns)
	}
	return s.set.freeDuals()
}

// factor factors the system for the present theta and curvature.
func (s *system) factor(ctx context.Context) error {
	if err := factor.CheckOrder(s.order()); err != nil {
		return err
	}
	form := s.formBlockSide
	if s.onWeights {
		form = s.formWeightSide
	}
	if err := form(ctx); err != nil {
		return err
	}
	for i := range s.order() {
		s.cholesky.Row(i)[i] *= 1 + factor.Ridge
	}
	s.rhs = kernel.Zeros(s.rhs, kernel.Pad(s.order()))
	return s.cholesky.Factor(ctx, s.team)
}

// rightSide is the right-hand side of the system.
type rightSide struct{ u, r, subgradient, y, q, sideY, sideQ []float64 }

// direction is a solution of the system, with dScore = A·dw.
type direction struct{ dw, dg, dScore, dDual, dSideDual []float64 }

// solve fills d and returns dwᵀ·(Θ⁻¹ + AᵀLA)·dw, the square of Newton's decrement.
func (s *system) solve(d *direction, b *rightSide) float64 {
	if !s.onWeights {
		return s.solveBlockSide(d, b)
	}
	decrement := s.solveWeightSide(d, b)
	if s.refine {
		s.refineWeightSide(d, b)
	}
	return decrement
}

// decrement returns what solve does, and may leave d unfinished.
func (s *system) decrement(d *direction, b *rightSide) float64 {
	if s.onWeights {
		return s.solveForWeights(d, b)
	}
	return s.solveBlockSide(d, b)
}

// setCurvature sets each piece's curvature from its dual and its slack.
func (s *system) setCurvature(dual, slack []float64) {
	first := s.set.first
	s.eachBlock(func(from, to int) {
		curvature := s.curvature
		for b := from; b < to; b++ {
			reference := first[b]
			for o := reference; o < first[b+1]; o++ {
				curvature[o] = dual[o] / slack[o]
			}
			// With two pieces either will do, and choosing would be a branch that cannot be predicted.
			for o := reference + 1; o < first[b+1] && first[b+1]-first[b] > 2; o++ {
				if curvature[o] > curvature[reference] {
					reference = o
				}
			}
			s.reference[b] = reference
		}
	})
}

// laplacian sets dst to L·(x + more), where more may be nil.
func (s *system) laplacian(dst, x, more []float64) {
	first := s.set.first
	s.eachBlock(func(from, to int) {
		copy(dst[first[from]:first[to]], x[first[from]:])
		if more != nil {
			kernel.Axpy(dst[first[from]:first[to]], 1, more[first[from]:])
		}
		for b := from; b < to; b++ {
			lo, hi := first[b], first[b+1]
			d, x := s.curvature[lo:hi], dst[lo:hi]
			if len(d) == 2 {
				x[1] = d[0] * d[1] / (d[0] + d[1]) * (x[1] - x[0])
				x[0] = -x[1]
				continue
			}
			base, total, mean := x[s.reference[b]-lo], 0.0, 0.0
			for o := range d {
				total += d[o]
				mean += d[o] * (x[o] - base)
			}
			mean /= total
			for o := range d {
				x[o] = d[o] * (x[o] - base - mean)
			}
		}
	})
}

// nextTerm appends a term that reuses the memory of an earlier one.
func (s *system) nextTerm() *factor.Term {
	s.terms = slices.Grow(s.terms, 1)[:len(s.terms)+1]
	t := &s.terms[len(s.terms)-1]
	*t = factor.Term{Local: t.Local[:0], Places: t.Places[:0]}
	return t
}

// narrowTenths is the most tenths of its columns that a term may use and be renumbered, and
// fewColumns the width up to which that never pays. Both are heuristic.
const narrowTenths, fewColumns = 7, 64

// narrowTerm numbers only the columns that a term has places for, if that saves enough to pay
// for the renumbering. The places must refer to all of the cols columns.
func narrowTerm(t *factor.Term, cols int) {
	t.Local = csr.Resize(t.Local, cols)
	for j := range t.Local {
		t.Local[j] = -1
	}
	for _, p := range t.Places {
		t.Local[p.Local] = 0
	}
	t.Order = 0
	for j, mark := range t.Local {
		if mark == 0 {
			t.Local[j] = int32(t.Order)
			t.Order++
		}
	}
	if t.Order > 0 && (10*t.Order > narrowTenths*cols || cols <= fewColumns) {
		t.Local, t.Order = nil, cols
		return
	}
	for p := range t.Places {
		t.Places[p].Local = t.Local[t.Places[p].Local]
	}
}
