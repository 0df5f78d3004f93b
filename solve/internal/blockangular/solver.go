package blockangular

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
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
	return s.all.Gap() + s.infeasibility*s.Objective()
}

// These are round values, with no record of tuning.
const (
	// maxIterations is a safeguard, well above the tens of steps that such a method takes.
	maxIterations = 150
	// boundaryShare of the way to the nearest bound is taken at each step.
	boundaryShare = 0.99
	// finestGap is about where rounding takes over.
	finestGap = 1e-14
	// mostShortSteps of a length below shortStep count as a stall.
	mostShortSteps, shortStep = 5, 0.01
	// leastCentring keeps the iterate off the boundary when the predictor promises a gap near zero.
	leastCentring = 1e-4
)

// Run takes Mehrotra's predictor-corrector steps until done says so or they stop helping.
func (s *Solver) Run(ctx context.Context, done func() bool) error {
	for short := 0; s.Iterations < maxIterations && short < mostShortSteps; s.Iterations++ {
		if !(s.Gap() > finestGap) || done() {
			break
		}
		if err := s.factor(ctx); err != nil {
			return err
		}
		s.predict()
		if !s.correct() {
			break
		}
		if s.advance() < shortStep {
			short++
		}
	}
	return ctx.Err()
}

func (s *Solver) predict() {
	clear(s.all.target)
	s.direction()
}

// correct computes the corrector, with the barrier parameter mu chosen from the predictor's gap. It
// reports whether the direction is finite.
func (s *Solver) correct() bool {
	all := s.all
	primal, dual := all.LongestSteps(1)
	gap := all.Gap()
	predicted := gap + all.GapChange(primal, dual)
	mu := max(predicted*predicted/(gap*gap), leastCentring) * gap / float64(len(all.Slack))
	for i, slack := range all.Slack {
		all.target[i] = all.Correction(i, mu, primal*dual) / slack
	}
	s.direction()
	check := kernel.Dot(all.DSlack, all.DDual)
	return !math.IsNaN(check) && !math.IsInf(check, 0)
}

// advance takes the primal and the dual step, and returns the longer length.
func (s *Solver) advance() float64 {
	primal, dual := s.all.LongestSteps(boundaryShare)
	s.all.Advance(primal, dual)
	if s.Fixed == nil {
		kernel.Axpy(s.T, primal, s.step[lanes:])
	}
	s.infeasibility *= 1 - dual
	return max(primal, dual)
}
