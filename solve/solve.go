package solve

import (
	"context"
	"fmt"
	"time"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/stop"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// DefaultTolerance is the relative gap that is proved when Settings names none.
const DefaultTolerance = 1e-4

// Method is a way to solve a linear program. The packages below this one each have one.
type Method interface {
	// String returns the method's name, as the --solver flag spells it.
	String() string
	// Run is called by Solve, and is not for other callers.
	Run(ctx context.Context, m *monitor.Monitor) error
}

// Settings are what all methods share. The zero value is ready to use.
type Settings struct {
	// Method is the method that runs. Nil chooses one from the problem's size and structure.
	Method Method
	// Tolerance is the [lp.Summary] Gap to prove. Zero means DefaultTolerance.
	Tolerance float64
	// TimeLimit and MaxIterations end the solve early with the status Limit. Zero means no limit.
	TimeLimit     time.Duration
	MaxIterations int
	// Threads is the number of threads. Zero means every core.
	Threads int
	// Seed drives the randomised methods. The same Seed and Threads give the same result. The
	// commands use 1 unless told otherwise.
	Seed uint64
	// Start is the solution of a similar problem of the same size, for Solve to begin from.
	Start *lp.Solution

	// Progress, if set, is called a few times a second with the best values so far.
	Progress func(lp.Summary)
	// Verbose calls Progress at every iteration, at the price of checking every iterate.
	Verbose bool
	// Log, if set, is told which method was chosen and why.
	Log func(message string)
}

// Solve minimises the problem. When the time limit passes or ctx ends, it returns the best point
// so far with the status Limit or Interrupted, and no error. Always look at the status.
func Solve(ctx context.Context, problem *lp.Problem, settings Settings) (*lp.Solution, error) {
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	if err := settings.validate(problem); err != nil {
		return nil, err
	}
	ctx, cancel := stop.After(ctx, settings.TimeLimit)
	defer cancel()
	if settings.Tolerance == 0 {
		settings.Tolerance = DefaultTolerance
	}
	if settings.Method == nil {
		settings.Method = auto{}
	}
	team := parallel.NewTeam(settings.Threads)
	defer team.Close()

	m := monitor.New(monitor.Config{
		Context: ctx, Problem: bind(problem, team), Tolerance: settings.Tolerance, Team: team, Seed: settings.Seed,
		Start: settings.Start, MaxIterations: settings.MaxIterations,
		Report: settings.Progress, Verbose: settings.Verbose && settings.Progress != nil, Log: settings.Log,
	})
	m.Solver = settings.Method.String()
	if monitor.BoundsCross(problem) {
		return m.Finish(nil)
	}
	ending := settings.Method.Run(ctx, m)
	if m.NeedsFeasiblePoint() {
		ending = m.FindFeasiblePoint(func(aside *monitor.Monitor) error { return settings.Method.Run(ctx, aside) })
	}
	return m.Finish(ending)
}

// bind gives this solve its own copy of the parts of a problem that use threads and scratch memory.
func bind(problem *lp.Problem, team *parallel.Team) *lp.Problem {
	bound := *problem
	if c, ok := problem.Certifier.(parallel.Binder[lp.Certifier]); ok {
		bound.Certifier = c.Bind(team)
	}
	if a, ok := problem.A.(parallel.Binder[lp.Operator]); ok {
		bound.A = a.Bind(team)
	}
	return &bound
}

func (s Settings) validate(problem *lp.Problem) error {
	rows, cols := problem.A.Dims()
	if s.Start != nil && (len(s.Start.X) != cols || len(s.Start.Y) != rows) {
		return fmt.Errorf("solve: the start has %d variables and %d rows, but the problem has %d and %d; give a solution of a problem of this size",
			len(s.Start.X), len(s.Start.Y), cols, rows)
	}
	return stop.Check(s.Tolerance, s.TimeLimit, s.MaxIterations, s.Threads)
}
