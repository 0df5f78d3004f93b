package sift

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/barrier"
)

// pricing says how near each argument is to mattering. What is priced is the slope of a weight, and the value of a score.
type pricing struct {
	// lower and upper are the range of the priced number in which the argument is idle.
	lower, upper []float64
	// reach is about how far that number moves, beside those of the other arguments on its side.
	reach []float64
	// room is the distance to the nearer end of the range, over the reach. It is negative outside.
	room []float32
	// width is, for the weights and for the scores, the room of a typical argument that is not idle.
	width [2]float64
	// returns counts how often an argument has been missed. The set would cycle if it could go again and again.
	returns []uint8
	// before has the priced numbers before the last step, once there has been one.
	before   []float64
	rebuilds int

	// shift is as restrict returns it, and index and value are the memory of the working set's matrix.
	shift []float64
	index []int32
	value []float64
}

// prepare sets up the pricing, the first time that it is needed.
func (s *sifter) prepare() {
	if s.reach != nil {
		return
	}
	n := s.Funcs.Len()
	s.at, s.tilt, s.tilted = form.NewPoint(n), make([]float64, s.Weights()), make([]float64, s.Scores())
	s.lower, s.upper, s.room, s.returns = make([]float64, n), make([]float64, n), make([]float32, n), make([]uint8, n)
	s.findMaxima()
	for i := range s.Scores() {
		s.constant += s.Score(i).Minimum(0)
	}
	s.reach = s.leverages()
	for o, leverage := range s.reach {
		unit := s.units.Value[o]
		if o < s.Weights() {
			unit = s.units.Objective / unit
		}
		s.reach[o] = unit * math.Sqrt(max(leverage, 1e-200))
	}
}

// leverages returns the sum of each argument's squared entries, each as a share of those of its other argument.
// A row with a rare feature thus has a high one, as it should.
func (s *sifter) leverages() []float64 {
	n, unit := s.Weights(), s.units.Value
	sums, columns := make([]float64, len(unit)), make([]float64, n)
	for i := range s.Scores() {
		index, value := s.A.Row(i)
		scale, row := 1/unit[n+i], 0.0
		for p, j := range index {
			entry := value[p] * unit[j]
			row += entry * entry
		}
		for p, j := range index {
			square := value[p] * value[p]
			columns[j], sums[j] = columns[j]+square*scale*scale, sums[j]+square*(1/row)
		}
	}
	for j, squares := range columns {
		if sums[j] *= unit[j] * unit[j]; squares > 0 {
			columns[j] = 1 / squares
		}
	}
	// A level follows its pieces, and does not move them.
	for _, j := range s.Levels {
		columns[j] = 0
	}
	for i := range s.Scores() {
		index, value := s.A.Row(i)
		sum := 0.0
		for p, j := range index {
			sum += value[p] * value[p] * columns[j]
		}
		sums[n+i] = sum / (unit[n+i] * unit[n+i])
	}
	return sums
}

// harmless is by how many widths a range may be missed, and shortOfCrossing the share of the way there that is otherwise kept.
const harmless, shortOfCrossing = 1, 0.9

// priceStep prices the point that a step has led to. A run cannot mend a range that is missed by more than the width
// of its undecided arguments, so the step is then cut short where the first is left. The rooms remain those of the whole step.
func (s *sifter) priceStep(run *barrier.Solver) (strays int) {
	if strays = s.price(run); strays > 0 && s.before != nil {
		s.findWidths(run.Undecided())
		if share := s.firstCrossing(); share < 1 {
			run.Retreat(shortOfCrossing * share)
			s.complete(run)
		}
	}
	s.before = append(append(s.before[:0], s.at.Slope[:s.Weights()]...), s.at.Value[s.Weights():]...)
	return strays
}

