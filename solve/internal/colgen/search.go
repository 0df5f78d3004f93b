package colgen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/benders"
	"github.com/sparselp/sparselp/solve/internal/blockangular"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// smallObjective is where accuracy turns absolute, since steps past the rounding spoil the duals.
// It is a round value.
const smallObjective = 1e-3

// firstAccuracy and finestAccuracy bound the relative gap to which the master is solved. They are
// round values: enough to price with, and about where rounding takes over.
const firstAccuracy, finestAccuracy = 1e-2, 1e-12

// firstSoftness is a noise at which the multipliers are still moderate. It is a round value.
const firstSoftness = 1e-2

// faintMass is the largest tᵢ that counts as zero, since an interior-point method leaves no exact
// zeros. It is a round value.
const faintMass = 1e-7

// search is the state of Solve.
type search struct {
	*hottopixx.Program
	monitor       *monitor.Monitor
	rows, columns *workingSet
	solver        blockangular.Solver
	// accuracy is the relative gap to which the master is solved.
	accuracy float64

	// diagonal, misfits, gains and weights are from the last round, and level is the master's largest error.
	diagonal, misfits, gains, weights []float64
	level                             float64
	// softness stands in for a smaller noise in the penalty, since huge multipliers lose the bound to rounding.
	softness float64
	// gap is the last round's relative gap, or an estimate if that checked only the suspects.
	gap float64
	suspects
}

// Solve runs the method. Each round solves the master and prices every other row, and one that offers a point
// checks every other column, so objective and bound are those of the whole program.
func Solve(ctx context.Context, m *monitor.Monitor, p *hottopixx.Program) error {
	s := newSearch(m, p)
	byColumns := sync.OnceValue(func() *benders.Solver { return benders.New(m, p) })
	for tried := false; ; {
		if start, outgrown := s.outgrown(byColumns); outgrown && !tried {
			if err := byColumns().Solve(ctx, start); !errors.Is(err, verdict.ErrStalled) {
				return err
			}
			tried = true
		}
		if err := s.round(ctx); err != nil || m.Solved() {
			return err
		}
		if !s.refine() {
			return verdict.ErrStalled
		}
	}
}

func newSearch(m *monitor.Monitor, p *hottopixx.Program) *search {
	n, _ := p.M.Dims()
	start := firstCandidates(p, m.Start)
	return &search{Program: p, monitor: m, rows: newWorkingSet(n, p.Rank, start), columns: newWorkingSet(n, p.Rank, start), softness: firstSoftness, accuracy: firstAccuracy}
}

// firstCandidates returns the program's guess, and those that a start has mass on.
func firstCandidates(p *hottopixx.Program, start *lp.Solution) []int {
	n, _ := p.M.Dims()
	first := slices.Clone(p.Guess)
	for i := 0; start != nil && i < n; i++ {
		if start.X[i] > faintMass {
			first = append(first, i)
		}
	}
	// The trace in the master must be able to reach the rank.
	for i := 0; len(first) == 0 || len(p.Guess) == 0 && i < p.Rank; i++ {
		first = append(first, i)
	}
	return first
}

// These are round values, with no record of tuning.
const (
	// tightening is the least factor by which accuracy or softness falls when the working sets are
	// complete. While they grow, the accuracy is the squared gap over it.
	tightening = 10
	// maxTightening is the most by which accuracy then falls in one round.
	maxTightening = 1000
	// toleranceMargin leaves most of the tolerance to Repair and the pricing.
	toleranceMargin = 4
	// excessDominance times the master's gap is a penalty term that inaccuracy does not explain.
	excessDominance = 10
)

// refine grows the working sets, or else raises the penalty, or else asks for more accuracy. It
// reports false if none of these is left.
func (s *search) refine() bool {
	gap, tolerance := s.gap, s.monitor.Tolerance
	switch {
	case s.renew():
		s.accuracy = min(s.accuracy, max(gap*gap/tightening, tolerance/toleranceMargin))
	case s.partialRounds > 0:
		s.partialRounds = mostPartialRounds
	case s.Rank == 0 && s.softness > max(s.Noise, hottopixx.Rounding) && s.solver.Penalty*s.solver.Excess() > excessDominance*s.solver.Gap():
		s.softness /= tightening
	case s.accuracy > finestAccuracy:
		s.accuracy = min(s.accuracy/tightening, max(s.accuracy/maxTightening, tolerance/toleranceMargin))
	default:
		return false
	}
	return true
}

const (
	// bytesPerNumber is twice a float64, as a margin for what blockangular.Size leaves out.
	bytesPerNumber = 16
	// penaltyMargin is a round value above the largest Cost, which is below 1.01.
	penaltyMargin = 1.1
)

