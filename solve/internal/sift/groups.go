package sift

import (
	"context"
	"errors"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/barrier"
)

// These were chosen on multiclass SVMs and multi-task regressions of 40 to 1,000 rows.
const (
	// A working set of groups pays from leastGrouped weights in them, if that is more than there are other scores.
	leastGrouped = 500
	// The first set has firstGroups, and each of the next at most twice as many as the last.
	firstGroups = 40
	// Groups are priced from the relative gap pricedGap on. A strain over one by more than the gap ends the run, and the next
	// has those whose strain is over nearStrain.
	pricedGap, nearStrain = 0.03, 0.85
)

// worthGrouping returns the group norms of a form that is wide with them, and feasible without them.
func worthGrouping(f *form.Form) []form.Cone {
	cones, grouped := f.Cones(), 0
	for _, c := range cones {
		grouped += c.Size()
	}
	if grouped < max(leastGrouped, f.Scores()-2*grouped) || len(cones) < 4*firstGroups {
		return nil
	}
	for i, level := range f.Maxima().Of {
		if level < 0 && f.Score(i).Clamp(0) != 0 {
			return nil
		}
	}
	return cones
}

// groups is the group norms of a form. Each is dropped once at most, so that the set cannot cycle.
type groups struct {
	cones           []form.Cone
	inside, dropped []bool
}

// siftGroups solves the form on a changing set of its group norms. Each run starts cold, since all but the last end early.
func (s *sifter) siftGroups(ctx context.Context, cones []form.Cone) error {
	g := groups{cones, make([]bool, len(cones)), make([]bool, len(cones))}
	s.inside = slices.Repeat([]bool{true}, s.Funcs.Len())
	s.at, s.slopes = form.NewPoint(s.Funcs.Len()), make([]float64, s.Scores())
	s.priceOrigin()
	for least := 0.0; ; least = nearStrain {
		outside := s.chooseGroups(g, least)
		task, units := s.withoutGroups(outside)
		s.monitor.Logf("ipm: working on %d of %d groups", len(cones)-len(outside), len(cones))
		run, err := barrier.New(ctx, s.monitor, task, units, barrier.Options{})
		if err != nil {
			return err
		}
		if err = run.Run(ctx); !errors.Is(err, errRevise) {
			return run.Finish(err)
		}
		// A group's strain is from the other scores alone.
		for _, c := range cones {
			for o := range c.Arguments(s.Form) {
				s.at.Slope[o] = 0
			}
		}
		s.Complete(s.monitor.Team, s.at)
	}
}

// chooseGroups drops those with under the least strain, takes in the most strained of the others, and returns the rest.
func (s *sifter) chooseGroups(g groups, least float64) (outside []form.Cone) {
	strains, kept := make([]float64, len(g.cones)), 0
	for at, c := range g.cones {
		if strains[at] = c.Strain(s.Form, s.at.Slope); g.inside[at] && strains[at] < least && !g.dropped[at] {
			g.inside[at], g.dropped[at] = false, true
		} else if g.inside[at] {
			kept++
		}
	}
	var worst shortlist.List
	worst.Reset(max(firstGroups, kept))
	for at, strain := range strains {
		if !g.inside[at] && strain >= least {
			worst.Offer(at, strain)
		}
	}
	for _, at := range worst.Items() {
		g.inside[at] = true
	}
	for at, c := range g.cones {
		for o := range c.Arguments(s.Form) {
			s.inside[o] = g.inside[at]
		}
		if !g.inside[at] {
			outside = append(outside, c)
		}
	}
	return outside
}

// withoutGroups states the working set. The groups that are outside are zero, and so change no function.
func (s *sifter) withoutGroups(outside []form.Cone) (task barrier.Task, units form.Units) {
	s.listMembers()
	clear(s.at.Value)
	f := &form.Form{Funcs: piecewise.NewTable(len(s.members)), Offset: s.Offset}
	f.A, _ = s.submatrix()
	units.Objective = s.units.Objective
	for _, o := range s.members {
		f.Funcs.Append(s.Funcs.At(int(o)))
		units.Value = append(units.Value, s.units.Value[o])
	}
	review := func(run *barrier.Solver) error {
		gap := run.RelativeGap()
		if !(max(gap, run.Left()) < pricedGap) {
			return nil
		}
		run.Point(s.at, s.members)
		s.Complete(s.monitor.Team, s.at)
		if slices.ContainsFunc(outside, func(c form.Cone) bool { return c.Strain(s.Form, s.at.Slope) > 1+gap }) {
			return errRevise
		}
		return nil
	}
	restore := func(part form.Point) (x, y []float64) {
		p := s.embed(part)
		for _, c := range outside {
			c.Bear(s.Form, p.Slope)
		}
		s.a.MulT(s.monitor.Team, p.Slope[:s.Weights()], p.Slope[s.Weights():], 1)
		kernel.Scale(p.Slope[:s.Weights()], -1, p.Slope[:s.Weights()])
		return s.Restore(p)
	}
	return barrier.Task{Form: f, Partial: true, Review: review, Restore: restore}, units
}
