package maxcd

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// Dense rows such as pictures lie near their mean x̄, and that one direction would set the size of every step. So a
// sweep takes each score as (xᵢ − x̄)·wₘ + bₘ, with a free bₘ, and holds bₘ = x̄·wₘ by an equation that has a
// coordinate of its own. The program is the same, and a round begins with the equations met.

const (
	// leastDensity is the share of entries from which full rows cost little more than sparse ones. Heuristic.
	leastDensity = 0.4
	// offsetShare is the square of an offset's entry over that of a typical centred row. On faces, digits and satimage
	// anything from 0.1 to 1 does about as well, and 0.01 takes twice the sweeps.
	offsetShare = 0.2
	// leastVariance, a share of the squared mean, keeps an offset in touch with columns that are constant.
	leastVariance = 1e-4
	// blocksPerTie for each class, and for fewestTied more, lie between steps in the equations, which then cost about a
	// tenth of a sweep. With one such step a sweep, the run can all but stall.
	blocksPerTie, fewestTied = 2, 4
)

// centring is what the sweeps need to work on centred rows. Its zero value leaves them as they are.
type centring struct {
	mean, variance []float64
	lanes          []lane
}

// lane is the working columns of one class.
type lane struct {
	features []int32
	// equation has their cells, and their scaled means.
	equation piece
	// offset is the cell of bₘ, and entry its coefficient in each score.
	offset int
	entry  float64
}

func newCentring(p *maxsum.Program, squares []float64, team *parallel.Team) centring {
	blocks := len(p.Label)
	if float64(p.X.NonZeros()) < leastDensity*float64(blocks)*float64(p.Features()) {
		return centring{}
	}
	mean := make([]float64, p.Features())
	csr.View(p.X).MulT(team, mean, slices.Repeat([]float64{1 / float64(blocks)}, blocks), 1)
	variance := make([]float64, len(mean))
	for j, v := range mean {
		variance[j] = max(squares[j]/float64(blocks)-v*v, leastVariance*v*v)
	}
	return centring{mean: mean, variance: variance, lanes: make([]lane, p.Width())}
}

// addOffsets sorts the working columns into lanes, and appends each lane's offset to the current state.
func (s *solver) addOffsets() {
	width := s.Width()
	for m := range s.lanes {
		l := &s.lanes[m]
		l.features, l.equation, l.entry = l.features[:0], piece{index: l.equation.index[:0], value: l.equation.value[:0]}, 0
	}
	for c, at := range s.set.columns {
		l, j := &s.lanes[int(at)%width], int(at)/width
		l.features, l.equation.index = append(l.features, int32(j)), append(l.equation.index, int32(2*c))
		l.equation.value = append(l.equation.value, s.mean[j]*s.scale[j])
		l.entry += s.variance[j] * s.scale[j] * s.scale[j]
	}
	for m := range s.lanes {
		l, score := &s.lanes[m], 0.0
		l.entry, l.offset = math.Sqrt(offsetShare*l.entry+tinySquares), len(s.current.cells)
		for p, at := range l.equation.index {
			score += l.equation.value[p] * s.current.w[at/2]
		}
		l.equation.squares = kernel.Dot(l.equation.value, l.equation.value) + l.entry*l.entry
		s.current.w, s.current.cells = append(s.current.w, score/l.entry), append(s.current.cells, score/l.entry, 0)
	}
}

// tieOffsets takes a step in each lane's equation.
func (s *solver) tieOffsets(cells []float64) {
	for m := range s.lanes {
		l := &s.lanes[m]
		move := (kernel.ShrinkDot(l.equation.index, l.equation.value, cells) - l.entry*cells[l.offset]) / l.equation.squares
		kernel.SparseAxpy(cells, -move, l.equation.index, l.equation.value)
		cells[l.offset] += move * l.entry
	}
}

// centredRow returns the scaled entries of the loaded block, less their means, in the working columns of one lane.
func (b *builder) centredRow(m int) piece {
	l := &b.lanes[m]
	c := b.room(len(l.features))
	begin := len(c.value)
	c.index, c.value = c.index[:begin+len(l.features)], c.value[:begin+len(l.features)]
	value := c.value[begin:]
	for p, j := range l.features {
		value[p] = b.full[j]*b.scale[j] - l.equation.value[p]
	}
	return piece{index: l.equation.index, value: value, squares: kernel.Dot(value, value) + l.entry*l.entry}
}

// load points full at every entry of block i, zeros included.
func (b *builder) load(i int) {
	index, value := b.X.Row(i)
	if b.full = value; len(index) < b.Features() {
		b.scattered = kernel.Zeros(b.scattered, b.Features())
		for p, j := range index {
			b.scattered[j] = value[p]
		}
		b.full = b.scattered
	}
}
