package sice

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/sparselp/sparselp/internal/dantzig"
	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/stop"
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
}

// worker solves columns on one goroutine.
type worker struct {
	*problem
	s       *covariance.Matrix
	path    *dantzig.Path
	scratch []float64
	shared  lp.Operator
}

// meter counts the columns of a whole fit, selection included.
type meter struct {
	mutex       sync.Mutex
	done, total int
	report      func(done, total int)
}

func (m *meter) count() {
	if m.report != nil {
		m.mutex.Lock()
		defer m.mutex.Unlock()
		m.done++
		m.report(m.done, max(m.done, m.total))
	}
}

// eachColumn calls work for each place in the list of columns, in parallel. A column's result must
// not depend on which worker it gets.
func (p *problem) eachColumn(s *covariance.Matrix, m *meter, work func(w *worker, place int) error) error {
	var group errgroup.Group
	var next atomic.Int64
	for range min(parallel.Threads(p.Settings.Threads), len(p.columns)) {
		group.Go(func() error {
			w := &worker{problem: p, s: s, path: dantzig.New(s, p.Method == Neighborhood), scratch: make([]float64, s.Samples())}
			for place := int(next.Add(1) - 1); place < len(p.columns); place = int(next.Add(1) - 1) {
				if err := work(w, place); err != nil {
					next.Store(int64(len(p.columns)))
					return err
				}
				m.count()
			}
			return nil
		})
	}
	return group.Wait()
}

func (p *problem) solverName() string {
	if method := p.Settings.Method; method != nil && method.String() != "auto" {
		return method.String()
	}
	return "simplex"
}

// solveColumns solves every listed column at one λ.
func (p *problem) solveColumns(ctx context.Context, lambda float64, m *meter) ([]column, error) {
	columns := make([]column, len(p.columns))
	return columns, p.eachColumn(p.s, m, func(w *worker, place int) (err error) {
		if j := p.columns[place]; ctx.Err() != nil {
			columns[place] = w.untouched(ctx, j, lambda)
		} else if p.solverName() == "simplex" {
			w.path.Begin(j, lambda)
			columns[place], err = w.descend(ctx, j, lambda)
		} else {
			columns[place], err = w.solveNamed(ctx, j, lambda)
		}
		return err
	})
}

// untouched is a column that there was no time for. Its violation is an upper limit in the neighbourhood form.
func (w *worker) untouched(ctx context.Context, j int, lambda float64) column {
	largest := 1.0
	if w.Method == Neighborhood {
		largest = w.s.Sizes[j] * w.largestSize
	}
	return w.assemble(column{Variable: j, Lambda: lambda, Status: stop.Reason(ctx), Violation: max(0, largest-lambda)})
}

// descend follows a path that has begun down to lambda, and proves the point.
func (w *worker) descend(ctx context.Context, j int, lambda float64) (column, error) {
	point, err := w.path.Descend(ctx, lambda)
	c := column{Variable: j, Lambda: lambda, Status: lp.Optimal, Iterations: point.Pivots, Rows: point.Index, Values: point.Value}
	if err != nil {
		return c, err
	}
	if point.Infeasible {
		c.Lambda = point.Lambda
	}
	c.Objective, c.Bound, c.Violation = w.path.Prove(point, c.Lambda)
	tolerance := w.Settings.Tolerance
	if !(stop.Gap(c.Objective, c.Bound) <= tolerance && c.Violation <= tolerance*c.Lambda) || stop.Undercuts(c.Objective, c.Bound, tolerance) {
		c.Status = stop.Reason(ctx)
	}
	c.Bound = min(c.Bound, c.Objective)
	return w.assemble(c), nil
}

// solveNamed runs the named solver. Only the path knows an infeasible column's smallest λ.
func (w *worker) solveNamed(ctx context.Context, j int, lambda float64) (column, error) {
	stated, err := w.formulate(w.s, j, lambda, w.shared)
	if err != nil {
		return column{}, err
	}
	w.shared = stated.A
	program, err := stated.Problem()
	if err != nil {
		return column{}, err
	}
	settings := solve.Settings{Method: w.Settings.Method, Tolerance: w.Settings.Tolerance, MaxIterations: w.Settings.MaxIterations, Seed: w.Settings.Seed, Threads: 1}
	if len(w.Columns) == 1 {
		settings.Threads, settings.Log = w.Settings.Threads, w.Settings.Log
	}
	solution, err := solve.Solve(ctx, program, settings)
	if err != nil {
		return column{}, err
	}
	if solution.Status == lp.Infeasible || solution.Status == lp.Stalled {
		w.path.Begin(j, lambda)
		if c, err := w.descend(ctx, j, lambda); err != nil || c.Lambda > lambda {
			return c, err
		}
		solution.Status = lp.Stalled
	}
	c := column{Variable: j, Lambda: lambda, Status: solution.Status, Iterations: solution.Iterations}
	c.Objective, c.Violation = stated.Evaluate(solution.X)
	c.Bound = max(0, min(solution.Bound, c.Objective))
	for i, v := range solution.X {
		if w.Method == Neighborhood && i >= j {
			i++
		}
		if v != 0 {
			c.Rows, c.Values = append(c.Rows, int32(i)), append(c.Values, v)
		}
	}
	return w.assemble(c), nil
}

// assemble turns a regression into a column of the precision matrix. One that leaves no variance
// has none, and is marked by an infinite diagonal.
func (w *worker) assemble(c column) column {
	if w.Method != Neighborhood {
		return c
	}
	at, _ := slices.BinarySearch(c.Rows, int32(c.Variable))
	c.Rows, c.Values = slices.Insert(c.Rows, at, int32(c.Variable)), slices.Insert(c.Values, at, -1)
	variance, size := w.s.Quadratic(c.Rows, c.Values, w.scratch), w.s.Sizes[c.Variable]
	if !(variance > 1e-12*size*size) {
		c.Rows, c.Values = c.Rows[at:at+1], []float64{math.Inf(1)}
		return c
	}
	for e := range c.Values {
		c.Values[e] /= -variance
	}
	return c
}
