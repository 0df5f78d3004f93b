package monitor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
)

// ErrRefuted ends a method whose ray has shown that there is no optimum.
var ErrRefuted = errors.New("no optimum")

const (
	// latestGlimpse is when the first glimpse comes on the largest problems, for which it is dearest.
	latestGlimpse = 2 * time.Second
	// glimpseSpacing, times what a check took, passes before the next, so that checks cost 5% at most.
	glimpseSpacing = 20
)

// Config is the part of a solve that no method needs to see.
type Config struct {
	// Context ends the polishing of a point.
	Context       context.Context
	MaxIterations int
	Rough         bool
	// Report, if set, hears of progress: after every iteration if Verbose, and otherwise now and then.
	Report  func(lp.Summary)
	Verbose bool
	// Log, if set, hears of decisions.
	Log func(message string)
}

// slowCertifier can give up part of a proof, for a weaker bound, when a context ends.
type slowCertifier interface{ EndWith(context.Context) }

// Task is what a method needs to know about a solve.
type Task struct {
	Problem   *lp.Problem
	Tolerance float64
	Team      *lp.Team
	Seed      uint64
	// Start is an optional point to begin from.
	Start *lp.Solution
}

// Monitor follows one solve.
type Monitor struct {
	Task
	// Solver names the method that is running.
	Solver string
	// InnerIterations counts steps of conjugate gradients.
	InnerIterations int

	config    Config
	declared  form.Declared
	structure lp.Structure
	// part is as in MakePart.
	part       bool
	iterations int
	// offered decides when to stop. Glimpses come at times that vary from run to run, so they
	// are kept apart and count only when the solve is cut short.
	offered, glimpsed  record
	began, nextGlimpse time.Time
	reporter           verdict.Reporter
	// proving ends the proof of an offer.
	proving context.Context

	conditions *conditions
	polishing
	// feasible says that a feasible point was offered. Farkas and descent are checked rays.
	feasible        bool
	farkas, descent []float64
	rayError        float64
	// unproved is the last duals that were offered too early to be worth their proof.
	unproved []float64
	// provedBound is the best bound from extended precision on a problem with no certifier.
	provedBound float64
	// misuse is a method's own fault, which ends the solve with an error.
	misuse error
}

// New starts to follow a solve.
func New(task Task, config Config) *Monitor {
	config.Context = cmp.Or(config.Context, context.Background())
	rows, cols := task.Problem.A.Dims()
	size, declared := rows+cols, form.Of(task.Problem)
	if statement := declared.Statement; statement != nil {
		// The bound of an early point takes a linear system on all its entries.
		size += statement.A.NonZeros() / 4
	}
	wait := min(max(verdict.ReportInterval, time.Duration(size)*time.Microsecond), latestGlimpse)
	m := &Monitor{
		Task: task, config: config, declared: declared, provedBound: math.Inf(-1), polishing: newPolishing(task.Problem),
		began: time.Now(), nextGlimpse: time.Now().Add(wait), reporter: verdict.NewReporter(config.Report, config.Verbose),
		proving: verdict.WithGrace(config.Context),
	}
	m.endProofsWith(m.proving)
	m.offered, m.glimpsed = m.emptyRecord(), m.emptyRecord()
	return m
}

func (m *Monitor) endProofsWith(ctx context.Context) {
	if slow, ok := m.Problem.Certifier.(slowCertifier); ok {
		slow.EndWith(ctx)
	}
}

// Next counts an iteration. If the method must stop it returns the reason, and the method then
// offers its last point.
func (m *Monitor) Next(ctx context.Context) error {
	if err := cmp.Or(m.misuse, ctx.Err()); err != nil {
		return err
	}
	if m.config.MaxIterations > 0 && m.iterations >= m.config.MaxIterations {
		return verdict.ErrIterationLimit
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
	if !m.fits(x, y, m.certified()) {
		return false
	}
	if exactX, exactY := m.polish(x, y); exactX != nil {
		m.consider(&m.offered, exactX, exactY)
		if m.Solved() {
			m.checked(began)
			return true
		}
	}
	m.consider(&m.offered, x, y)
	m.checked(began)
	return m.Solved()
}

// fits reports whether two vectors have the problem's size, and notes the fault if not.
func (m *Monitor) fits(x, y []float64, mayBeNil bool) bool {
	rows, cols := m.Problem.A.Dims()
	if (len(x) == cols || x == nil && mayBeNil) && (len(y) == rows || y == nil && mayBeNil) {
		return true
	}
	m.misuse = fmt.Errorf("solve: the method %s gave %d values and %d duals, but the problem has %d variables and %d rows; give one for each",
		m.Solver, len(x), len(y), cols, rows)
	return false
}

// Solved reports whether the points offered so far solve the problem.
func (m *Monitor) Solved() bool { return m.Distance() <= m.Tolerance }

// Distance returns the least that the tolerance would have to be for the offers so far to do.
func (m *Monitor) Distance() float64 { return m.offered.worst() }

// Best returns the best objective and bound that have been offered.
func (m *Monitor) Best() (objective, bound float64) { return m.offered.objective, m.offered.bound }

// Glimpse checks the point that current returns, if it is time for a look. It has no effect on
// the course of the solve.
func (m *Monitor) Glimpse(current func() (x, y []float64)) {
	if began := time.Now(); m.config.Verbose || began.After(m.nextGlimpse) {
		if x, y := current(); m.fits(x, y, m.certified()) {
			// The proof of an early point can cost many times the whole solve, so it gets only as long as that has run.
			ctx, cancel := context.WithTimeout(m.config.Context, max(verdict.ReportInterval, began.Sub(m.began)))
			defer cancel()
			m.endProofsWith(ctx)
			defer m.endProofsWith(m.proving)
			m.consider(&m.glimpsed, x, y)
			m.checked(began)
		}
	}
}

// checked reports progress, and spaces the glimpses.
func (m *Monitor) checked(began time.Time) {
	now := time.Now()
	m.nextGlimpse = now.Add(max(verdict.ReportInterval, glimpseSpacing*now.Sub(began)))
	m.reporter.Report(func() lp.Summary { return m.summary(m.better(m.offered, m.glimpsed)) })
}

// Logf tells the listener of a decision.
func (m *Monitor) Logf(format string, args ...any) {
	if m.config.Log != nil {
		m.config.Log(fmt.Sprintf(format, args...))
	}
}

// Verbose reports whether the listener wants to hear of every iteration.
func Verbose(m *Monitor) bool { return m.config.Verbose }

// WantsZeros reports that the problem is a model's, whose exact zeros are part of the answer.
func WantsZeros(m *Monitor) bool { return m.certified() || m.Problem.Polish }

// Rough reports that any point within the tolerance will do, whatever its zeros.
func Rough(m *Monitor) bool { return m.config.Rough }

// Remember checks a point that counts only if the solve is cut short.
func Remember(m *Monitor, x, y []float64) { m.consider(&m.glimpsed, x, y) }

// OfferProved is Offer for an engine that has the certifier's numbers already, as it must if the
// point is only the first stage of the whole.
func OfferProved(m *Monitor, x []float64, objective, bound, violation float64) bool {
	r := &m.offered
	r.bracket.Raise(bound)
	if r.bracket.Lower(objective) {
		r.x, r.violation = append(r.x[:0], x...), violation
	}
	r.followBracket()
	m.checked(time.Now())
	return m.Solved()
}
