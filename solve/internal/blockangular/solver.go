package blockangular

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/mehrotra"
)

// Target is the right-hand side of one regression.
type Target struct {
	B []float64
	// Outside is the error on rows where A is zero, which are left out.
	Outside float64
}

// Problem is the program of the package comment.
type Problem struct {
	// A has Rows rows of Cols entries, one after the other.
	A          []float64
	Rows, Cols int
	Targets    []Target

	Cost                   []float64
	Penalty, Level, Budget float64
	// Fixed, if set, is t, which must be positive. Cost must then be nil, and Budget plays no part.
	Fixed []float64
}

func (p *Problem) row(f int) []float64 { return p.A[f*p.Cols:][:p.Cols] }

// Error returns ‖b − A·x‖₁ with the part outside.
func (p *Problem) Error(target Target, x []float64) float64 {
	sum := target.Outside
	for f, b := range target.B {
		sum += math.Abs(b - kernel.Dot(x, p.row(f)))
	}
	return sum
}

// Solver holds an iterate, which is always primal feasible. It may be used again after Start.
type Solver struct {
	*Problem
	// T holds the shared bounds.
	T []float64
	// Iterations counts the steps since Start.
	Iterations int

	team   *parallel.Team
	blocks []block
	loop   mehrotra.Loop
	// all holds the blocks' inequalities and then the shared ones: t ≤ 1, the budget and z ≥ 0.
	all, shared inequalities
	// infeasibility is the share of the first dual residual that is left.
	infeasibility float64
	workers       []worker
	step          []float64
	factoredWide  bool
}

// X returns the coefficients of regression j.
func (s *Solver) X(j int) []float64 { return s.blocks[j].Slack[:s.Cols] }

// Dual sets y to the multipliers of regression j's residuals, and returns that of its error bound.
func (s *Solver) Dual(j int, y []float64) float64 {
	dual := s.blocks[j].Dual[2*s.Cols:]
	for f := range s.Rows {
		y[f] = dual[f] - dual[s.Rows+f]
	}
	return dual[2*s.Rows]
}

// BudgetDual returns the multiplier of Σt ≤ Budget.
func (s *Solver) BudgetDual() float64 { return s.shared.Dual[s.Cols] }

// Excess returns z.
func (s *Solver) Excess() float64 { return s.shared.Slack[len(s.shared.Slack)-1] }

// Objective returns the objective of the iterate.
func (s *Solver) Objective() float64 { return kernel.Dot(s.Cost, s.T) + s.Penalty*s.Excess() }

// Gap estimates how far the objective is above the optimum.
func (s *Solver) Gap() float64 {
	return s.loop.Gap() + s.infeasibility*s.Objective()
}

// These are round values, with no record of tuning.
const (
	// maxIterations is a safeguard, well above the tens of steps that such a method takes.
	maxIterations = 150
	// finestGap is about where rounding takes over.
	finestGap = 1e-14
	// mostShortSteps of a length below shortStep count as a stall.
	mostShortSteps, shortStep = 5, 0.01
)

// Run takes Mehrotra's predictor-corrector steps until done says so or they stop helping.
func (s *Solver) Run(ctx context.Context, done func() bool) error {
	s.loop.System = &run{Solver: s, done: done}
	if err := s.loop.Run(ctx, mehrotra.PredictorCorrector{Cautious: true}); !errors.Is(err, verdict.ErrStalled) {
		return cmp.Or(err, ctx.Err())
	}
	return ctx.Err()
}

// run is the solver as a mehrotra.System.
type run struct {
	*Solver
	done       func() bool
	shortSteps int
}

func (r *run) Check(context.Context) (bool, error) {
	return r.Iterations >= maxIterations || r.shortSteps >= mostShortSteps || !(r.Gap() > finestGap) || r.done(), nil
}

func (r *run) Factor(ctx context.Context) error { return r.factor(ctx) }

// Solve needs no second slot, since without further correctors the last direction is the one that is taken.
func (r *run) Solve(_ context.Context, d *mehrotra.Direction, aim []float64) error {
	floats.DivTo(r.all.target, aim, r.all.Slack)
	r.direction()
	d.Slack, d.Dual = r.all.DSlack, r.all.DDual
	return nil
}

func (r *run) Arrives(context.Context, *mehrotra.Direction) bool { return false }

func (r *run) Advance(d *mehrotra.Direction) error {
	if r.Fixed == nil {
		kernel.Axpy(r.T, d.PrimalStep, r.step[lanes:])
	}
	r.infeasibility *= 1 - d.DualStep
	r.Iterations++
	if max(d.PrimalStep, d.DualStep) < shortStep {
		r.shortSteps++
	}
	return nil
}
