package sift

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/sparse"
)

// restricted returns a run on the arguments that are inside, which goes on from the last if there is one.
func (s *sifter) restricted(ctx context.Context, last *barrier.Solver) (*barrier.Solver, error) {
	before := s.members
	task, units := s.restrict()
	task.Review = s.review
	s.monitor.Logf("ipm: working on %d weights and %d scores", task.Weights(), task.Scores())
	run, err := barrier.New(ctx, s.monitor, task, units, barrier.Options{})
	if err != nil || last == nil {
		return run, err
	}
	source := make([]int32, len(s.members))
	for at, old := 0, 0; at < len(source); at++ {
		for old < len(before) && before[old] < s.members[at] {
			old++
		}
		if source[at] = -1; old < len(before) && before[old] == s.members[at] && (s.rescaled == nil || s.rescaled[before[old]] == 0) {
			source[at] = int32(old)
		}
	}
	s.rescaled = nil
	run.Resume(last, source, func(at int) barrier.Newcomer {
		o := int(s.members[at])
		c := barrier.Newcomer{Value: s.at.Value[o], Slope: s.at.Slope[o], Least: s.leastDistance(o)}
		if o < s.Weights() {
			c.Slope += s.tilt[o]
		} else {
			c.Value -= s.shift[at]
		}
		return c
	})
	return run, nil
}

func (s *sifter) listMembers() {
	s.members = make([]int32, 0, len(s.members))
	for o, inside := range s.inside {
		if inside {
			s.members = append(s.members, int32(o))
		}
	}
}

// restrict lists the working set and states it as a form.
func (s *sifter) restrict() (task barrier.Task, units form.Units) {
	s.listMembers()
	if s.tilt == nil {
		return s.Task, s.units
	}
	s.updateTilt()
	f := &form.Form{Funcs: piecewise.NewTable(len(s.members)), Offset: s.Offset + s.constant + s.idleWeights()}
	f.A, s.shift = s.submatrix()
	units = form.Units{Value: make([]float64, len(s.members)), Objective: s.units.Objective}
	var shifted, scaled [piecewise.Room]float64
	for at, o := range s.members {
		g := s.Funcs.At(int(o))
		if int(o) >= s.Weights() {
			f.Offset -= g.Minimum(0)
		}
		if int(o) < s.Weights() {
			g = g.Tilt(scaled[:], 1, s.tilt[o])
			f.Offset += s.tilt[o] * g.Clamp(0)
		} else if s.shift[at] != 0 {
			moved := g.Compose(shifted[:], 1, s.shift[at])
			f.Offset += g.Value(moved.Clamp(0) + s.shift[at])
			g = moved
		}
		if s.factors != nil && s.factors[o] > 1 {
			g = g.Tilt(scaled[:], s.factors[o], 0)
		}
		f.Funcs.Append(g)
		units.Value[at] = s.units.Value[o]
	}
	task = barrier.Task{Form: f, Partial: true}
	if s.factors == nil {
		task.Restore = func(p form.Point) (x, y []float64) { return s.Restore(s.embed(p)) }
	}
	return task, units
}

// updateTilt follows the changes in the slopes of the idle scores.
func (s *sifter) updateTilt() {
	n := s.Weights()
	var rows []int32
	var changes []float64
	for i, before := range s.tilted {
		slope := s.at.Slope[n+i]
		if s.inside[n+i] {
			slope = 0
		}
		if slope != before {
			rows, changes, s.tilted[i] = append(rows, int32(i)), append(changes, slope-before), slope
			s.constant += s.intercept(i, slope) - s.intercept(i, before)
		}
	}
	if rows != nil {
		s.a.AddRows(s.monitor.Team, s.tilt, rows, changes, 1)
	}
}

// intercept returns the constant of a score's tangent with some slope, beyond that of the flattest.
func (s *sifter) intercept(i int, slope float64) float64 {
	if slope == 0 {
		return 0
	}
	return s.Score(i).Minimum(slope) - s.Score(i).Minimum(0)
}

// idleWeights returns what the idle weights add to the objective.
func (s *sifter) idleWeights() (sum float64) {
	for j, w := range s.at.Value[:s.Weights()] {
		if w != 0 && !s.inside[j] {
			sum += s.Funcs.At(j).Value(w) + s.tilt[j]*w
		}
	}
	return sum
}

func (s *sifter) submatrix() (a *sparse.Matrix, shift []float64) {
	n := s.Weights()
	weights, _ := slices.BinarySearch(s.members, int32(n))
	place, idle, shifts := slices.Repeat([]int32{-1}, n), slices.Clone(s.at.Value[:n]), false
	for at, j := range s.members[:weights] {
		place[j], idle[j] = int32(at), 0
	}
	shifts = slices.ContainsFunc(idle, func(v float64) bool { return v != 0 })
	entries := 0
	for _, o := range s.members[weights:] {
		index, _ := s.A.Row(int(o) - n)
		entries += min(len(index), weights)
	}
	s.index, s.value = slices.Grow(s.index[:0], entries+1)[:entries+1], slices.Grow(s.value[:0], entries+1)[:entries+1]
	start, kept := make([]int, 1, len(s.members)-weights+1), 0
	shift = make([]float64, len(s.members))
	for at, o := range s.members[weights:] {
		index, value := s.A.Row(int(o) - n)
		for p, j := range index {
			s.index[kept], s.value[kept] = place[j], value[p]
			kept += int(uint32(^place[j]) >> 31)
		}
		if start = append(start, kept); shifts {
			shift[weights+at] = kernel.SparseDot(index, value, idle)
		}
	}
	// The entries are finite and in order. The last run, whose memory they take, has no more use for them.
	a, _ = sparse.New(weights, start, s.index[:kept], s.value[:kept])
	return a, shift
}

// embed returns a point of the working set as a complete one of the whole form.
func (s *sifter) embed(part form.Point) form.Point {
	p := s.at.Clone()
	for at, o := range s.members {
		p.Value[o], p.Slope[o] = part.Value[at], part.Slope[at]
	}
	s.Complete(s.monitor.Team, p)
	s.settleLevels(p.Value)
	s.Snap(s.monitor.Team, p)
	return p
}
