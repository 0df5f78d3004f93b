package maxipm

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// Where many classes tie, a block has so many pieces that a Gram matrix for each pair of them costs too much. Its
// Laplacian is then taken as it stands, diag(d) − ddᵀ/Σd: a Gram matrix for each class, less one outer product on all
// the block's columns. The difference cancels only if one piece has nearly all the curvature, and such blocks keep their pairs.

const (
	// leastCrowd is the number of pieces from which the outer product is cheaper than the pairs, on text and on dense data.
	leastCrowd = 12
	// leastRest is the share of the largest curvature that the others must add up to. It costs four digits at most.
	leastRest = 1e-4
	// crowdEntries bounds the outer products that are held at once, so that they stay near the cache.
	crowdEntries = 1 << 19
)

// crowds is the blocks that have many pieces.
type crowds struct {
	// crowded lists them at this iteration, and own has their pieces' curvatures, laid out like shares.
	crowded []int32
	own     []float64
	// byFeatureFirst delimits, in byFeatureColumns, the working columns of each listed feature.
	byFeatureFirst, byFeatureColumns []int32
	outer                            csr.Rows
	outerGram                        factor.Symmetric
	outerAssembler                   factor.Assembler
}

// planCrowds adds a term for each class, if any block has enough pieces.
func (s *system) planCrowds() {
	set, n := s.set, len(s.set.blocks)
	s.own = s.own[:0]
	for b := 0; b < n && len(s.own) == 0; b++ {
		if set.first[b+1]-set.first[b] >= leastCrowd {
			s.own = kernel.Zeros(s.own, s.Classes*n)
		}
	}
	if len(s.own) == 0 {
		return
	}
	for m := range s.Classes {
		t := s.nextTerm()
		t.Rows, t.Weights = s.lists[m], s.own[m*n:][:n]
		s.placeClass(t, m, 1)
		narrowTerm(t, s.x.Cols)
	}
	s.byFeatureFirst, s.byFeatureColumns = make([]int32, s.x.Cols+2), csr.Resize(s.byFeatureColumns, len(set.columns))
	for _, col := range set.columns {
		s.byFeatureFirst[s.local[col.feature]+2]++
	}
	for j := range s.x.Cols {
		s.byFeatureFirst[j+2] += s.byFeatureFirst[j+1]
	}
	for c, col := range set.columns {
		next := &s.byFeatureFirst[s.local[col.feature]+1]
		s.byFeatureColumns[*next] = int32(c)
		*next++
	}
}

// findCrowds moves the curvatures of the crowded blocks from the pairs to their own terms.
func (s *system) findCrowds() {
	set, n := s.set, len(s.set.blocks)
	s.crowded = s.crowded[:0]
	for b := 0; b < n && len(s.own) > 0; b++ {
		classes, d := set.class[set.first[b]:set.first[b+1]], s.curvature[set.first[b]:set.first[b+1]]
		if len(d) < leastCrowd {
			continue
		}
		crowded := floats.Sum(d) >= (1+leastRest)*s.curvature[s.reference[b]]
		for o, m := range classes {
			if s.own[int(m)*n+b] = 0; crowded {
				s.own[int(m)*n+b], s.shares[int(m)*n+b] = d[o], 0
			}
		}
		if crowded {
			s.crowded = append(s.crowded, int32(b))
		}
	}
}

// subtractCrowds takes the outer products from the matrix.
func (s *system) subtractCrowds(ctx context.Context) error {
	set, order := s.set, s.order()
	for blocks := range slices.Chunk(s.crowded, max(64, crowdEntries/max(1, order))) {
		s.outer.Cols = order
		s.outer.MakeDense(len(blocks))
		weights := make([]float64, len(blocks))
		s.team.For(len(blocks), order, func(from, to int) {
			curvature := make([]float64, s.Classes)
			for at := from; at < to; at++ {
				b := blocks[at]
				clear(curvature)
				for o := set.first[b]; o < set.first[b+1]; o++ {
					curvature[set.class[o]] = s.curvature[o]
				}
				_, row := s.outer.Row(at)
				index, value := s.x.Row(int(b))
				for e, j := range index {
					for _, c := range s.byFeatureColumns[s.byFeatureFirst[j]:s.byFeatureFirst[j+1]] {
						row[c] = curvature[set.columns[c].lane] * value[e]
					}
				}
				weights[at] = 1 / floats.Sum(curvature)
			}
		})
		term := factor.Term{Rows: sampling.Range(nil, len(blocks)), Weights: weights, Order: order}
		if err := s.outerAssembler.Sum(ctx, s.team, &s.outerGram, order, &s.outer, []factor.Term{term}); err != nil {
			return err
		}
		for i := range order {
			kernel.Axpy(s.cholesky.Row(i)[i:], -1, s.outerGram.Row(i)[i:])
		}
	}
	return nil
}
