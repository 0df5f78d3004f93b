package maxcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
)

// A block gains at most newPieces in a review, of those within nearScore of one that it spends on.
const newPieces, nearScore = 2, 0.1

// builder chooses the options of one thread's share of the blocks, and copies their rows.
type builder struct {
	*solver
	random       *sampling.Source
	score, share []float64
	nearest      shortlist.List
	classes      []int

	blocks, ends []int32
	pieces       []piece
	dual         []float64
	loss         float64
	entries      int
	// The rows lie in chunks, which stay where they are as more are added.
	chunks []chunk
	chunk  int
}

type chunk struct {
	index []int32
	value []float64
}

func newBuilder(s *solver, part int) *builder {
	return &builder{solver: s, random: sampling.NewSource(s.monitor.Seed, 1+part), score: make([]float64, s.Classes), share: make([]float64, s.Classes)}
}

func (b *builder) build(blocks []int32, g goal) {
	b.blocks, b.ends, b.pieces, b.dual, b.loss, b.chunk = b.blocks[:0], b.ends[:0], b.pieces[:0], b.dual[:0], 0, 0
	b.entries = 0
	for c := range b.chunks {
		b.chunks[c] = chunk{b.chunks[c].index[:0], b.chunks[c].value[:0]}
	}
	for _, i := range blocks {
		if b.chooseClasses(int(i), g); len(b.classes) > 1 {
			b.addBlock(int(i))
		}
	}
}

// chooseClasses takes the levels that block i spends on, and the few that come nearest to them.
func (b *builder) chooseClasses(i int, g goal) {
	k, label, cost := b.Classes, b.Label[i], b.Cost[i]
	b.score[label], b.share[label] = 0, cost
	top := 0.0
	for r := range k - 1 {
		m := b.Class(i, r)
		b.score[m], b.share[m] = 1-b.margins[i*(k-1)+r], b.y[i*(k-1)+r]
		if b.share[label] -= b.share[m]; b.score[m] > top {
			top = b.score[m]
		}
	}
	b.loss += cost * top
	if b.share[label] < 1e-14*cost {
		b.share[label] = 0
	}
	lowest := math.Inf(1)
	b.classes = b.classes[:0]
	for m, share := range b.share {
		if share > 0 {
			b.classes, lowest = append(b.classes, m), min(lowest, b.score[m])
		}
	}
	// A repair of the duals may have to take back what any block spends.
	repairable := b.share[label] == 0 && g == repair
	if repairable {
		b.classes = append(b.classes, int(label))
	}
	b.nearest.Reset(newPieces)
	for m, score := range b.score {
		if b.share[m] == 0 && score > lowest-nearScore && (!repairable || m != int(label)) {
			// The noise breaks ties, as all levels are at the start.
			b.nearest.Offer(m, score+1e-9*b.random.Float())
		}
	}
	b.classes = b.nearest.AppendTo(b.classes)
}

func (b *builder) addBlock(i int) {
	var row piece
	for _, m := range b.classes {
		o := piece{class: int32(m), bias: 1}
		if o.class == b.Label[i] {
			o.bias = 0
		}
		if lane := m - b.Fixed(); lane >= 0 {
			if !b.set.shared {
				row = b.copyRow(i, lane)
			} else if o.offset = int32(2 * lane * b.Features()); row.index == nil {
				row = b.copyRow(i, 0)
			}
			o.index, o.value, o.squares = row.index, row.value, row.squares
		}
		b.pieces, b.dual, b.entries = append(b.pieces, o), append(b.dual, b.share[m]), b.entries+len(o.index)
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

func (b *builder) room(entries int) *chunk {
	for ; ; b.chunk++ {
		if b.chunk == len(b.chunks) {
			size := max(entries, min(1<<16, b.X.NonZeros()))
			b.chunks = append(b.chunks, chunk{make([]int32, 0, size), make([]float64, 0, size)})
		}
		if c := &b.chunks[b.chunk]; cap(c.index)-len(c.index) >= entries {
			return c
		}
	}
}
