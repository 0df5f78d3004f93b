package solve

import (
	"cmp"
	"context"
	"errors"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/alcd"
	"github.com/sparselp/sparselp/solve/internal/ddsimplex"
	"github.com/sparselp/sparselp/solve/internal/maxcd"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/lpadmm"
	"github.com/sparselp/sparselp/solve/simplex"
	"github.com/sparselp/sparselp/sparse"
)

func tooLarge(err error) bool {
	_, is := errors.AsType[memory.TooLarge](err)
	return is
}

// runFirstOrder runs the method that needs least memory for the problem's structure.
func runFirstOrder(ctx context.Context, m *Monitor, reason string) error {
	if program := monitor.Declared(m).Losses; program != nil {
		m.Solver = alcd.Method{Side: alcd.Dual}.String()
		m.Logf("auto: running %s, since %s", m.Solver, reason)
		_, err := maxcd.Solve(ctx, m, program, maxcd.Handover{Due: func(maxcd.Progress) bool { return false }})
		return err
	}
	if _, explicit := m.Problem.A.(*sparse.Matrix); explicit {
		return runAs(ctx, m, alcd.Method{}, reason)
	}
	return runAs(ctx, m, lpadmm.Method{Step: lpadmm.ConjugateGradients}, reason)
}

// secondOpinion is the iterations that a first-order method gets after a stall. It converges in a few
// hundred rounds or not at all, and on a sum of maxima, where it counts sweeps, in a few thousand.
const secondOpinion, secondOpinionSweeps = 300, 5000

// rescue goes on from a stall in extended precision, or by a first-order method where that is too dear.
func rescue(ctx context.Context, m *Monitor) error {
	if m.Problem.Recourse != nil {
		return rescueExtensive(ctx, m)
	}
	stalled := m.Solver
	m.Solver = simplex.Method{}.String()
	m.Logf("auto: stalled at iteration %d; finishing with the simplex method in extended precision", m.Iterations())
	err := ddsimplex.Finish(ctx, m)
	if !errors.Is(err, ddsimplex.ErrTooLarge) {
		return err
	}
	m.Solver = stalled
	if !operator.Stored(m.Problem.A) {
		return err
	}
	iterations := secondOpinion
	if monitor.Declared(m).Losses != nil {
		iterations = secondOpinionSweeps
	}
	second := monitor.Within(m, iterations, func() error { return runFirstOrder(ctx, m, "the problem is too large for that") })
	if errors.Is(second, ErrStalled) || tooLarge(second) {
		m.Solver = stalled
		return err
	}
	return second
}

// largestExtensive is the most entries of a written-out second stage on which a rescue takes seconds.
const largestExtensive = 20_000

// rescueExtensive solves both stages as one problem, if that is small.
func rescueExtensive(ctx context.Context, m *Monitor) error {
	program := monitor.Declared(m).Regressions
	if n, _ := program.M.Dims(); n*(program.M.NonZeros()+2*n) > largestExtensive {
		return ddsimplex.ErrTooLarge
	}
	whole, places, err := m.Problem.Recourse.Extensive()
	if err != nil {
		return err
	}
	m.Logf("auto: stalled at iteration %d; going on with the whole program", m.Iterations())
	solution, err := monitor.Aside(m, whole, m.Tolerance, func(aside *Monitor) error { return auto{}.Run(ctx, aside) })
	if solution == nil {
		return err
	}
	if monitor.OfferProved(m, firstStageOf(solution.X, places), solution.Objective, solution.Bound, solution.Violation) {
		m.Solver = solution.Solver
		return nil
	}
	return cmp.Or(err, error(verdict.ErrUnrepresentable))
}

// largestReconsidered is the most rows times columns on which extended precision takes a few hundredths of a second.
const largestReconsidered = 10_000

// reconsider settles a verdict that is in doubt, where that is cheap.
func reconsider(ctx context.Context, m *Monitor) {
	if rows, cols := m.Problem.A.Dims(); rows*cols <= largestReconsidered && m.Problem.Recourse == nil {
		m.Logf("auto: checking the verdict in extended precision")
		monitor.Reconsider(m, func() error { return ddsimplex.Finish(ctx, m) })
	}
}
