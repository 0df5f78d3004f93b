package solve

import (
	"cmp"
	"context"

	"github.com/sparselp/sparselp/internal/structure/explicit"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/tall"
)

// tallSamples returns the samples of a sum of maxima that is best solved on a few of them, or nil.
func tallSamples(p *lp.Problem) *maxsum.Samples {
	if program := maxsum.Recognise(p); program != nil && maxsum.Tall(len(program.Label), program.Weights()) {
		return program.Samples()
	}
	return maxsum.Staged(p)
}

func autoTall(ctx context.Context, m *Monitor, samples *maxsum.Samples) error {
	m.Logf("auto: solving on samples, since there are %d rows for %d weights", samples.Len(), samples.Weights())
	return tall.Solve(ctx, m, samples, func(program *maxsum.Program, tolerance float64, rough bool) (*lp.Solution, error) {
		return solveAside(m, program, tolerance, func(aside *Monitor) error {
			if rough {
				monitor.Roughen(aside)
			}
			return autoWhole(ctx, aside)
		})
	})
}

// foundShare of the tolerance is asked of a program that was found in a matrix, whose slacks and signs must
// then pass the general test too.
const foundShare = 0.1

// autoFound solves the sum of maxima in a problem that is written out.
func autoFound(ctx context.Context, m *Monitor, found *explicit.Found) error {
	m.Logf("auto: the matrix is a sum of %d losses on %d weights", len(found.Label), found.Weights())
	solution, err := solveAside(m, found.Program, foundShare*m.Tolerance, func(aside *Monitor) error { return auto{}.Run(ctx, aside) })
	if solution == nil {
		return err
	}
	if m.Offer(found.Restore(solution, true)) || m.Offer(found.Restore(solution, false)) {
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
