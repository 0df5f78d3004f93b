package maxcd

import (
	"math/bits"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// A block step touches only the weights of its working pieces' classes, which near the optimum are two or three. So a sweep
// goes in phases, each of which parts the classes in two. The blocks that lie within one part are swept beside those
// within the other, with no lock and with the same result on any number of threads. The few that fit no phase come last.

// phase has two ranges of blocks, from ends[0] to ends[1] and from there to ends[2], that share no class.
type phase struct{ ends [3]int }

const (
	// Phases pay from phasedEntries in the working set, and a phase from leastPhase of its work on the shorter side.
	phasedEntries, leastPhase = 100_000, 0.01
	// Above phasedGap, blocks have more pieces, and the less random order costs more sweeps than it saves. Chosen on news20.
	phasedGap = 1e-4
	// partingStarts and partingBlocks limit the search for each phase.
	partingStarts, partingBlocks = 3, 1500
)

// load is a block's classes, folded into one word, and its work.
type load struct {
	block   int
	classes uint64
	work    int
}

// sides returns the work within a set of classes, and that wholly outside it.
func sides(loads []load, part uint64) (within, outside int) {
	for _, l := range loads {
		switch l.classes & part {
		case l.classes:
			within += l.work
		case 0:
			outside += l.work
		}
	}
	return within, outside
}

// part searches for the set of classes that leaves most work on the shorter side.
func (s *solver) part(loads []load) (best uint64) {
	classes, most := min(s.Classes, 64), -1
	loads = loads[:min(len(loads), partingBlocks)]
	shorter := func(part uint64) int { return min(sides(loads, part)) }
	for range partingStarts {
		part := uint64(0)
		for 2*bits.OnesCount64(part) < classes {
			part |= 1 << s.random.Below(classes)
		}
		now := shorter(part)
		for range 8 * classes {
			// One class changes sides, and half of the time another too.
			other := part ^ 1<<s.random.Below(classes) ^ 1<<s.random.Below(2*classes)&(1<<classes-1)
			if work := shorter(other); work > now {
				part, now = other, work
			}
		}
		if now > most {
			best, most = part, now
		}
	}
	return best
}

// arrange sorts the working blocks into phases, if that pays.
func (s *solver) arrange() {
	set := &s.set
	if set.phases = set.phases[:0]; set.entries < phasedEntries || s.lanes != nil || s.Classes < 4 || s.progress.Gap > phasedGap {
		return
	}
	rest, total := make([]load, len(set.blocks)), set.work(optimise)
	for b := range rest {
		rest[b].block = b
		for _, o := range set.pieces[set.first[b]:set.first[b+1]] {
			rest[b].classes, rest[b].work = rest[b].classes|1<<(o.class%64), rest[b].work+pieceWork+len(o.index)
		}
	}
	var order []int
	for {
		part := s.part(rest)
		each := min(sides(rest, part))
		if float64(each) < leastPhase*float64(total) {
			break
		}
		next := phase{ends: [3]int{len(order)}}
		for side, own := range []uint64{part, ^part} {
			left := each
			rest = slices.DeleteFunc(rest, func(l load) bool {
				if left <= 0 || l.classes&own != l.classes {
					return false
				}
				order, left = append(order, l.block), left-l.work
				return true
			})
			next.ends[side+1] = len(order)
		}
		set.phases = append(set.phases, next)
	}
	if len(order) == 0 {
		return
	}
	set.phases = append(set.phases, phase{ends: [3]int{len(order), len(set.blocks), len(set.blocks)}})
	for _, l := range rest {
		order = append(order, l.block)
	}
	s.reorder(order)
}

// reorder also copies the rows, so that each range of blocks lies together in memory.
func (s *solver) reorder(order []int) {
	set := &s.set
	blocks, first, pieces, dual := slices.Clone(set.blocks), slices.Clone(set.first), slices.Clone(set.pieces), slices.Clone(s.current.dual)
	set.first, set.pieces, s.current.dual = set.first[:1], set.pieces[:0], s.current.dual[:0]
	set.index, set.value = slices.Grow(set.index[:0], set.entries), slices.Grow(set.value[:0], set.entries)
	for at, b := range order {
		for _, o := range pieces[first[b]:first[b+1]] {
			if from := len(set.index); !set.shared {
				set.index, set.value = append(set.index, o.index...), append(set.value, o.value...)
				o.index, o.value = set.index[from:], set.value[from:]
			}
			set.pieces = append(set.pieces, o)
		}
		set.blocks[at], set.first = blocks[b], append(set.first, int32(len(set.pieces)))
		s.current.dual = append(s.current.dual, dual[first[b]:first[b+1]]...)
	}
}

// sweepPhases takes the phases, and the runs of blocks within each, in a new random order.
func (s *solver) sweepPhases(at *state, g goal) {
	set := &s.set
	set.order = sampling.Range(set.order, len(set.phases))
	s.random.Shuffle(set.order)
	for _, p := range set.order {
		ends := set.phases[p].ends
		s.monitor.Team.Run(2, func(side, _ int) {
			w := &s.sweepers[side]
			w.order = sampling.Range(w.order, (ends[side+1]-ends[side]+longestRun-1)/longestRun)
			w.random.Shuffle(w.order)
			for _, r := range w.order {
				from := ends[side] + int(r)*longestRun
				for b := from; b < min(from+longestRun, ends[side+1]); b++ {
					s.step(w.terms, set.pieces[set.first[b]:set.first[b+1]], at.dual[set.first[b]:set.first[b+1]], at.cells, g)
				}
			}
		})
	}
}

// sweeper is the workspace of one side of a phase.
type sweeper struct {
	random *sampling.Source
	terms  []term
	order  []int32
}
