package maxipm

import (
	"context"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// On the blocks' side the unknowns δ are the dα of all pieces but each block's reference. With B the
// differences of the pieces' rows from their reference's, and E the inverse of L on them, the
// system is (E + BΘBᵀ)·δ = the differences of q + A·dw at δ = 0. BΘBᵀ is a sum of one Gram matrix
// of Xᵀ per class. Block b has the unknowns from first[b] − b on.

func (s *system) blockSideCost() int {
	blocks := len(s.set.class) / s.Classes
	entries := s.x.Stored() / max(1, s.x.Cols) * blocks / max(1, s.x.Len())
	return factor.Cost(s.set.freeDuals()) + len(s.set.columns)*factor.RowCost(entries, blocks)
}

func (s *system) planBlockSide() {
	s.transposed.Transpose(s.x)
	for _, col := range s.set.columns {
		s.lists[col.lane] = append(s.lists[col.lane], s.local[col.feature])
	}
	s.shares = kernel.Zeros(s.shares, s.Width()*s.x.Cols)
}

// eachUnknown calls visit with every unknown, its block, its piece and the block's reference.
func (s *system) eachUnknown(visit func(unknown, b int, piece, reference int32)) {
	unknown := 0
	for b := range s.set.blocks {
		reference := s.reference[b]
		for o := s.set.first[b]; o < s.set.first[b+1]; o++ {
			if o != reference {
				visit(unknown, b, o, reference)
				unknown++
			}
		}
	}
}

func (s *system) formBlockSide(ctx context.Context) error {
	features := s.x.Cols
	for c, col := range s.set.columns {
		s.shares[int(col.lane)*features+int(s.local[col.feature])] = s.theta[c]
	}
	s.terms = s.terms[:0]
	for lane := range s.Width() {
		t := s.nextTerm()
		t.Rows, t.Weights = s.lists[lane], s.shares[lane*features:][:features]
	}
	s.placeUnknowns()
	if err := s.assembler.Sum(ctx, s.team, &s.cholesky.Symmetric, s.order(), &s.transposed, s.terms); err != nil {
		return err
	}
	s.eachUnknown(func(unknown, b int, piece, reference int32) {
		row := s.cholesky.Row(unknown)
		row[unknown] += 1 / s.curvature[piece]
		for other := unknown; other < int(s.set.first[b+1])-b-1; other++ {
			row[other] += 1 / s.curvature[reference]
		}
	})
	return nil
}

func (s *system) placeUnknowns() {
	if s.Width() == 1 {
		s.terms[0].Local, s.terms[0].Places, s.terms[0].Order = nil, nil, s.order()
		return
	}
	s.eachUnknown(func(unknown, b int, piece, reference int32) {
		plus, minus := &s.terms[s.set.class[piece]], &s.terms[s.set.class[reference]]
		plus.Places = append(plus.Places, factor.Place{Local: int32(b), Target: int32(unknown), Sign: 1})
		minus.Places = append(minus.Places, factor.Place{Local: int32(b), Target: int32(unknown), Sign: -1})
	})
	for lane := range s.terms {
		narrowTerm(&s.terms[lane], len(s.set.blocks))
	}
}

func (s *system) solveBlockSide(d *direction, b *rightSide) float64 {
	s.mulT(d.dg, b.y)
	for c, theta := range s.theta {
		d.dg[c] += b.r[c] - b.subgradient[c]
		d.dw[c] = b.u[c] - theta*d.dg[c]
	}
	s.mul(d.dScore, d.dw)
	clear(d.dDual)
	s.correctBlockSide(d, b)
	if s.refine {
		s.correctBlockSide(d, b)
	}
	s.laplacian(s.work, d.dScore, nil)
	decrement := kernel.Dot(s.work, d.dScore)
	for c, dw := range d.dw {
		decrement += dw * dw / s.theta[c]
	}
	return max(0, decrement)
}

// correctBlockSide solves for what is left of the blocks' equations, and adds it to d.
func (s *system) correctBlockSide(d *direction, b *rightSide) {
	s.eachUnknown(func(unknown, _ int, piece, reference int32) {
		met := d.dDual[piece]/s.curvature[piece] - d.dDual[reference]/s.curvature[reference]
		s.rhs[unknown] = (b.q[piece] - b.q[reference]) + (d.dScore[piece] - d.dScore[reference]) - met
	})
	s.cholesky.Solve(s.rhs)
	clear(s.work)
	s.eachUnknown(func(unknown, _ int, piece, reference int32) {
		s.work[piece] = s.rhs[unknown]
		s.work[reference] -= s.rhs[unknown]
	})
	kernel.Axpy(d.dDual, 1, s.work)
	s.mulT(s.change, s.work)
	for c, theta := range s.theta {
		d.dg[c] += s.change[c]
		d.dw[c] -= theta * s.change[c]
	}
	s.mul(d.dScore, d.dw)
}
