package maxcd

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// workingSet is the part of the program that a round sweeps over.
type workingSet struct {
	// columns lists the working weights by their place in x, class by class.
	columns []int32
	// cell gives, class by class, each weight's place among the cells, or −1.
	cell []int32
	// shared says that every weight is working, so that a block's pieces can share one copy of its row.
	shared bool
	// blocks come in random order, and blocks[b] has the pieces from first[b] up to first[b+1].
	blocks, first []int32
	pieces        []piece
	entries       int
	order         []int32
	x, y          []float64
}

// These are rough counts of simple operations, where an entry in a sweep counts one.
const (
	// pieceWork is a piece's share of a block step, and repairWork an entry in a repair.
	pieceWork, repairWork = 30, 3
	// productWork is an entry in pricing, for each productLanes classes, and weightWork a weight.
	productWork, productLanes, weightWork = 4, 8, 10
)

// work estimates a sweep in simple operations.
func (w *workingSet) work(g goal) int {
	if g == repair {
		return repairWork*w.entries + pieceWork*len(w.pieces)
	}
	return w.entries + pieceWork*len(w.pieces)
}

// piece is one affine term of a block's maximum, with its row of the scaled matrix.
type piece struct {
	index []int32
	value []float64
	// squares is the row's squared norm, and bias is the margin unless the class is the block's label.
	squares, bias float64
	// offset is the cell from which the row's indices count.
	class, offset int32
}

// A correlation within a band below its penalty makes a weight a candidate. Idle candidates cost time, and shorten the
// steps too, so the band narrows with the root of the gap. Dense data has many more of them. The rates and floors were
// chosen on news20 and sector, and on generated faces.
const (
	widestBand                          = 0.2
	sparseBandRate, narrowestSparseBand = 2, 0.05
	denseBandRate, narrowestDenseBand   = 0.5, 0.005
)

func (s *solver) candidateBand() float64 {
	if s.lanes != nil {
		return max(narrowestDenseBand, min(widestBand, denseBandRate*math.Sqrt(s.progress.Gap)))
	}
	return max(narrowestSparseBand*s.narrowing(optimise), min(widestBand, sparseBandRate*math.Sqrt(s.progress.Gap)))
}

// reprice prices the whole program at x and y, and builds the next round's working set.
func (s *solver) reprice() {
	s.products.Margins(s.margins, s.x[:s.Weights()])
	if s.progress.Sweeps == 0 {
		s.guessCorrelations()
	} else {
		s.products.Correlations(s.correlations, s.y)
	}
	s.progress.Work += s.pricingWork()
	s.chooseColumns()
	if s.lanes != nil {
		s.addOffsets()
	}
	s.objective += s.choosePieces(optimise)
	s.progress.Blocks, s.progress.Pieces = len(s.set.blocks), len(s.set.pieces)
	if s.progress.Sweeps == 0 {
		for c := range s.current.w {
			s.current.cells[2*c] = 0
		}
	}
}

func (s *solver) pricingWork() int {
	return productWork*s.X.NonZeros()*s.Stride()/min(s.Stride(), productLanes) + weightWork*s.Weights()
}

// guessCorrelations finds the weights that will be needed first, from uniform duals.
func (s *solver) guessCorrelations() {
	for r := range s.y {
		s.y[r] = s.Cost[r/(s.Classes-1)] / float64(s.Classes)
		if s.Kinked() {
			s.y[r] = s.Slope[r] + s.Cost[r]*max(0, math.Copysign(1, s.Margin[r]))
		}
	}
	s.products.Correlations(s.correlations, s.y)
	clear(s.y)
}

// nearColumns lists the weights that are not zero, or whose correlation is within the widest band.
func (s *solver) nearColumns() []int {
	team, width := s.monitor.Team, s.Width()
	found := make([][]int, team.Parts(s.Weights()))
	team.Split(s.Features(), len(found), func(part, from, to int) {
		var columns []int
		for j := from; j < to; j++ {
			x, near := s.x[j*width:][:width], (1-widestBand)*s.Penalty[j]
			for m, g := range s.correlations[j*width:][:width] {
				if math.Abs(g) >= near || x[m] != 0 {
					columns = append(columns, j*width+m)
				}
			}
		}
		found[part] = columns
	})
	return slices.Concat(found...)
}

