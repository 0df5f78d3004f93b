package maxcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
)

// newPieces is the most pieces that a block gains in a pricing pass, of those within nearScore of
// one with a positive dual. Both are heuristic.
const newPieces, nearScore = 2, 0.1

// Tied is the distance from the maximum within which a piece counts as tied with it. Heuristic.
const Tied = 0.1

// builder chooses the pieces of one thread's share of the blocks, and copies their rows.
type builder struct {
	*solver
	random           *sampling.Source
	score, classDual []float64
	nearest          shortlist.List
	classes          []int
	// full is the present block with its zeros, which scattered holds if X does not.
	full, scattered []float64
	blocks, ends    []int32
	pieces          []piece
	dual            []float64
	loss            float64
	entries, ties   int
	// chunks hold the rows, and stay where they are as more are added.
	chunks []chunk
	chunk  int
}

type chunk struct {
	index []int32
	value []float64
}

func newBuilder(s *solver, part int) *builder {
	return &builder{solver: s, random: sampling.NewSource(s.monitor.Seed, 1+part), score: make([]float64, s.Classes), classDual: make([]float64, s.Classes)}
}

func (b *builder) build(blocks []int32, g goal) {
	b.blocks, b.ends, b.pieces, b.dual, b.loss, b.chunk = b.blocks[:0], b.ends[:0], b.pieces[:0], b.dual[:0], 0, 0
	b.entries, b.ties = 0, 0
	for c := range b.chunks {
		b.chunks[c] = chunk{b.chunks[c].index[:0], b.chunks[c].value[:0]}
	}
	for _, i := range blocks {
		b.chooseClasses(int(i), g)
		if len(b.classes) > 1 {
			b.addBlock(int(i), b.lanes != nil && g == optimise)
		}
	}
}

const (
	// dualNoise is the share of a cost that subtracting the other duals may leave by rounding:
	// some 50 machine epsilons.
	dualNoise = 1e-14
	// tieNoise breaks ties between scores: far above their rounding, and far below nearScore.
	tieNoise = 1e-9
)

// chooseClasses takes the classes with a positive dual in block i, and the few that score nearest to them.
func (b *builder) chooseClasses(i int, g goal) {
	k, label, cost := b.Classes, b.Label[i], b.Cost[i]
	b.score[label], b.classDual[label] = 0, cost
	top := 0.0
	for r := range k - 1 {
		m := b.Class(i, r)
		b.score[m], b.classDual[m] = b.MarginOf(i)-b.margins[i*(k-1)+r], b.y[i*(k-1)+r]-b.SlopeOf(i)
		b.classDual[label] -= b.classDual[m]
		if b.score[m] > top {
			top = b.score[m]
		}
	}
	b.ties--
	b.loss += cost*top + b.SlopeOf(i)*b.score[b.Class(i, 0)]
	if other := b.Class(i, 0); b.Kinked() && b.classDual[other] < dualNoise*cost {
		b.classDual[other] = 0
	}
	if b.classDual[label] < dualNoise*cost {
		b.classDual[label] = 0
	}
	lowest := math.Inf(1)
	b.classes = b.classes[:0]
	for m, dual := range b.classDual {
		if dual > 0 {
			b.classes, lowest = append(b.classes, m), min(lowest, b.score[m])
		}
	}
	// A repair may have to move any block's duals back to its label.
	repairable := b.classDual[label] == 0 && g == repair
	if repairable {
		b.classes = append(b.classes, int(label))
	}
	b.nearest.Reset(newPieces)
	for m, score := range b.score {
		if score > top-Tied {
			b.ties++
		}
		if b.classDual[m] == 0 && (score > lowest-nearScore*b.narrowing(g) || g == repair && b.SlopeOf(i) < 0) && (!repairable || m != int(label)) {
			// All classes tie at the start.
			b.nearest.Offer(m, score+tieNoise*b.random.Float())
		}
	}
	b.classes = b.nearest.AppendTo(b.classes)
}

func (b *builder) addBlock(i int, centred bool) {
	var row piece
	if centred {
		b.load(i)
	}
	for _, m := range b.classes {
		o := piece{class: int32(m), bias: b.Bias(i, int32(m))}
		if lane := m - b.Fixed(); lane >= 0 {
			switch {
			case centred && b.set.shared && row.index != nil:
				row.index = b.lanes[lane].equation.index
			case centred:
				row = b.centredRow(lane)
			case !b.set.shared:
				row = b.copyRow(i, lane)
			default:
				o.offset = int32(2 * lane * b.Features())
				if row.index == nil {
					row = b.copyRow(i, 0)
				}
			}
			o.index, o.value, o.squares = row.index, row.value, row.squares
		}
		b.pieces, b.dual, b.entries = append(b.pieces, o), append(b.dual, b.classDual[m]), b.entries+len(o.index)
	}
	b.blocks, b.ends = append(b.blocks, int32(i)), append(b.ends, int32(len(b.pieces)))
}

// copyRow returns the scaled entries of block i in the working columns of one lane.
func (b *builder) copyRow(i, lane int) piece {
	index, value := b.X.Row(i)
	c := b.room(len(index))
	cell, n := b.set.cell[lane*b.Features():], len(c.index)
	dstIndex, dst, begin := c.index[:cap(c.index)], c.value[:cap(c.value)], n
	// Writing every entry and keeping some avoids a branch that cannot be predicted.
	for p, j := range index {
		dstIndex[n], dst[n] = cell[j], value[p]*b.scale[j]
		n += int(uint32(^cell[j]) >> 31)
	}
	c.index, c.value = dstIndex[:n], dst[:n]
	return piece{index: dstIndex[begin:n], value: dst[begin:n], squares: kernel.Dot(dst[begin:n], dst[begin:n])}
}

// chunkEntries makes a chunk 768 KB, so that allocations are few and little is wasted. Heuristic.
const chunkEntries = 1 << 16

func (b *builder) room(entries int) *chunk {
	for ; ; b.chunk++ {
		if b.chunk == len(b.chunks) {
			size := max(entries, min(chunkEntries, b.X.NonZeros()))
			b.chunks = append(b.chunks, chunk{make([]int32, 0, size), make([]float64, 0, size)})
		}
		if c := &b.chunks[b.chunk]; cap(c.index)-len(c.index) >= entries {
			return c
		}
	}
}
