package monitor

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
)

var (
	// ErrStalled ends a method that can make no more progress.
	ErrStalled = errors.New("no more progress")
	// ErrIterationLimit ends a method that has used its iterations.
	ErrIterationLimit = errors.New("iteration limit")
	// ErrRefuted ends a method whose ray has shown that there is no optimum.
	ErrRefuted = errors.New("no optimum")
)

// glimpseInterval is the time between two looks at a method that has nothing to offer yet.
const glimpseInterval = 200 * time.Millisecond

// latestGlimpse is when the first comes on the largest problems.
const latestGlimpse = 2 * time.Second

// Finisher is a certifier that can also turn a nearly optimal pair into an exact one on its
// support. It leaves its arguments alone, and either result may be nil. It should not spend much
// more than effort products with the matrix.
type Finisher interface {
	Finish(ctx context.Context, x, y []float64, effort float64) (exactX, exactY []float64)
}

// Config is what a method needs to know about one solve.
type Config struct {
	// Context ends the work of a Finisher.
	Context   context.Context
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
	// Effort is how many products with the matrix a Finisher may spend on an offer.
	Effort float64
	// InnerIterations counts steps of conjugate gradients.
	InnerIterations int

	iterations int
	// offered decides when to stop. Glimpses come at times that vary from run to run, so they
	// are kept apart and count only when the solve is cut short.
	offered, glimpsed record
	nextGlimpse       time.Time
	nextReport        time.Time

	conditions *conditions
	// feasible says that a feasible point was offered. Farkas and descent are checked rays.
	feasible        bool
	farkas, descent []float64
}

// New starts to follow a solve.
func New(config Config) *Monitor {
	// The first look is the dearest, since it finds its memory fresh.
	rows, cols := config.Problem.A.Dims()
	soon := time.Now().Add(min(max(glimpseInterval, time.Duration(rows+cols)*time.Microsecond), latestGlimpse))
	return &Monitor{Config: config, Effort: math.Inf(1), offered: emptyRecord(), glimpsed: emptyRecord(), nextGlimpse: soon, nextReport: soon}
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
	if f, ok := m.Problem.Certifier.(Finisher); ok && x != nil && y != nil {
		exactX, exactY := f.Finish(m.Context, x, y, m.Effort)
		if m.consider(&m.offered, exactX, exactY); m.Solved() {
			x, y = nil, nil
		}
	}
	m.consider(&m.offered, x, y)
	m.checked(began)
	return m.Solved()
}

// Solved reports whether the points offered so far solve the problem.
func (m *Monitor) Solved() bool { return m.offered.worst() <= m.Tolerance }

// Distance returns the least that the tolerance would have to be for the offers so far to do.
func (m *Monitor) Distance() float64 { return m.offered.worst() }

// WantsZeros reports that the problem is a model's, whose exact zeros are part of the answer.
func (m *Monitor) WantsZeros() bool { return m.Problem.Certifier != nil }

// Best returns the best objective and bound that have been offered.
func (m *Monitor) Best() (objective, bound float64) { return m.offered.objective, m.offered.bound }

// Glimpse checks the point that current returns, if it is time for a look. It has no effect on
// the course of the solve.
func (m *Monitor) Glimpse(current func() (x, y []float64)) {
	if began := time.Now(); m.Verbose || began.After(m.nextGlimpse) {
		x, y := current()
		m.consider(&m.glimpsed, x, y)
		m.checked(began)
	}
}

// Remember checks a point that counts only if the solve is cut short.
func (m *Monitor) Remember(x, y []float64) { m.consider(&m.glimpsed, x, y) }

// checked reports progress, and spaces the glimpses so that they take a twentieth of the time at most.
func (m *Monitor) checked(began time.Time) {
	now := time.Now()
	m.nextGlimpse = now.Add(max(glimpseInterval, 20*now.Sub(began)))
	if m.Report != nil && (m.Verbose || now.After(m.nextReport)) {
		m.nextReport = now.Add(glimpseInterval)
		m.Report(m.summary(m.better(m.offered, m.glimpsed)))
	}
}

// Logf tells the listener of a decision.
func (m *Monitor) Logf(format string, args ...any) {
	if m.Log != nil {
		m.Log(fmt.Sprintf(format, args...))
	}
}
