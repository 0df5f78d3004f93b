package conflict

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

// Result is a solution with its explanation.
type Result struct {
	*lp.Solution
	// Conflict is set if the problem is infeasible.
	Conflict *Conflict
	// Accepted is the size of a conflict that was allowed for, or zero.
	Accepted float64
	// Ray has the variables along which an unbounded objective falls.
	Ray []int
}

// Solve solves a problem on a sparse matrix. If its rows conflict by no more than the share feasibility, it solves the
// problem with their ranges that much wider.
func Solve(ctx context.Context, p *lp.Problem, a *sparse.Matrix, settings solve.Settings, feasibility float64) (Result, error) {
	ctx, cancel := verdict.After(ctx, settings.TimeLimit)
	defer cancel()
	crossed := crossing(p)
	var r Result
	if crossed != nil && crossed.Size <= feasibility {
		p, r.Accepted, crossed = uncrossed(p), crossed.Size, nil
	}
	var err error
	if r.Solution, err = solve.Solve(ctx, p, settings); err != nil || crossed != nil {
		r.Conflict = crossed
		return r, err
	}
	if r.Status == lp.Infeasible || r.Status == lp.Stalled && feasibility > 0 {
		err = r.settle(ctx, p, whole(p, a), settings, feasibility)
	}
	if err == nil && r.Status == lp.Unbounded {
		r.Ray = shortRay(ctx, p, a, r.X, settings.Threads)
	}
	return r, err
}

// uncrossed moves bounds that cross to their mean.
func uncrossed(p *lp.Problem) *lp.Problem {
	meet := func(lower, upper []float64) (_, _ []float64) {
		lower, upper = slices.Clone(lower), slices.Clone(upper)
		for at := range min(len(lower), len(upper)) {
			if mean := (lower[at] + upper[at]) / 2; lower[at] > upper[at] {
				lower[at], upper[at] = mean, mean
			}
		}
		return lower, upper
	}
	met := *p
	met.Lower, met.Upper = meet(p.Lower, p.Upper)
	met.RowLower, met.RowUpper = meet(p.RowLower, p.RowUpper)
	return &met
}

// settle allows for a conflict, or else finds one that is larger than is allowed.
func (r *Result) settle(ctx context.Context, p *lp.Problem, s *system, settings solve.Settings, feasibility float64) error {
	size := 0.0
	if r.Status == lp.Infeasible {
		size = s.size(r.Y)
	}
	if size <= feasibility && feasibility > 0 {
		wide, relaxed := s.widened(feasibility), *p
		relaxed.RowLower, relaxed.RowUpper = wide.RowLower, wide.RowUpper
		solution, err := solve.Solve(ctx, &relaxed, settings)
		if err != nil || solution.Status == lp.Stalled && r.Status == lp.Stalled {
			return err
		}
		solution.Iterations += r.Iterations
		if r.Solution = solution; r.Status != lp.Infeasible {
			r.Accepted = max(r.Accepted, size)
			r.Violation = s.violation(r.Solution)
			return nil
		}
	}
	c := find(ctx, s.widened(feasibility), r.Y, settings.Threads)
	c.Size += feasibility
	r.Conflict = &c
	return nil
}

func (s *system) violation(solution *lp.Solution) (worst float64) {
	if solution.Status == lp.Unbounded {
		return 0
	}
	activity := make([]float64, len(s.rows))
	s.a.Mul(activity, solution.X)
	for i, v := range activity {
		worst = max(worst, s.RowLower[i]-v, v-s.RowUpper[i])
	}
	return worst
}

// shortRay returns the support of the ray of least ℓ₁ norm, or else that of a given one.
func shortRay(ctx context.Context, p *lp.Problem, a *sparse.Matrix, ray []float64, threads int) (support []int) {
	var b lp.Builder
	var descent []lp.Term
	cone := func(lower, upper float64) (float64, float64) { return coneSide(lower), coneSide(upper) }
	for j := range ray {
		cost, _ := p.Costs(j)
		lower, upper := cone(p.Bounds(j))
		descent = append(descent, b.Variable(0, lower, upper).Times(cost))
	}
	rows, _ := a.Dims()
	for i := range rows {
		index, value := a.Row(i)
		terms := make([]lp.Term, len(index))
		for e, j := range index {
			terms[e] = lp.Variable(j).Times(value[e])
		}
		lower, upper := cone(p.RowBounds(i))
		b.Between(lower, upper, terms...)
	}
	b.AtMost(p.Objective(ray)-p.Offset, descent...)
	if least, err := b.Problem(); err == nil {
		least.L1 = slices.Repeat([]float64{1}, len(ray))
		if s, err := solve.Solve(ctx, least, solve.Settings{Tolerance: 1e-9, Threads: threads}); err == nil && s.Status == lp.Optimal {
			ray = s.X
		}
	}
	for j, v := range ray {
		if v != 0 {
			support = append(support, j)
		}
	}
	return support
}

func coneSide(bound float64) float64 {
	if math.IsInf(bound, 0) {
		return bound
	}
	return 0
}
