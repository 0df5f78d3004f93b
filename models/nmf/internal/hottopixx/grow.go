package hottopixx

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/capped"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/stop"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// smallObjective is where accuracy turns absolute, since steps past the rounding spoil the duals.
const smallObjective = 1e-3

// The restrictions are solved to a relative gap from firstAccuracy down to finestAccuracy.
const firstAccuracy, finestAccuracy = 1e-2, 1e-12

// search is the state of Solve.
type search struct {
	*Program
	team          *parallel.Team
	rows, columns *workingSet
	solver        capped.Solver
	best          Result
	// tolerance is the gap to prove, and accuracy that to which a restriction is solved.
	tolerance, accuracy float64

	// The last round's findings.
	misfits, gains, weights []float64
	level                   float64
	// softness stands in for a smaller noise in the penalty, since huge multipliers lose the bound to rounding.
	softness float64
}

// Solve solves the program on working sets of rows and columns, which start as the given candidates.
// Each round solves the restriction, checks every other column and prices every other row, so its
// objective and bound are those of the whole program.
func (p *Program) Solve(ctx context.Context, start []int, settings solve.Settings) (*Result, error) {
	n, _ := p.M.Dims()
	s := &search{Program: p, team: parallel.NewTeam(settings.Threads), rows: newWorkingSet(n, start), columns: newWorkingSet(n, start), softness: 1e-2, accuracy: firstAccuracy}
	defer s.team.Close()
	s.best.Summary = lp.Summary{Solver: "ipm", Objective: math.Inf(1)}
	s.tolerance = cmp.Or(settings.Tolerance, solve.DefaultTolerance)
	for {
		if err := s.round(ctx); err != nil {
			return nil, err
		}
		s.report(settings)
		if status, ended := s.ended(ctx, settings.MaxIterations); ended || !s.refine() {
			s.best.Status = status
			return &s.best, nil
		}
	}
}

func (s *search) report(settings solve.Settings) {
	if settings.Log != nil {
		settings.Log(fmt.Sprintf("nmf: solved %d rows by %d columns of X in %d iterations", len(s.rows.items), len(s.columns.items), s.solver.Iterations))
	}
	if settings.Progress != nil {
		settings.Progress(s.best.Summary)
	}
}

// ended returns the status that the search would have if it stopped now, and whether it must.
func (s *search) ended(ctx context.Context, maxIterations int) (lp.Status, bool) {
	switch {
	case s.best.Gap <= s.tolerance:
		return lp.Optimal, true
	case ctx.Err() == nil && maxIterations > 0 && s.best.Iterations >= maxIterations:
		return lp.Limit, true
	}
	return stop.Reason(ctx), ctx.Err() != nil
}

// refine grows the working sets, or else stiffens the penalty, or else asks for more accuracy. It
// reports false if none of these is left.
func (s *search) refine() bool {
	switch {
	case s.renew():
		s.accuracy = min(s.accuracy, max(s.best.Gap*s.best.Gap/10, s.tolerance/4))
	case s.Rank == 0 && s.softness > max(s.Noise, rounding) && s.solver.Penalty*s.solver.Excess() > 10*s.solver.Gap():
		s.softness /= 10
	case s.accuracy > finestAccuracy:
		s.accuracy = min(s.accuracy/10, max(s.accuracy/1000, s.tolerance/4))
	default:
		return false
	}
	return true
}

func (s *search) restrict() (*basis, error) {
	b, count := s.basis(s.rows.items), len(s.columns.items)
	what := fmt.Sprintf("the working set of %d by %d candidates", b.Cols, count)
	if err := memory.Check(16*float64(capped.Size(b.Rows, b.Cols, count)), what, "the data is far from separable at this level, so raise the noise or lower the rank"); err != nil {
		return nil, err
	}
	for _, j := range s.columns.items {
		b.Targets = append(b.Targets, b.target(j, nil))
	}
	for _, i := range s.rows.items {
		b.Cost = append(b.Cost, s.cost(i))
	}
	b.Level, b.Penalty, b.Budget = s.Noise, 1, float64(s.Rank)
	if s.Rank == 0 {
		// A column's multiplier is at most its own cost over the noise, so beyond that the penalty is exact.
		b.Penalty, b.Budget = 1.1*float64(count)/max(s.Noise, s.softness), float64(b.Cols+1)
	}
	return b, nil
}