// candidateFactor times the support and the blocks, plus spareCandidates, is the most columns that
// enter in one pass. Both are heuristic.
const candidateFactor, spareCandidates = 2, 1000

// nearlyAll is the share of weights from which centred rows are shared. It is high, since idle columns shorten their steps. Heuristic.
const nearlyAll = 0.9

// chooseColumns keeps the weights that are not zero, and adds the nearest to their penalty.
func (s *solver) chooseColumns() {
	set, width, features := &s.set, s.Width(), s.Features()
	s.shortlist.Reset(candidateFactor*(s.progress.Support+len(s.Label)) + spareCandidates)
	var chosen []int
	s.objective = 0
	near, inside, closer := s.nearColumns(), 1-s.candidateBand(), 0
	for _, at := range near {
		if j := at / width; s.x[at] != 0 || s.Penalty[j] == 0 {
			chosen, s.objective = append(chosen, at), s.objective+s.Penalty[j]*math.Abs(s.x[at])
		} else if size := math.Abs(s.correlations[at]); size >= inside*s.Penalty[j] {
			s.shortlist.Offer(at, (size-s.Penalty[j])*s.scale[j])
		} else if size >= (1-widestBand/2)*s.Penalty[j] {
			closer++
		}
	}
	s.progress.Support = len(chosen)
	chosen = append(chosen, s.shortlist.Items()...)
	s.progress.Columns = len(chosen) + closer
	if set.cell == nil {
		set.cell = slices.Repeat([]int32{-1}, s.Weights())
	}
	byClass := func(at int) int { return at%width*features + at/width }
	for _, at := range set.columns {
		set.cell[byClass(int(at))] = -1
	}
	set.shared = 2*len(chosen) > s.Weights()
	if s.lanes != nil {
		set.shared = float64(len(chosen)) > nearlyAll*float64(s.Weights())
	}
	if set.shared {
		chosen = chosen[:0]
		for at := range s.Weights() {
			chosen = append(chosen, at)
		}
	}
	for c, at := range chosen {
		chosen[c] = byClass(at)
	}
	slices.Sort(chosen)
	set.columns, s.current.w, s.current.cells = set.columns[:0], s.current.w[:0], s.current.cells[:0]
	for c, place := range chosen {
		j := place % features
		at, step := j*width+place/features, s.eta*s.scale[j]
		w := s.x[at] / s.scale[j]
		set.cell[place], set.columns = int32(2*c), append(set.columns, int32(at))
		s.current.w, s.current.cells = append(s.current.w, w), append(s.current.cells, w+step*s.correlations[at], step*s.Penalty[j])
	}
}

// choosePieces rebuilds the working pieces in a new random order, and returns the loss of all blocks.
func (s *solver) choosePieces(g goal) (loss float64) {
	set, team := &s.set, s.monitor.Team
	set.order = sampling.Range(set.order, len(s.Label))
	s.random.Shuffle(set.order)
	parts := team.Parts(s.X.NonZeros() + len(s.y))
	for len(s.builders) < parts {
		s.builders = append(s.builders, newBuilder(s, len(s.builders)))
	}
	team.Split(len(set.order), parts, func(part, from, to int) { s.builders[part].build(set.order[from:to], g) })

	set.blocks, set.first, set.pieces, set.entries = set.blocks[:0], append(set.first[:0], 0), set.pieces[:0], 0
	s.current.dual, s.progress.Ties = s.current.dual[:0], 0
	for _, b := range s.builders[:parts] {
		for _, end := range b.ends {
			set.first = append(set.first, int32(len(set.pieces))+end)
		}
		set.blocks, set.pieces, s.current.dual = append(set.blocks, b.blocks...), append(set.pieces, b.pieces...), append(s.current.dual, b.dual...)
		set.entries, s.progress.Ties, loss = set.entries+b.entries, s.progress.Ties+b.ties, loss+b.loss
	}
	return loss
}