// restrict builds the restricted master problem.
func (s *search) restrict() (*basis, error) {
	b, count := newBasis(s.Program, s.rows.items), len(s.columns.items)
	what := fmt.Sprintf("the working set of %d by %d candidates", b.Cols, count)
	if err := memory.Check(bytesPerNumber*float64(blockangular.Size(b.Rows, b.Cols, count)), what, "the data is far from separable at this level, so raise the noise or lower the rank"); err != nil {
		return nil, err
	}
	for _, j := range s.columns.items {
		b.Targets = append(b.Targets, b.target(j, nil))
	}
	for _, i := range s.rows.items {
		b.Cost = append(b.Cost, s.Cost(i))
	}
	b.Level, b.Penalty, b.Budget = s.Noise, 1, float64(s.Rank)
	if s.Rank == 0 {
		// A column's multiplier is at most its own cost over the noise, so beyond that the penalty is exact.
		b.Penalty, b.Budget = penaltyMargin*float64(count)/max(s.Noise, s.softness), float64(b.Cols+1)
	}
	return b, nil
}

func (s *search) round(ctx context.Context) error {
	b, err := s.restrict()
	if err != nil {
		return err
	}
	s.solver.Start(&b.Problem, s.monitor.Team)
	var ending error
	// A run that is cut short still leaves a point and multipliers.
	_ = s.solver.Run(ctx, func() bool {
		if s.solver.Gap() <= s.accuracy*max(s.solver.Objective(), smallObjective) {
			return true
		}
		ending = s.monitor.Next(ctx)
		return ending != nil
	})
	s.monitor.Logf("ipm: solved %d rows by %d columns of X in %d iterations", len(s.rows.items), len(s.columns.items), s.solver.Iterations)

	n, d := s.M.Dims()
	proof, y, multipliers := s.NewProof(), make([]float64, d), make([]float64, b.Rows)
	s.misfits, s.weights, s.level = make([]float64, n), s.weights[:0], max(s.Noise, hottopixx.Rounding)
	for place, j := range s.columns.items {
		s.misfits[j] = b.Error(b.Targets[place], s.solver.X(place))
		s.level = max(s.level, s.misfits[j])
		s.weights = append(s.weights, s.solver.Dual(place, multipliers))
		b.spread(y, j, multipliers, s.weights[place])
		proof.Add(s.monitor.Team, j, y)
	}
	s.gains = proof.Gains

	others, bound := s.columns.outside(), proof.Bound()
	if ending == nil && s.checkSuspects(ctx, others, bound) {
		return ctx.Err()
	}
	t := s.check(ctx, others)
	s.diagonal = slices.Clone(t)
	objective, violation, _ := s.Repair(t, s.misfits)
	if s.Rank > 0 {
		t = append(t, objective)
	}
	monitor.OfferProved(s.monitor, t, objective, bound, violation)
	s.gap, s.suspects = s.monitor.Distance(), suspects{lastMisfits: s.misfits}
	return cmp.Or(ending, ctx.Err())
}

// check finds the errors of some columns outside the working set, and returns the diagonal.
func (s *search) check(ctx context.Context, others []int) []float64 {
	t := make([]float64, len(s.misfits))
	var support []int
	var caps []float64
	for place, i := range s.rows.items {
		t[i] = min(max(s.solver.T[place], 0), 1)
		if t[i] > faintMass {
			support, caps = append(support, i), append(caps, t[i])
		}
	}
	newBasis(s.Program, support).measure(ctx, s.monitor.Team, s.misfits, others, caps, s.level, s.columns.intake())
	return t
}

// These are round values, with no record of tuning.
const (
	// feasibleShare is the penalty's share of the objective below which the master counts as feasible.
	feasibleShare = 0.1
	// dropShare keeps a row whose gain is within 3% of its cost, and a column whose error is within 3%
	// of the level, since they are likely to come back.
	dropShare = 0.97
)

// renew updates both working sets, and reports whether either has a new item.
func (s *search) renew() bool {
	cost := func(i int) float64 { return s.Cost(i) + s.solver.BudgetDual() }
	rows, columns, largestWeight := slices.Clone(s.rows.items), slices.Clone(s.columns.items), slices.Max(s.weights)
	// While the master is infeasible, its multipliers do not show what is inactive.
	feasible := s.Rank > 0 || s.solver.Penalty*s.solver.Excess() < feasibleShare*s.solver.Objective()
	moreRows := s.rows.renew(
		func(place int) bool {
			return feasible && s.solver.T[place] < s.accuracy && s.gains[rows[place]] < dropShare*cost(rows[place])
		},
		func(i int) float64 { return s.gains[i] - cost(i) })
	moreColumns := s.columns.renew(
		func(place int) bool {
			return feasible && s.weights[place] < s.accuracy*largestWeight && s.misfits[columns[place]] < dropShare*s.level
		},
		func(j int) float64 { return s.misfits[j] - s.level })
	if !feasible {
		s.rows.add(columns)
	}
	return moreRows || moreColumns
}
