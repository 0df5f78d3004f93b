// Package monitor is the one stop test of all methods. A method offers its points, and only the
// monitor, from what it checks on the problem as given, decides the status.
package monitor

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/sparselp/sparselp/internal/parallel"
	"github.com/sparselp/sparselp/lp"
)

var (
	// ErrStalled ends a method that can make no more progress.
	ErrStalled = errors.New("no more progress")
	// ErrIterationLimit ends a method that has used its iterations.
	ErrIterationLimit = errors.New("iteration limit")
)

// glimpseInterval is the time between two looks at a method that has nothing to offer yet.
const glimpseInterval = 200 * time.Millisecond

// Config is what a method needs to know about one solve.
type Config struct {
	Problem   *lp.Problem
	Tolerance float64
	Team      *parallel.Team
	Seed      uint64
	// Start is an optional point to begin from.
	Start         *lp.Solution
	MaxIterations int
	// Report, if set, hears of progress: after every iteration if Verbose, and otherwise now and then.
	Report  func(lp.Summary)
	Verbose bool
	// Log, if set, hears of decisions.
	Log func(message string)
}

// Monitor follows one solve.
type Monitor struct {
	Config
	// Solver names the method that is running.
	Solver string
	// InnerIterations counts steps of conjugate gradients.
	InnerIterations int

	iterations int
	// offered decides when to stop. Glimpses come at times that vary from run to run, so they
	// are kept apart and count only when the solve is cut short.
	offered, glimpsed record
	nextGlimpse       time.Time
	nextReport        time.Time
}

// New starts to follow a solve.
func New(config Config) *Monitor {
	soon := time.Now().Add(glimpseInterval)
	return &Monitor{Config: config, offered: emptyRecord(), glimpsed: emptyRecord(), nextGlimpse: soon, nextReport: soon}
}

// Next counts an iteration. If the method must stop it returns the reason, and the method then
// offers its last point.
func (m *Monitor) Next(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if m.MaxIterations > 0 && m.iterations >= m.MaxIterations {
		return ErrIterationLimit
	}
	m.iterations++
	return nil
}

// Iterations returns the number of iterations so far.
func (m *Monitor) Iterations() int { return m.iterations }

// Offer checks a point, which it may change, and reports whether the problem is now solved.
// Either half may be nil if the problem has a certifier.
func (m *Monitor) Offer(x, y []float64) bool {
	began := time.Now()
	m.offered.consider(m.Problem, x, y)
	m.checked(began)
	return m.Solved()
}

// Solved reports whether the points offered so far solve the problem.
func (m *Monitor) Solved() bool { return m.offered.error() <= m.Tolerance }

// Best returns the best objective and bound that have been offered.
func (m *Monitor) Best() (objective, bound float64) { return m.offered.objective, m.offered.bound }

// Glimpse checks the point that current returns, if it is time for a look. It has no effect on
// the course of the solve.
func (m *Monitor) Glimpse(current func() (x, y []float64)) {
	if began := time.Now(); m.Verbose || began.After(m.nextGlimpse) {
		x, y := current()
		m.glimpsed.consider(m.Problem, x, y)
		m.checked(began)
	}
}

// checked reports progress, and spaces the glimpses so that they take a twentieth of the time at most.
func (m *Monitor) checked(began time.Time) {
	now := time.Now()
	m.nextGlimpse = now.Add(max(glimpseInterval, 20*now.Sub(began)))
	if m.Report != nil && (m.Verbose || now.After(m.nextReport)) {
		m.nextReport = now.Add(glimpseInterval)
		m.Report(m.summary(merge(m.offered, m.glimpsed)))
	}
}

// Logf tells the listener of a decision.
func (m *Monitor) Logf(format string, args ...any) {
	if m.Log != nil {
		m.Log(fmt.Sprintf(format, args...))
	}
}

// Finish turns the way in which a method ended into a solution. An error other than a reason to
// stop is passed on.
func (m *Monitor) Finish(ending error) (*lp.Solution, error) {
	status, best := lp.Stalled, m.offered
	switch {
	case errors.Is(ending, context.Canceled):
		status, best = lp.Interrupted, merge(best, m.glimpsed)
	case errors.Is(ending, context.DeadlineExceeded):
		status, best = lp.Limit, merge(best, m.glimpsed)
	case errors.Is(ending, ErrIterationLimit):
		status = lp.Limit
	case ending != nil && !errors.Is(ending, ErrStalled):
		return nil, ending
	}
	if best.error() > m.Tolerance {
		// The origin, once repaired, can beat a point from the first few iterations.
		rows, cols := m.Problem.A.Dims()
		best.consider(m.Problem, make([]float64, cols), make([]float64, rows))
	}
	if best.error() <= m.Tolerance {
		status = lp.Optimal
	}
	solution := &lp.Solution{Summary: m.summary(best), X: best.x, Y: best.y}
	solution.Status = status
	return solution, nil
}

func (m *Monitor) summary(r record) lp.Summary {
	// Rounding can put a tight bound a hair above the objective, and lowering a bound is safe.
	bound := math.Min(r.bound, r.objective)
	return lp.Summary{
		Solver: m.Solver, Objective: r.objective, Bound: bound, Gap: lp.RelativeGap(r.objective, bound),
		Iterations: m.iterations, InnerIterations: m.InnerIterations,
	}
}
