package factor

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// sparseCholesky factors a Normal matrix, on some of the rows of B, in an order that keeps the factor sparse. It has three
// stages, any of which may be empty: thin columns, a tree of fronts, and a dense tail at the root of that tree. Like the
// dense factorisation, it leaves out unknowns whose pivot is lost.
type sparseCholesky struct {
	*Normal
	permutation []int32
	thin        thinColumns

	// elements are the outer products that the fronts are assembled from, in the numbering of their own fronts. The first
	// rowElements are parts of rows of B, and the others of thin columns. Sources says which.
	elements    csr.Rows
	sources     []int32
	rowElements int
	weights     []float64

	// The fronts of the jobs are independent, and those of upper begin at the unknown firstUpper.
	jobs       []job
	upper      job
	firstUpper int

	root      front
	tail      Cholesky
	assembler Assembler

	// whole is the diagonal before any elimination, and added its part that is not from the rows.
	whole, added, squares []float64
	workers               []frontWorker
}

// job is some fronts, children first. In a solve, outer collects what they add to the unknowns from firstUpper on.
type job struct {
	fronts []*front
	outer  []float64
}

type frontWorker struct {
	gramWorker
	matrix Symmetric
	vector []float64
}

func (s *sparseCholesky) fronts(yield func(*front) bool) {
	for _, j := range append(s.jobs[:len(s.jobs):len(s.jobs)], s.upper) {
		for _, f := range j.fronts {
			if !yield(f) {
				return
			}
		}
	}
}

// padded is the length of the vectors that the solves take.
func (s *sparseCholesky) padded() int { return s.root.first + kernel.Pad(s.root.width) + lanes }

func (s *sparseCholesky) allocate() {
	s.weights, s.whole, s.added = make([]float64, len(s.sources)), make([]float64, s.padded()), make([]float64, s.padded())
	tiles, entries, largest := 0, 0, 0
	for f := range s.fronts {
		tiles, entries, largest = tiles+kernel.Pad(f.width)/lanes, entries+f.panelSize(), max(largest, f.order())
	}
	allTiles, panels := make([]Tile, tiles), kernel.Aligned(entries)
	describe := func(f *front) {
		f.terms[0].Weights, f.terms[1].Weights, f.terms[1].Subtract = s.weights, s.weights, true
		f.terms[0].Order, f.terms[1].Order = f.order(), f.order()
	}
	for f := range s.fronts {
		bands, size := kernel.Pad(f.width)/lanes, f.panelSize()
		f.tiles, allTiles, f.panel, panels = allTiles[:bands], allTiles[bands:], panels[:size], panels[size:]
		describe(f)
	}
	describe(&s.root)
	s.root.terms[0].Order, s.root.terms[1].Order = s.root.width, s.root.width
	for at := range s.jobs {
		s.jobs[at].stackUpdates()
		s.jobs[at].outer = make([]float64, s.padded()-s.firstUpper)
	}
	s.upper.stackUpdates()
	s.workers = make([]frontWorker, s.Team.Size())
	for at := range s.workers {
		s.workers[at].vector = kernel.Aligned(2 * kernel.Pad(largest))
	}
}

// stackUpdates gives each front's update the memory of its children's, which are used up by then.
func (j *job) stackUpdates() {
	offsets, top, peak := make(map[*front]int), 0, 0
	size := func(f *front) int { return len(f.border) * (len(f.border) + 1) / 2 }
	for _, f := range j.fronts {
		for _, child := range f.children {
			if offset, own := offsets[child]; own {
				top = min(top, offset)
			}
		}
		offsets[f], top = top, top+size(f)
		peak = max(peak, top)
	}
	stack := kernel.Aligned(peak)
	for _, f := range j.fronts {
		f.update = stack[offsets[f]:][:size(f)]
	}
}

