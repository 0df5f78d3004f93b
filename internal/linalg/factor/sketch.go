package factor

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/sparse"
)

const (
	// sketchWidth is the number of random rows per unit of order.
	sketchWidth = 2
	// sparseSketchEntries is the number of them that each row of B is added to.
	sparseSketchEntries = 4
	// maxGaussianEntries bounds a Gaussian sketch, which is stored whole, to 2.4 GB.
	maxGaussianEntries = 200_000_000
)

// Sketch approximates a Normal matrix by Q = diag(Diagonal) + SᵀS, where S = Wᵀ·Θ^½·B has only a few
// times as many rows as the order, after Chowdhury, London, Avron and Drineas (2020).
//
// W is random, except that the heaviest rows of Θ^½·B each get a row of S to themselves. Near an
// optimum those carry nearly all of the matrix, and Q becomes nearly exact.
type Sketch struct {
	denseInverse
	// Row i of B is added to the rows targets[i*entries:][:entries] of S, times their factors.
	entries, width int
	targets        []int32
	factors        []float64

	norms    []float64
	heaviest shortlist.List
	// own is the row of S that a row of B has to itself, or −1.
	own  []int32
	s    csr.Rows
	ones []float64

	// Plain is the paper's sketch: no row of B has one of S to itself, and each Update draws a new W.
	Plain    bool
	gaussian bool
	random   *sampling.Source
}

// SketchPays reports whether a sketch beats the direct solve on the shorter side of a matrix. It
// costs an iteration some fifty operations per entry, mostly in conjugate gradients, and the Gram
// matrix of its own rows.
func SketchPays(a *sparse.Matrix) bool {
	const perEntry, leastAspect = 50, 20
	rows, cols := a.Dims()
	order := min(rows, cols)
	if max(rows, cols) < leastAspect*order {
		return false
	}
	start, index, _ := a.Raw()
	entries := make([]int, max(rows, cols))
	if rows < cols {
		for _, j := range index {
			entries[j]++
		}
	} else {
		for i := range entries {
			entries[i] = start[i+1] - start[i]
		}
	}
	direct := 0
	for _, n := range entries {
		direct += RowCost(n, order)
	}
	return direct > perEntry*(len(index)+len(entries))+sketchWidth*order*RowCost(order, order)
}

// NewSketch draws W: a sparse embedding with entries ±1/√s, or a Gaussian matrix.
func NewSketch(n *Normal, gaussian bool, seed uint64) (*Sketch, error) {
	rows := n.B.Len()
	s := &Sketch{
		denseInverse: denseInverse{Normal: n}, gaussian: gaussian, random: sampling.NewSource(seed, 0), norms: make([]float64, rows),
		entries: sparseSketchEntries, width: (sketchWidth*n.B.Cols/sparseSketchEntries + 4) * sparseSketchEntries,
	}
	if err := CheckOrder(2 * n.B.Cols); err != nil {
		return nil, err
	}
	if gaussian {
		s.entries = s.width
		if rows*s.width > maxGaussianEntries {
			return nil, fmt.Errorf("a Gaussian sketch of %d × %d entries passes the limit of %d; use the sparse one", rows, s.width, maxGaussianEntries)
		}
	}
	for i := range rows {
		_, value := n.B.Row(i)
		s.norms[i] = kernel.Dot(value, value)
	}
	s.draw()
	return s, nil
}

// draw gives each row of B one entry in each section of W's columns.
func (s *Sketch) draw() {
	normal, size, section := rand.New(s.random), 1/math.Sqrt(float64(s.entries)), s.width/s.entries
	s.targets, s.factors = s.targets[:0], s.factors[:0]
	for range s.norms {
		for e := range s.entries {
			factor := size * float64(2*s.random.Below(2)-1)
			if s.gaussian {
				factor = size * normal.NormFloat64()
			}
			s.targets, s.factors = append(s.targets, int32(e*section+s.random.Below(section))), append(s.factors, factor)
		}
	}
}

// Update implements Inverse.
func (s *Sketch) Update(ctx context.Context) error {
	s.heaviest.Reset(s.width)
	if s.Plain {
		s.draw()
	} else {
		for i, norm := range s.norms {
			s.heaviest.Offer(i, norm*s.Weights[i])
		}
	}
	s.own = append(s.own[:0], slices.Repeat([]int32{-1}, len(s.norms))...)
	heavy := s.heaviest.Items()
	for place, i := range heavy {
		s.own[i] = int32(s.width + place)
	}
	s.s.Cols = s.B.Cols
	s.s.MakeDense(s.width + len(heavy))
	// Each thread has its own share of every row's entries, and so its own rows of S.
	s.Team.Split(s.entries, min(s.entries, s.Team.Size()), func(part, from, to int) {
		for i := 0; i < len(s.norms) && (i%1024 > 0 || ctx.Err() == nil); i++ {
			root := math.Sqrt(s.Weights[i])
			if s.own[i] < 0 {
				for e := i*s.entries + from; e < i*s.entries+to; e++ {
					s.add(s.targets[e], root*s.factors[e], i)
				}
			} else if part == 0 {
				s.add(s.own[i], root, i)
			}
		}
	})
	s.rows, s.ones = sampling.Range(s.rows, s.s.Len()), slices.Repeat([]float64{1}, s.s.Len())
	return s.factor(ctx, &s.s, s.rows, s.ones)
}

func (s *Sketch) add(target int32, factor float64, i int) {
	_, dst := s.s.Row(int(target))
	if index, value := s.B.Row(i); len(index) == len(dst) {
		kernel.Axpy(dst, factor, value)
	} else {
		kernel.SparseAxpy(dst, factor, index, value)
	}
}

// Absorb removes the residual r that an inexact solve has left. It adds to long, which has an
// entry per row of B, and to short, so that Bᵀ·long + short grows by exactly r. This is the paper's
// correction vector v = Θ^½·W·S·Q⁻¹·r, which the same sketch makes small.
func (s *Sketch) Absorb(long, short, r []float64) {
	solved, image := make([]float64, len(r)), make([]float64, s.s.Len())
	s.Precondition(solved, r)
	s.s.Mul(s.Team, image, solved, 1)
	for j, d := range s.Diagonal {
		short[j] += d * solved[j]
	}
	for i, own := range s.own {
		if own >= 0 {
			long[i] += math.Sqrt(s.Weights[i]) * image[own]
		} else {
			long[i] += math.Sqrt(s.Weights[i]) * kernel.SparseDot(s.targets[i*s.entries:][:s.entries], s.factors[i*s.entries:], image)
		}
	}
}
