package benders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Solver is the method, set up for one program.
type Solver struct {
	*hottopixx.Program
	monitor *monitor.Monitor
	fitters []*fitter
	columns []*column
	master  *master
}

// mostCandidates keeps the master's tableau and the columns' states within a few hundred megabytes.
const mostCandidates = 4000

// New returns nil for a program that is too large for the method.
func New(m *monitor.Monitor, p *hottopixx.Program) *Solver {
	n, _ := p.M.Dims()
	if n > mostCandidates {
		return nil
	}
	all := newCandidates(p.M)
	s := &Solver{Program: p, monitor: m, columns: make([]*column, n), master: newMaster(p, all.norms)}
	for range m.Team.Size() {
		s.fitters = append(s.fitters, newFitter(all))
	}
	return s
}

// RoundCost estimates the simple operations of one fit of every column, from a sample of them.
func (s *Solver) RoundCost() (cost float64) {
	const sampled = 32
	n, f := len(s.columns), s.fitters[0]
	for at := range sampled {
		rows, helpers := float64(len(f.rowsOf(at*n/sampled))), float64(len(f.newColumn(at*n/sampled).helpers))
		cost += rows * helpers * min(rows, helpers) * float64(n) / sampled
	}
	return cost
}

// mostStalled rounds in a row may leave the gap as it is. The bound of a degenerate master can rest for a few.
const mostStalled = 10

// Where the anchors are few, each serves many columns, and the master's diagonal swings widely. These were chosen on digits
// at ranks from 10 to 30, where halving or doubling any of them costs under a fifth.
const (
	// The columns are fitted under a diagonal that keeps steadiness of the last, and only the worst steadyCuts give a cut.
	steadiness, steadyCuts = 0.5, 250
	// faintMass times the gap is what is cleared of a candidate that the master has dropped.
	faintMass = 1e-3
)

// Solve runs rounds until the gap is closed, or no longer narrows. A start is a diagonal of a program that has few anchors
// for its size. With none, the first round has no coupling.
func (s *Solver) Solve(ctx context.Context, start []float64) error {
	steady, wanted := slices.Clone(start), len(s.columns)
	if start != nil {
		wanted = steadyCuts
	}
	s.fitAll(ctx, steady, wanted)
	var ending error
	for stalled, gap, highest := 0, math.Inf(1), 0.0; ending == nil && !s.monitor.Solved(); {
		// A run that is cut short still has the cuts and the coefficients so far.
		ending = s.monitor.Next(ctx)
		bound := s.master.solve(ctx)
		t := slices.Clone(s.master.t)
		if steady != nil {
			approach(steady, t, s.monitor.Distance())
			copy(t, steady)
		}
		misfits, cuts := s.fitAll(ctx, t, wanted)
		objective, violation, _ := s.Repair(t, misfits)
		if s.Rank > 0 {
			t = append(t, objective)
		}
		monitor.OfferProved(s.monitor, t, objective, bound, violation)
		s.monitor.Logf("ipm: fitted the columns one by one, which gave %d cuts", cuts)
		if stalled++; s.monitor.Distance() < gap || bound > highest {
			stalled, gap, highest = 0, s.monitor.Distance(), max(highest, bound)
		}
		if ending == nil && ctx.Err() == nil && stalled > mostStalled {
			return verdict.ErrStalled
		}
	}
	return cmp.Or(ending, ctx.Err())
}

// approach moves a diagonal towards the master's. Exact zeros let the fits leave candidates out.
func approach(steady, t []float64, gap float64) {
	for i, target := range t {
		if steady[i] = target + steadiness*(steady[i]-target); target == 0 && steady[i] < faintMass*gap {
			steady[i] = 0
		}
	}
}

// settled is the difference between an error and its bound that is rounding.
const settled = 1e-12

// fitAll returns the error of each column under t, and gives the master the cuts that t misses most. A nil t has no caps.
func (s *Solver) fitAll(ctx context.Context, t []float64, wanted int) (misfits []float64, cuts int) {
	misfits = make([]float64, len(s.columns))
	proved, enough := make([]float64, len(s.columns)), max(s.master.level+settled, hottopixx.Rounding)
	s.monitor.Team.Run(len(s.columns), func(j, worker int) {
		f := s.fitters[worker]
		if s.columns[j] == nil {
			if s.columns[j] = (&column{candidate: j}); ctx.Err() == nil {
				s.columns[j] = f.newColumn(j)
			}
		}
		misfits[j], proved[j] = f.improve(ctx, s.columns[j], t, enough)
	})
	var worst shortlist.List
	worst.Reset(wanted)
	for j, least := range proved {
		if least > enough {
			worst.Offer(j, least)
		}
	}
	for _, j := range worst.Items() {
		s.master.add(j, s.columns[j].cut)
		cuts++
	}
	return misfits, cuts
}

// improve fits a column again, unless its coefficients are good enough or still the best. It returns their error, and any
// that its cut proves.
func (f *fitter) improve(ctx context.Context, c *column, t []float64, enough float64) (misfit, proved float64) {
	if t == nil {
		if ctx.Err() != nil {
			return 0, 0
		}
		f.fit(ctx, c, nil)
		return 0, c.cut.Value
	}
	if misfit = f.misfit(c, t); misfit <= enough || ctx.Err() != nil {
		return misfit, 0
	}
	least := func() float64 { return c.cut.Value - kernel.SparseDot(c.cut.Rows, c.cut.Gains, t) }
	if c.cut == nil || misfit > least()+settled {
		f.fit(ctx, c, t)
		misfit = min(misfit, f.misfit(c, t))
	}
	return misfit, least()
}
