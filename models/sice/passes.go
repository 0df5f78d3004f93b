package sice

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/simplex"
)

// job solves the listed columns of one S, in an order that makes the most of a run that is stopped. A column that is
// finished is the same in whichever pass that happens.
type job struct {
	*problem
	s        *covariance.Matrix
	stated   *formulate.Precision
	settings solve.Settings
	threads  int
	lambdas  []float64
	meter    *meter
	// solved has the best so far, by λ and by place in the list. finished marks the places that need no more work.
	solved   [][]column
	finished []bool
}

const (
	// easyPivots is many times those of a usual column of a large sparse S. One that needs more waits until the others are done.
	easyPivots = 2000
	// coarsening is the factor on λ of an answer that stands in for one that time may not allow. It takes a tenth of the pivots.
	coarsening = 4
)

func (j *job) run(ctx context.Context) error {
	j.finished = make([]bool, len(j.columns))
	never := func() bool { return false }
	if j.solver != (simplex.Method{}).String() || j.settings.MaxIterations > 0 || len(j.columns) <= j.threads {
		return j.pass(ctx, j.settings.MaxIterations, never, j.finish)
	}
	limit := easyPivots
	if j.s.Formed() {
		// With dense estimates every column is long, and none is far longer than the others.
		limit = 0
	}
	if deadline, limited := ctx.Deadline(); limited {
		halfway := time.Now().Add(time.Until(deadline) / 2)
		if err := j.pass(ctx, limit, func() bool { return time.Now().After(halfway) }, j.try); err != nil {
			return err
		}
		if err := j.pass(ctx, limit, never, j.coarsen); err != nil {
			return err
		}
	}
	if err := j.pass(ctx, limit, never, j.try); err != nil {
		return err
	}
	return j.pass(ctx, 0, never, j.finish)
}

type columnStep func(ctx context.Context, w *worker, place int) error

// pass takes a step on each unfinished column, with a limit on its iterations, until enough says so.
func (j *job) pass(ctx context.Context, limit int, enough func() bool, step columnStep) error {
	settings := j.settings
	if settings.MaxIterations = limit; !slices.Contains(j.finished, false) {
		return nil
	}
	var group errgroup.Group
	var next atomic.Int64
	for range min(j.threads, len(j.columns)) {
		group.Go(func() error {
			path, err := solve.NewPath(settings)
			if err != nil {
				return err
			}
			defer path.Close()
			w := &worker{j, path, make([]float64, j.s.Samples())}
			for place := int(next.Add(1) - 1); place < len(j.columns) && !enough(); place = int(next.Add(1) - 1) {
				if j.finished[place] {
					continue
				}
				if err := step(ctx, w, place); err != nil {
					next.Store(int64(len(j.columns)))
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// try leaves a column unfinished if it is stopped, and skips one that was stopped before.
func (j *job) try(ctx context.Context, w *worker, place int) error {
	last := &j.solved[len(j.lambdas)-1][place]
	if ctx.Err() != nil || last.Iterations >= easyPivots {
		return nil //nolint:nilerr // The last pass gives the column its status.
	}
	columns, err := w.solve(ctx, place, j.lambdas)
	if err == nil {
		j.keep(place, columns, !verdict.Stopped(columns[len(columns)-1].Status))
	}
	return err
}

func (j *job) finish(ctx context.Context, w *worker, place int) error {
	columns, err := w.solve(ctx, place, j.lambdas)
	if err == nil {
		j.keep(place, columns, true)
	}
	return err
}

// coarsen offers a column's optimum at a larger λ as its answer at the smaller ones. Its bound holds there too.
func (j *job) coarsen(ctx context.Context, w *worker, place int) error {
	lowest := j.lambdas[len(j.lambdas)-1]
	if ctx.Err() != nil || lowest >= j.top() {
		return nil //nolint:nilerr // The last pass gives the column its status.
	}
	coarse, err := w.solve(ctx, place, []float64{min(coarsening*lowest, (lowest+j.top())/2)})
	if err != nil {
		return err
	}
	columns := slices.Repeat(coarse, len(j.lambdas))
	for l, lambda := range j.lambdas {
		c := &columns[l]
		if lambda > c.Lambda {
			c.Bound = 0
		}
		c.Status, c.Lambda, c.Violation = lp.Limit, lambda, max(0, c.Violation+c.Lambda-lambda)
	}
	j.keep(place, columns, false)
	return nil
}

// keep enters a column. Of two that were stopped, it keeps the one that is nearer to feasible.
func (j *job) keep(place int, columns []column, finished bool) {
	for l, c := range columns {
		old := j.solved[l][place]
		if verdict.Stopped(c.Status) && old.Lambda > 0 && (!verdict.Stopped(old.Status) || old.Violation < c.Violation) {
			if verdict.Stopped(old.Status) {
				old.Status, old.reason = c.Status, c.reason
			}
			old.Iterations = max(old.Iterations, c.Iterations)
			c = old
		}
		j.solved[l][place] = c
	}
	if j.finished[place] = finished; finished {
		j.meter.count(j.solved[len(j.lambdas)-1][place].summary(j.solver))
	}
}