// factor factors the matrix with the given diagonal and weights, which are zero for the rows that were left out.
func (s *sparseCholesky) factor(ctx context.Context, diagonal, weights []float64) error {
	s.squares = s.B.WeightedSquares(s.Team, s.squares, weights)
	for j, column := range s.permutation {
		s.whole[j] = diagonal[column] + s.squares[column]
		s.added[j] = diagonal[column] + Ridge*s.whole[j]
	}
	if total := kernel.Dot(s.whole, s.added); math.IsNaN(total) || math.IsInf(total, 0) && overflows(s.whole) {
		return ErrNotFinite
	}
	if err := s.thin.factor(ctx, weights, s.added, s.whole); err != nil {
		return err
	}
	s.weighElements(weights)
	s.Team.Run(len(s.jobs), func(at, worker int) { s.factorFronts(ctx, nil, s.jobs[at].fronts, &s.workers[worker]) })
	s.factorFronts(ctx, s.Team, s.upper.fronts, &s.workers[0])
	if err := s.assembler.Sum(ctx, s.Team, &s.tail.Symmetric, s.root.width, &s.elements, s.root.terms[:]); err != nil {
		return err
	}
	s.addRest(&s.root, &s.tail.Symmetric)
	s.tail.Scales = s.whole[s.root.first:][:s.root.width]
	return s.tail.Factor(ctx, s.Team)
}

func overflows(values []float64) bool {
	for _, v := range values {
		if math.IsInf(v, 0) {
			return true
		}
	}
	return false
}

func (s *sparseCholesky) weighElements(weights []float64) {
	for at, i := range s.sources[:s.rowElements] {
		s.weights[at] = weights[i]
	}
	s.Team.For(len(s.sources)-s.rowElements, 10, func(from, to int) {
		for at := s.rowElements + from; at < s.rowElements+to; at++ {
			_, value := s.elements.Row(at)
			copy(value, s.thin.value[s.thin.beyond[s.sources[at]]:])
			s.weights[at] = s.thin.inverse[s.sources[at]]
		}
	})
}

func (s *sparseCholesky) factorFronts(ctx context.Context, team *parallel.Team, fronts []*front, w *frontWorker) {
	for _, f := range fronts {
		if ctx.Err() != nil {
			return
		}
		w.matrix.Reset(f.order())
		for kind := range f.terms {
			w.add(ctx, &w.matrix, &s.elements, &f.terms[kind], 0, len(f.terms[kind].Rows))
		}
		s.addRest(f, &w.matrix)
		f.eliminate(ctx, team, &w.matrix, s.whole)
	}
}

// addRest adds the diagonal and the children's updates to the matrix of a front.
func (s *sparseCholesky) addRest(f *front, m *Symmetric) {
	for r, d := range s.added[f.first:][:f.width] {
		m.Data[r*m.Stride+r] += d
	}
	for _, child := range f.children {
		child.addUpdate(m)
	}
}

// forward is the first half of a solve, on a padded vector in the order of elimination.
func (s *sparseCholesky) forward(x []float64) {
	s.thin.forward(x)
	s.forwardFronts(x)
}

func (s *sparseCholesky) forwardFronts(x []float64) {
	s.Team.Run(len(s.jobs), func(at, worker int) {
		clear(s.jobs[at].outer)
		for _, f := range s.jobs[at].fronts {
			f.forward(x, s.jobs[at].outer, s.workers[worker].vector)
		}
	})
	for _, j := range s.jobs {
		kernel.Axpy(x[s.firstUpper:], 1, j.outer)
	}
	for _, f := range s.upper.fronts {
		f.forward(x, nil, s.workers[0].vector)
	}
	s.tail.forward(x[s.root.first:])
}

// backward is the second half.
func (s *sparseCholesky) backward(x []float64) {
	back := func(j job, worker int) {
		for at := len(j.fronts) - 1; at >= 0; at-- {
			j.fronts[at].backward(x, s.workers[worker].vector)
		}
	}
	s.tail.backward(x[s.root.first:])
	back(s.upper, 0)
	s.Team.Run(len(s.jobs), func(at, worker int) { back(s.jobs[at], worker) })
	s.thin.backward(x)
}
