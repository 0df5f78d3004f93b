package maxipm

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// On the weights' side the system is (Θ⁻¹ + AᵀLA)·dw = Θ⁻¹u − r + g − Aᵀ(ᾱ + Lq). A Laplacian is a sum
// over pairs of classes, with the weights dₘdₙ/Σd, so AᵀLA is a sum of one Gram matrix of X per pair.
// Written so, nothing cancels, and a block costs only as many pairs as its working pieces form.

func (s *system) weightSideCost() int {
	pairs, crowds, order := 0, 0, len(s.set.columns)
	for b := range s.set.blocks {
		pieces := int(s.set.first[b+1] - s.set.first[b])
		if pieces >= leastCrowd {
			pairs, crowds = pairs+pieces, crowds+1
		} else {
			pairs += pieces * (pieces - 1) / 2
		}
	}
	features := min(s.x.Cols, 2*order/s.Width())
	entries := s.x.Stored() / max(1, s.x.Len()) * features / max(1, s.x.Cols)
	return factor.Cost(order) + pairs*factor.RowCost(entries, features) + crowds*factor.RowCost(order, order)
}

func (s *system) planWeightSide() {
	set, n := s.set, len(s.set.blocks)
	for b := range set.blocks {
		for _, m := range set.class[set.first[b]:set.first[b+1]] {
			s.lists[m] = append(s.lists[m], int32(b))
		}
	}
	s.shares = kernel.Zeros(s.shares, s.Classes*n)
	s.findShifts()
	s.terms = s.terms[:0]
	for m := range s.Classes {
		for other := range m {
			rows := s.lists[m]
			if len(s.lists[other]) < len(rows) {
				rows = s.lists[other]
			}
			t := s.nextTerm()
			t.Rows, t.Weights, t.Factors = rows, s.shares[m*n:][:n], s.shares[other*n:][:n]
			s.placeClass(t, other, -1)
			s.placeClass(t, m, 1)
			narrowTerm(t, s.x.Cols)
		}
	}
	s.planCrowds()
	if s.Width() == 1 && s.terms[0].Order == len(set.columns) {
		s.terms[0].Places = nil
	}
}

func (s *system) placeClass(t *factor.Term, class int, sign float64) {
	columns, lane := s.set.columns, int32(class-s.Fixed())
	c := sort.Search(len(columns), func(c int) bool { return columns[c].lane >= lane })
	for ; c < len(columns) && columns[c].lane == lane; c++ {
		t.Places = append(t.Places, factor.Place{Local: s.local[columns[c].feature], Target: int32(c), Sign: sign})
	}
}

func (s *system) formWeightSide(ctx context.Context) error {
	set, n := s.set, len(s.set.blocks)
	s.eachBlock(func(from, to int) {
		for b := from; b < to; b++ {
			d, total := s.curvature[set.first[b]:set.first[b+1]], 0.0
			for _, v := range d {
				total += v
			}
			scale := 1 / math.Sqrt(total)
			for o, m := range set.class[set.first[b]:set.first[b+1]] {
				s.shares[int(m)*n+b] = d[o] * scale
			}
		}
	})
	s.findCrowds()
	if err := s.assembler.Sum(ctx, s.team, &s.cholesky.Symmetric, s.order(), s.x, s.terms); err != nil {
		return err
	}
	if err := s.subtractCrowds(ctx); err != nil {
		return err
	}
	s.addPenalties()
	return nil
}

// solveForWeights sets dw and dg, and returns the square of the decrement.
func (s *system) solveForWeights(d *direction, b *rightSide) float64 {
	s.laplacian(s.work, b.q, nil)
	kernel.Axpy(s.work, 1, b.y)
	s.mulT(s.change, s.work)
	kernel.Axpy(s.change, 1, b.r)
	for c, theta := range s.theta {
		d.dg[c] = b.u[c]/theta + b.subgradient[c]
	}
	s.sides.subtractPull(d.dg, b.sideY)
	s.sides.subtractPull(d.dg, s.sides.laplacian(nil, b.sideQ, nil))
	decrement := s.solveShifted(d.dw, d.dg, s.change)
	for c, theta := range s.theta {
		d.dg[c] = (b.u[c] - d.dw[c]) / theta
	}
	return max(0, decrement)
}

func (s *system) solveWeightSide(d *direction, b *rightSide) float64 {
	decrement := s.solveForWeights(d, b)
	s.mul(d.dScore, d.dw)
	s.laplacian(d.dDual, b.q, d.dScore)
	d.dSideDual = s.sides.laplacian(d.dSideDual, b.sideQ, s.sides.mul(nil, d.dw))
	return decrement
}

// refineWeightSide solves again from where d leads, for what rounding and the ridge have left.
func (s *system) refineWeightSide(d *direction, b *rightSide) {
	rest := rightSide{u: slices.Clone(b.u), r: b.r, subgradient: b.subgradient, y: slices.Clone(b.y), q: make([]float64, len(b.q))}
	kernel.Axpy(rest.u, -1, d.dw)
	kernel.Axpy(rest.y, 1, d.dDual)
	rest.sideY = slices.Clone(d.dSideDual)
	kernel.Axpy(rest.sideY[:len(b.sideY)], 1, b.sideY)
	more := direction{dw: make([]float64, len(d.dw)), dg: d.dg, dScore: make([]float64, len(b.q)), dDual: make([]float64, len(b.q))}
	s.solveWeightSide(&more, &rest)
	kernel.Axpy(d.dw, 1, more.dw)
	kernel.Axpy(d.dScore, 1, more.dScore)
	kernel.Axpy(d.dDual, 1, more.dDual)
	kernel.Axpy(d.dSideDual, 1, more.dSideDual)
}
