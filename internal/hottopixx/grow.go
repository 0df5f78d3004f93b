package hottopixx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/capped"
	"github.com/sparselp/sparselp/internal/memory"
	"github.com/sparselp/sparselp/internal/parallel"
	"github.com/sparselp/sparselp/internal/shortlist"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// smallObjective is where accuracy turns absolute, since steps past the rounding spoil the duals.
const smallObjective = 1e-3

// workingSet is the rows, or the columns, of X that are in play.
type workingSet struct {
	items []int
	// An item may leave only so often, which rules out cycles.
	departures []int8
	in         []bool
}

func newWorkingSet(n int, first []int) *workingSet {
	w := &workingSet{departures: make([]int8, n), in: make([]bool, n)}
	w.add(first)
	return w
}

func (w *workingSet) add(items []int) {
	for _, i := range items {
		if !w.in[i] {
			w.items, w.in[i] = append(w.items, i), true
		}
	}
}

// renew drops the idle items, given by place, and adds those of highest positive score. It reports
// whether any came.
func (w *workingSet) renew(idle func(place int) bool, score func(item int) float64) bool {
	var list shortlist.List
	list.Reset(max(12, len(w.items)/3))
	for i, in := range w.in {
		if s := score(i); !in && s > 0 {
			list.Offer(i, s)
		}
	}
	var kept []int
	for place, i := range w.items {
		if w.departures[i] < 2 && idle(place) && (len(kept) > 0 || place < len(w.items)-1) {
			w.departures[i]++
			w.in[i] = false
		} else {
			kept = append(kept, i)
		}
	}
	w.items = kept
	w.add(list.Items())
	return len(w.items) > len(kept)
}

// search is the state of Solve.
type search struct {
	*Program
	team          *parallel.Team
	rows, columns *workingSet
	solver        capped.Solver
	best          Result

	// The last round's findings.
	errors, gains, weights []float64
	level                  float64
	// softness stands in for a smaller noise in the penalty, since huge multipliers lose the bound to rounding.
	softness float64
}

// Solve solves the program on working sets of rows and columns, which start as the given candidates.
// Each round solves the restriction, checks every other column and prices every other row, so its
// objective and bound are those of the whole program.
func (p *Program) Solve(ctx context.Context, start []int, settings solve.Settings) (*Result, error) {
	n, _ := p.M.Dims()
	s := &search{Program: p, team: parallel.NewTeam(settings.Threads), rows: newWorkingSet(n, start), columns: newWorkingSet(n, start), softness: 1e-2}
	defer s.team.Close()
	s.best.Summary = lp.Summary{Solver: "ipm", Objective: math.Inf(1)}
	tolerance := cmp.Or(settings.Tolerance, solve.DefaultTolerance)
	for accuracy := 1e-2; ; {
		if err := s.round(ctx, accuracy); err != nil {
			return nil, err
		}
		if settings.Log != nil {
			settings.Log(fmt.Sprintf("nmf: solved %d rows by %d columns of X in %d iterations", len(s.rows.items), len(s.columns.items), s.solver.Iterations))
		}
		if settings.Progress != nil {
			settings.Progress(s.best.Summary)
		}
		switch {
		case s.best.Gap <= tolerance:
			s.best.Status = lp.Optimal
		case errors.Is(ctx.Err(), context.Canceled):
			s.best.Status = lp.Interrupted
		case ctx.Err() != nil || settings.MaxIterations > 0 && s.best.Iterations >= settings.MaxIterations:
			s.best.Status = lp.Limit
		case s.renew(accuracy):
			accuracy = min(accuracy, max(s.best.Gap*s.best.Gap/10, tolerance/4))
			continue
		case s.Rank == 0 && s.softness > max(s.Noise, rounding) && s.solver.Penalty*s.solver.Excess() > 10*s.solver.Gap():
			s.softness /= 10
			continue
		case accuracy > 1e-12:
			accuracy = min(accuracy/10, max(accuracy/1000, tolerance/4))
			continue
		}
		return &s.best, nil
	}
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

func (s *search) round(ctx context.Context, accuracy float64) error {
	b, err := s.restrict()
	if err != nil {
		return err
	}
	s.solver.Start(&b.Problem, s.team)
	// A cancelled run still leaves a point and multipliers.
	_ = s.solver.Run(ctx, func() bool { return s.solver.Gap() <= accuracy*max(s.solver.Objective(), smallObjective) })
	s.best.Iterations += s.solver.Iterations

	n, d := s.M.Dims()
	proof, y, multipliers := s.newProof(), make([]float64, d), make([]float64, b.Rows)
	s.errors, s.weights, s.level = make([]float64, n), s.weights[:0], max(s.Noise, rounding)
	for place, j := range s.columns.items {
		s.errors[j] = b.Error(b.Targets[place], s.solver.X(place))
		s.level = max(s.level, s.errors[j])
		s.weights = append(s.weights, s.solver.Dual(place, multipliers))
		b.spread(y, j, multipliers, s.weights[place])
		proof.add(s.team, j, y)
	}
	s.gains = proof.gains

	t := s.checkOthers(ctx)
	if objective, violation, _ := s.mend(t, s.errors); objective < s.best.Objective {
		s.best.Objective, s.best.Violation, s.best.Diagonal = objective, violation, t
	}
	s.best.Bound = min(max(s.best.Bound, proof.bound()), s.best.Objective)
	s.best.Gap = lp.RelativeGap(s.best.Objective, s.best.Bound)
	return nil
}

// checkOthers finds the errors of the columns outside the working set, and returns the diagonal.
func (s *search) checkOthers(ctx context.Context) []float64 {
	t := make([]float64, len(s.errors))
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
	s.basis(support).measure(ctx, s.team, s.errors, others, caps, s.level)
	return t
}

// renew moves both working sets on, and reports whether either has gained.
func (s *search) renew(accuracy float64) bool {
	price := func(i int) float64 { return s.cost(i) + s.solver.BudgetPrice() }
	rows, columns, heaviest := slices.Clone(s.rows.items), slices.Clone(s.columns.items), slices.Max(s.weights)
	// While the restriction is infeasible, the multipliers say nothing of what is idle.
	settled := s.Rank > 0 || s.solver.Penalty*s.solver.Excess() < 0.1*s.solver.Objective()
	moreRows := s.rows.renew(
		func(place int) bool {
			return settled && s.solver.T[place] < accuracy && s.gains[rows[place]] < 0.97*price(rows[place])
		},
		func(i int) float64 { return s.gains[i] - price(i) })
	moreColumns := s.columns.renew(
		func(place int) bool {
			return settled && s.weights[place] < accuracy*heaviest && s.errors[columns[place]] < 0.97*s.level
		},
		func(j int) float64 { return s.errors[j] - s.level })
	if !settled {
		s.rows.add(columns)
	}
	return moreRows || moreColumns
}