func (s *search) round(ctx context.Context) error {
	b, err := s.restrict()
	if err != nil {
		return err
	}
	s.solver.Start(&b.Problem, s.team)
	// A cancelled run still leaves a point and multipliers.
	_ = s.solver.Run(ctx, func() bool { return s.solver.Gap() <= s.accuracy*max(s.solver.Objective(), smallObjective) })
	s.best.Iterations += s.solver.Iterations

	n, d := s.M.Dims()
	proof, y, multipliers := s.newProof(), make([]float64, d), make([]float64, b.Rows)
	s.misfits, s.weights, s.level = make([]float64, n), s.weights[:0], max(s.Noise, rounding)
	for place, j := range s.columns.items {
		s.misfits[j] = b.Error(b.Targets[place], s.solver.X(place))
		s.level = max(s.level, s.misfits[j])
		s.weights = append(s.weights, s.solver.Dual(place, multipliers))
		b.spread(y, j, multipliers, s.weights[place])
		proof.add(s.team, j, y)
	}
	s.gains = proof.gains

	t := s.checkOthers(ctx)
	if objective, violation, _ := s.repair(t, s.misfits); objective < s.best.Objective {
		s.best.Objective, s.best.Violation, s.best.Diagonal = objective, violation, t
	}
	s.best.Bound = max(s.best.Bound, proof.bound())
	if stop.Undercuts(s.best.Objective, s.best.Bound, s.tolerance) {
		s.best.Objective = math.Inf(1)
	}
	s.best.Bound = min(s.best.Bound, s.best.Objective)
	s.best.Gap = stop.Gap(s.best.Objective, s.best.Bound)
	return nil
}

// checkOthers finds the errors of the columns outside the working set, and returns the diagonal.
func (s *search) checkOthers(ctx context.Context) []float64 {
	t := make([]float64, len(s.misfits))
	var support, others []int
	var caps []float64
	for place, i := range s.rows.items {
		if t[i] = min(max(s.solver.T[place], 0), 1); t[i] > 1e-7 {
			support, caps = append(support, i), append(caps, t[i])
		}
	}
	for j, in := range s.columns.in {
		if !in {
			others = append(others, j)
		}
	}
	s.basis(support).measure(ctx, s.team, s.misfits, others, caps, s.level, s.columns.intake())
	return t
}

// renew moves both working sets on, and reports whether either has gained.
func (s *search) renew() bool {
	cost := func(i int) float64 { return s.cost(i) + s.solver.BudgetDual() }
	rows, columns, heaviest := slices.Clone(s.rows.items), slices.Clone(s.columns.items), slices.Max(s.weights)
	// While the restriction is infeasible, the multipliers say nothing of what is idle.
	settled := s.Rank > 0 || s.solver.Penalty*s.solver.Excess() < 0.1*s.solver.Objective()
	moreRows := s.rows.renew(
		func(place int) bool {
			return settled && s.solver.T[place] < s.accuracy && s.gains[rows[place]] < 0.97*cost(rows[place])
		},
		func(i int) float64 { return s.gains[i] - cost(i) })
	moreColumns := s.columns.renew(
		func(place int) bool {
			return settled && s.weights[place] < s.accuracy*heaviest && s.misfits[columns[place]] < 0.97*s.level
		},
		func(j int) float64 { return s.misfits[j] - s.level })
	if !settled {
		s.rows.add(columns)
	}
	return moreRows || moreColumns
}
