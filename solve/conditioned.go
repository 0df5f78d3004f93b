package solve

import (
	"context"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
)

// solveConditioned solves a sum of maxima in the form that suits the engines, and judges the result on the
// problem as given. It returns nil if that is the same form.
func solveConditioned(ctx context.Context, team *lp.Team, problem *lp.Problem, settings Settings) (*lp.Solution, error) {
	program := form.Of(problem).Losses
	if program == nil || program.Shift != nil {
		return nil, nil
	}
	conditioned, err := program.Condition()
	if conditioned == nil {
		return nil, err
	}
	settings.Start = conditioned.Start(settings.Start)
	solution, err := solveOn(ctx, team, conditioned.Problem(), settings)
	if err != nil {
		return nil, err
	}
	conditioned.Restore(solution.X, solution.Y)
	verdict.Revise(&solution.Summary, bind(problem, team).Certifier.Primal(solution.X), settings.Tolerance)
	return solution, nil
}
