package solve

import (
	"context"
	"errors"
	"fmt"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Method is a way to solve a linear program. The packages below this one each have one, and any
// module can add its own.
type Method interface {
	// String returns the method's name, for the summary.
	String() string
	// Run offers points to the monitor until one is accepted, and then returns nil. Otherwise it
	// returns the error that the monitor gave it, or ErrStalled. Any other error fails the solve.
	Run(ctx context.Context, m *Monitor) error
}

// Monitor stands between a [Method] and the result. It checks each point on the problem as given, so
// no method judges its own work. A method reads these fields:
//
//	Problem   *lp.Problem   // not to be changed
//	Tolerance float64
//	Team      *lp.Team
//	Seed      uint64
//	Start     *lp.Solution  // or nil
//
// It may add to InnerIterations, and drives the monitor with these calls:
//
//	Next(ctx) error                       // before each iteration; on an error, offer and return it
//	Offer(x, y []float64) (solved bool)   // checks a point and keeps the best; it may change both
//	Glimpse(func() (x, y []float64))      // in iterations with no offer, for progress and early stops
//	Refute(x, y []float64) error          // checks rays of unboundedness and infeasibility, or nil
//	Distance() float64                    // the tolerance that the best offer would meet
//	Best() (objective, bound float64)
//	Iterations() int
//	Logf(format string, args ...any)
type Monitor = monitor.Monitor

// ErrStalled is how a method says that it can get no further. The status is then lp.Stalled.
var ErrStalled = verdict.ErrStalled

// Solve minimises the problem. When the time limit passes or ctx ends, it returns the best point
// so far with the status Limit or Interrupted, and no error. Always look at the status.
func Solve(ctx context.Context, problem *lp.Problem, settings Settings) (*lp.Solution, error) {
	settings, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	ctx, cancel := verdict.After(ctx, settings.TimeLimit)
	defer cancel()
	team := parallel.NewTeam(settings.Threads)
	defer team.Close()
	return solveOn(ctx, team, problem, settings)
}

// solveOn is Solve once the defaults, the time limit and the threads are in place.
func solveOn(ctx context.Context, team *lp.Team, problem *lp.Problem, settings Settings) (*lp.Solution, error) {
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	if err := checkStart(problem, settings.Start); err != nil {
		return nil, err
	}
	problem, err := withoutStaleProof(problem)
	if err != nil {
		return nil, err
	}
	if problem.Recourse != nil && !decomposes(settings.Method, form.Of(problem)) {
		return solveExtensive(ctx, team, problem, settings)
	}
	if solution, err := solveConditioned(ctx, team, problem, settings); solution != nil || err != nil {
		return solution, err
	}
	m := monitor.New(
		monitor.Task{Problem: bind(problem, team), Tolerance: settings.Tolerance, Team: team, Seed: settings.Seed, Start: settings.Start},
		monitor.Config{Context: ctx, MaxIterations: settings.MaxIterations, Rough: settings.Rough, Report: settings.Progress, Verbose: settings.Verbose && settings.Progress != nil, Log: settings.Log})
	m.Solver = settings.Method.String()
	if monitor.BoundsCross(problem) || solvedByInspection(m) {
		return monitor.Finish(m, nil)
	}
	ending := settings.Method.Run(ctx, m)
	if monitor.NeedsFeasiblePoint(m) {
		ending = monitor.FindFeasiblePoint(m, func(aside *Monitor) error { return settings.Method.Run(ctx, aside) })
	}
	return monitor.Finish(m, ending)
}

// withoutStaleProof drops a formulation's certifier from a problem that has since been changed. The
// general test then judges the problem as it is now.
func withoutStaleProof(problem *lp.Problem) (*lp.Problem, error) {
	if sealed, ok := problem.Recourse.(seal.Sealed); ok && !sealed.Describes(problem) {
		return nil, errors.New("solve: the first stage has been changed, and its Recourse does not know; change what Recourse.Extensive returns instead")
	}
	if sealed, ok := problem.Certifier.(seal.Sealed); ok && !sealed.Describes(problem) {
		changed := *problem
		changed.Certifier = nil
		return &changed, nil
	}
	return problem, nil
}

// solveExtensive writes both stages out for a method that knows nothing of them.
func solveExtensive(ctx context.Context, team *lp.Team, firstStage *lp.Problem, settings Settings) (*lp.Solution, error) {
	whole, places, err := firstStage.Recourse.Extensive()
	if err != nil {
		return nil, err
	}
	settings.Start = nil
	solution, err := solveOn(ctx, team, whole, settings)
	if err != nil {
		return nil, err
	}
	rows, _ := firstStage.A.Dims()
	solution.X, solution.Y = firstStageOf(solution.X, places), solution.Y[:rows]
	return solution, nil
}

func firstStageOf(whole []float64, places []int) []float64 {
	x := make([]float64, len(places))
	for j, place := range places {
		x[j] = whole[place]
	}
	return x
}

// bind gives this solve its own copy of the parts of a problem that use threads and scratch memory.
func bind(problem *lp.Problem, team *parallel.Team) *lp.Problem {
	bound := *problem
	if c, ok := problem.Certifier.(lp.Binder[lp.Certifier]); ok {
		bound.Certifier = c.Bind(team)
	}
	if a, ok := problem.A.(lp.Binder[lp.Operator]); ok {
		bound.A = a.Bind(team)
	}
	return &bound
}

func checkStart(problem *lp.Problem, start *lp.Solution) error {
	rows, cols := problem.A.Dims()
	if start != nil && (len(start.X) != cols || len(start.Y) != rows) {
		return fmt.Errorf("solve: the start has %d variables and %d rows, but the problem has %d and %d; give a solution of a problem of this size",
			len(start.X), len(start.Y), cols, rows)
	}
	return nil
}
