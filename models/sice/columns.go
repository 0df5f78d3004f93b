package sice

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// column is one solved column, in the units of S. Its JSON form is part of the shard files.
type column struct {
	Variable int `json:"variable"`
	// Lambda is above the one asked for if the column is infeasible there.
	Lambda     float64   `json:"lambda"`
	Status     lp.Status `json:"status"`
	Objective  float64   `json:"objective"`
	Bound      float64   `json:"bound"`
	Violation  float64   `json:"violation"`
	Iterations int       `json:"iterations"`
	Rows       []int32   `json:"rows"`
	Values     []float64 `json:"values"`
	// reason is why it has stalled, which a shard does not keep.
	reason string
}

// follow returns, for each λ, every listed column of one S. The columns are solved side by side,
// and none depends on the thread that takes it.
func (p *problem) follow(ctx context.Context, s *covariance.Matrix, lambdas []float64, settings solve.Settings, m *meter) ([][]column, error) {
	stated, err := p.formulate(s)
	if err != nil {
		return nil, err
	}
	// The context carries the time limit, and the meter reports on all columns together.
	j := &job{problem: p, s: s, stated: stated, settings: settings, threads: parallel.Threads(settings.Threads), lambdas: lambdas, meter: m}
	j.settings.TimeLimit, j.settings.Progress = 0, nil
	if len(p.Columns) != 1 {
		j.settings.Threads, j.settings.Log, j.settings.Start = 1, nil, nil
	}
	for range lambdas {
		j.solved = append(j.solved, make([]column, len(p.columns)))
	}
	return j.solved, j.run(ctx)
}

// worker solves columns on one goroutine.
type worker struct {
	*job
	path    *solve.Path
	scratch []float64
}

// solve returns one listed column at each of some values of λ.
func (w *worker) solve(ctx context.Context, place int, lambdas []float64) (solved []column, _ error) {
	j := w.columns[place]
	for point, err := range w.path.Follow(ctx, w.stated.Column(j), lambdas) {
		if err != nil {
			return nil, err
		}
		c := column{
			Variable: j, Lambda: point.Lambda, Status: point.Status, Iterations: point.Iterations,
			Objective: point.Objective, Bound: max(0, min(point.Bound, point.Objective)), Violation: point.Violation, reason: point.Reason,
		}
		for _, i := range point.Support {
			c.Values = append(c.Values, point.X[i])
			if w.Method == Neighborhood && int(i) >= j {
				i++
			}
			c.Rows = append(c.Rows, i)
		}
		solved = append(solved, w.assemble(c))
	}
	return solved, nil
}

// feasibleShare of λ is a violation that leaves the gap of an unproved column meaningful.
const feasibleShare = 1e-6

func (c *column) summary(solver string) lp.Summary {
	s := lp.Summary{Status: c.Status, Solver: solver, Objective: c.Objective, Bound: c.Bound, Gap: 1, Violation: c.Violation, Iterations: c.Iterations}
	if c.Status == lp.Optimal || c.Violation <= feasibleShare*c.Lambda {
		s.Gap = verdict.Gap(c.Objective, c.Bound)
	}
	s.Reason = cmp.Or(c.reason, verdict.Reason(c.Status, nil))
	return s
}

// cancelled is the share of a variable's variance below which what a regression leaves of it has lost
// half its digits in float64.
const cancelled = 1e-8

// assemble turns a regression into a column of the precision matrix. One that leaves no variance
// has none, and is marked by an infinite diagonal.
func (w *worker) assemble(c column) column {
	if w.Method != Neighborhood {
		return c
	}
	at, _ := slices.BinarySearch(c.Rows, int32(c.Variable))
	c.Rows, c.Values = slices.Insert(c.Rows, at, int32(c.Variable)), slices.Insert(c.Values, at, -1)
	variance, size := w.s.Quadratic(c.Rows, c.Values, w.scratch), w.s.Sizes[c.Variable]
	noise := 0.0
	if variance < cancelled*size*size {
		variance, noise = w.s.PreciseQuadratic(c.Rows, c.Values)
	}
	if !(variance > noise) {
		c.Rows, c.Values = c.Rows[at:at+1], []float64{math.Inf(1)}
		return c
	}
	for e := range c.Values {
		c.Values[e] /= -variance
	}
	return c
}