// firstCrossing returns the share of the last step at which an argument left its range for far beyond. It ranks all that did
// before the others, in that order.
func (s *sifter) firstCrossing() float64 {
	first := 1.0
	for o, before := range s.before {
		if s.inside[o] || float64(s.room[o]) >= -harmless*s.width[s.sideOf(o)] || !(before > s.lower[o] && before < s.upper[o]) {
			continue
		}
		now := s.priced(o)
		share := (piecewise.Within(now, s.lower[o], s.upper[o]) - before) / (now - before)
		first, s.room[o] = min(first, share), float32(max(-1e30, -1e15/share))
	}
	return first
}

func (s *sifter) sideOf(o int) int {
	if o < len(s.tilt) {
		return 0
	}
	return 1
}

func (s *sifter) priced(o int) float64 {
	if o < len(s.tilt) {
		return s.at.Slope[o]
	}
	return s.at.Value[o]
}

// price takes up the point of a run, sets the room of the idle arguments, and counts those that have left their ranges.
func (s *sifter) price(run *barrier.Solver) (strays int) {
	s.complete(run)
	return int(s.monitor.Team.Sum(len(s.inside), 2, func(from, to int) (strays float64) {
		for o := from; o < to; o++ {
			if !s.inside[o] {
				if s.measure(o); s.room[o] < 0 {
					strays++
				}
			}
		}
		return strays
	}))
}

// complete takes a product with the whole matrix only for a side that has idle arguments.
func (s *sifter) complete(run *barrier.Solver) {
	n, team := s.Weights(), s.monitor.Team
	run.Point(s.at, s.members)
	if run.Scores() < s.Scores() {
		s.a.Mul(team, s.at.Value[n:], s.at.Value[:n], 1)
		s.settleLevels(s.at.Value)
	} else if s.shift != nil {
		kernel.Axpy(s.at.Value[n:], 1, s.shift[run.Weights():])
	}
	if run.Weights()+s.leading < n {
		rows := make([]int32, run.Scores())
		for at, o := range s.members[run.Weights():] {
			rows[at], s.slopes[at] = o-int32(n), -s.at.Slope[o]
		}
		clear(s.at.Slope[:n])
		s.a.AddRows(team, s.at.Slope[:n], rows, s.slopes, 1)
	}
	kernel.Axpy(s.at.Slope[:n], -1, s.tilt)
}

func (s *sifter) measure(o int) {
	priced := s.priced(o)
	room := priced - s.lower[o]
	if above := s.upper[o] - priced; above < room {
		room = above
	}
	s.room[o] = float32(room / s.reach[o])
}

// locate sets the range in which an argument would be idle as it now stands, and returns the value or the slope that it would
// then keep. An argument that cannot be idle gets an empty range.
func (s *sifter) locate(o int) (kept float64) {
	g, value := s.Funcs.At(o), s.at.Value[o]
	if g.Linear() || g.Fixed() {
		s.lower[o], s.upper[o] = math.Inf(1), math.Inf(-1)
		return 0
	}
	k := g.NearestKnot(value)
	if o < s.Weights() {
		s.lower[o], s.upper[o] = g.Slope(k), g.Slope(k+1)
		return g.Knot(k)
	}
	if value > g.Knot(k) && !math.IsInf(g.Slope(k+1), 0) || math.IsInf(g.Slope(k), 0) {
		k++
	}
	s.lower[o], s.upper[o] = g.Segment(k)
	return g.Slope(k)
}

// leave takes an argument out of the working set.
func (s *sifter) leave(o int) {
	if s.inside[o] = false; o < s.Weights() {
		s.at.Value[o] = s.locate(o)
	} else {
		s.at.Slope[o] = s.locate(o)
	}
}

// leastDistance is that of barrier.Newcomer.
func (s *sifter) leastDistance(o int) float64 {
	switch {
	case o < s.Weights():
		return s.width[0] * s.reach[o]
	case s.leads[o-s.Weights()]:
		s.leads[o-s.Weights()] = false
		return 0
	}
	return s.width[1] * s.reach[o]
}
