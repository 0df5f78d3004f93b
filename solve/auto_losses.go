package solve

import (
	"cmp"
	"context"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/compile"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/tall"
)

func runSampled(ctx context.Context, m *Monitor, samples *maxsum.Samples) error {
	m.Logf("auto: solving on samples, since there are %d rows for %d weights", samples.Len(), samples.Weights())
	return tall.Solve(ctx, m, samples, func(program *maxsum.Program, tolerance float64, rough bool) (*lp.Solution, error) {
		return solveAside(m, program, tolerance, func(aside *Monitor) error {
			monitor.MakePart(aside, rough)
			return auto{}.Run(ctx, aside)
		})
	})
}

// liftedShare of the tolerance is asked of the losses in a lifted form, whose slacks and signs must
// then pass the test of the problem as given too.
const liftedShare = 0.1

// runLiftedLosses solves the block of losses that a problem was lifted to.
func runLiftedLosses(ctx context.Context, m *Monitor, model *compile.Model) error {
	solution, err := solveAside(m, model.Losses.Program, liftedShare*m.Tolerance, func(aside *Monitor) error { return auto{}.Run(ctx, aside) })
	if solution == nil {
		return err
	}
	point := model.Losses.Point(m.Team, solution)
	snapped := point.Clone()
	model.Snap(m.Team, snapped)
	if m.Offer(model.Restore(snapped)) || m.Offer(model.Restore(point)) {
		monitor.MarkStrict(m)
		return nil
	}
	return cmp.Or(err, ErrStalled)
}

// solveAside solves a helper program, conditioned, as part of a solve.
func solveAside(m *Monitor, program *maxsum.Program, tolerance float64, run func(*Monitor) error) (*lp.Solution, error) {
	conditioned, err := program.Condition()
	if err != nil {
		return nil, err
	}
	if conditioned != nil {
		program = conditioned.Program
	}
	solution, err := monitor.Aside(m, bind(program.Problem(), m.Team), tolerance, func(aside *Monitor) error {
		if solvedByInspection(aside) {
			return nil
		}
		return run(aside)
	})
	if solution != nil {
		m.Solver = solution.Solver
		if conditioned != nil {
			conditioned.Restore(solution.X, solution.Y)
		}
	}
	return solution, err
}

// solvedByInspection offers the optimum of a problem whose structure gives it away.
func solvedByInspection(m *Monitor) bool {
	program := monitor.Declared(m).Losses
	if program == nil {
		return false
	}
	x := program.Lossless()
	rows, _ := program.Dims()
	if x == nil || !m.Offer(x, make([]float64, rows)) {
		return false
	}
	m.Solver = "none"
	return true
}
