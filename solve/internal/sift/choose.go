package sift

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/solve/internal/barrier"
)

// These were chosen on 22 tall, wide and square models, whose mean time is flat within a factor of two of each.
const (
	// A side keeps margin times its undecided arguments and spare more, but at least leastShare of those that it has.
	margin, spare, leastShare = 1.5, 50, 0.2
	// growth is the share by which a side may grow for its broken bounds. It grows by leastGrowth for any, since the next
	// would cost another revision.
	growth, leastGrowth = 0.5, 0.1
	// worthwhile is the share of its work that an iteration may keep for a smaller set to repay its making.
	worthwhile = 0.5
	// The predictor is trusted from iteration firstShrink on, once no more than digested is left of the residuals.
	firstShrink, digested = 3, 0.3
)

// mostReturns is how often an argument may be missed before it stays for good.
const mostReturns = 2

// tally is the arguments of one side in the working set.
type tally struct {
	members, undecided int
	// facing is the undecided arguments of the other side, for which this one must have as many.
	facing int
	// least is the share of the members that stay in any case.
	least float64
}

func (t tally) wanted() int {
	return max(int(margin*float64(max(t.undecided, t.facing)))+spare, int(t.least*float64(t.members)))
}

func (s *sifter) tallies(run *barrier.Solver) (sides [2]tally) {
	undecided := run.Undecided()
	// A run that costs less than pricing does has nothing more to gain.
	least := max(leastShare, float64(leastWork+s.A.NonZeros())/float64(run.Work()))
	sides[0].least, sides[1].least = min(1, least), min(1, least)
	for at, o := range s.members {
		if s.isLevel != nil && int(o) < len(s.isLevel) && s.isLevel[o] {
			continue
		}
		side := &sides[0]
		if int(o) >= s.Weights() {
			side = &sides[1]
		}
		if side.members++; undecided[at] {
			side.undecided++
		}
	}
	sides[0].facing, sides[1].facing = min(sides[1].undecided, s.Weights()), min(sides[0].undecided, s.Scores())
	if len(s.Levels) > 0 {
		sides[0].facing = 0
	}
	return sides
}

// mayShrink reports that the predictor can be trusted. Dropping arguments leaves residuals, and it cannot until most are gone.
func (s *sifter) mayShrink(run *barrier.Solver) bool {
	return s.iterations >= firstShrink && run.Left() < digested && run.Work() >= leastWork
}

func (s *sifter) worthShrinking(run *barrier.Solver) bool {
	if !s.mayShrink(run) {
		return false
	}
	entries, arguments := float64(entryWork*run.A.NonZeros()), 0.0
	for _, side := range s.tallies(run) {
		kept := min(side.members, side.wanted())
		entries, arguments = entries*float64(kept)/float64(max(1, side.members)), arguments+float64(argumentWork*kept)
	}
	return entries+arguments < worthwhile*float64(entryWork*run.A.NonZeros()+argumentWork*len(s.members))
}

// choose revises the working set. It keeps the undecided arguments, and fills each side up with those of least room.
func (s *sifter) choose(run *barrier.Solver, shrinks bool) {
	sides, undecided := s.tallies(run), run.Undecided()
	for _, o := range s.members {
		s.locate(int(o))
		s.measure(int(o))
	}
	s.findWidths(undecided)
	for at, o := range s.members {
		if undecided[at] || s.returns[o] >= mostReturns || s.room[o] < 0 || !shrinks {
			s.room[o] = float32(math.Inf(-1))
		}
	}
	s.fill(0, s.Weights(), sides[0])
	s.fill(s.Weights(), len(s.inside), sides[1])
	s.closeMaxima()
}

func (s *sifter) findWidths(undecided []bool) {
	weights, _ := slices.BinarySearch(s.members, int32(s.Weights()))
	s.width = [2]float64{s.typicalRoom(s.members[:weights], undecided[:weights]), s.typicalRoom(s.members[weights:], undecided[weights:])}
}

// typicalRoom returns the median distance of the undecided members from the ends of their ranges.
func (s *sifter) typicalRoom(members []int32, undecided []bool) float64 {
	const sampled = 500
	var rooms []float64
	for at := 0; at < len(members); at += 1 + len(members)/sampled {
		if o := int(members[at]); undecided[at] && (o >= len(s.isLevel) || !s.isLevel[o]) {
			s.locate(o)
			if s.measure(o); s.room[o] > -math.MaxFloat32 && s.room[o] < math.MaxFloat32 {
				rooms = append(rooms, math.Abs(float64(s.room[o])))
			}
		}
	}
	if rooms == nil {
		return 1e-30
	}
	slices.Sort(rooms)
	return max(rooms[len(rooms)/2], 1e-30)
}

// fill sets the working set of one side. A loss that has strayed always comes in, since its slope is wrong. Of the bounds
// that have, the worst do, and a few of those mostly bring the others back.
func (s *sifter) fill(from, to int, side tally) {
	last, quota := s.lastBin(from, to, side)
	for o := from; o < to; o++ {
		room := s.room[o]
		at := bin(room)
		wanted := room < -math.MaxFloat32 || (at < last || at == last && quota > 0) && room < math.MaxFloat32
		if at == last {
			quota--
		}
		switch {
		case o < len(s.isLevel) && s.isLevel[o]:
		case wanted && !s.inside[o]:
			if s.inside[o] = true; room < 0 {
				s.returns[o]++
			}
		case !wanted && s.inside[o]:
			s.leave(o)
		}
	}
}

// lastBin marks the arguments that must be inside. Of the others, it returns the bin of room up to which they come in, and how many of that bin do.
func (s *sifter) lastBin(from, to int, side tally) (last, quota int) {
	var counts [1 << binBits]int32
	kept, strays, strayed := 0, 0, false
	for o := from; o < to; o++ {
		if room := s.room[o]; s.strayedLoss(o) || room < -math.MaxFloat32 {
			strayed = strayed || !s.inside[o]
			s.room[o] = float32(math.Inf(-1))
			kept++
		} else if counts[bin(room)]++; room < 0 {
			strays++
		}
	}
	quota = max(side.wanted()-kept, min(2*strays, int(growth*float64(side.members))+spare))
	if strays > 0 || strayed {
		quota = max(quota, int(leastGrowth*float64(side.members)))
	}
	for ; last < len(counts)-1 && int(counts[last]) <= quota; last++ {
		quota -= int(counts[last])
	}
	return last, quota
}

func (s *sifter) strayedLoss(o int) bool {
	return s.room[o] < 0 && !s.inside[o] && (s.priced(o) < s.lower[o] || s.priced(o) > s.upper[o]) && s.isLoss(o)
}

// binBits cover the sign, the exponent and four bits of the mantissa.
const binBits = 13

// bin rises with the number.
func bin(v float32) int {
	bits := math.Float32bits(v)
	return int((bits ^ (uint32(int32(bits)>>31) | 1<<31)) >> (32 - binBits))
}

// isLoss reports a score that has more than one slope to take.
func (s *sifter) isLoss(o int) bool {
	if o < s.Weights() {
		return false
	}
	g := s.Funcs.At(o)
	slopes := g.Knots() + 1
	for _, end := range [2]float64{g.Slope(0), g.Slope(g.Knots())} {
		if math.IsInf(end, 0) {
			slopes--
		}
	}
	return slopes > 1
}
