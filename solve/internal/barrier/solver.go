package barrier

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/mehrotra"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Linear says how the normal equations are solved. The values are those of package ipm.
type Linear int

// The direct solve, conjugate gradients with either sketch, and those with none.
const (
	Cholesky Linear = iota
	SparseSketch
	GaussianSketch
	PlainCG
)

// Options are the variants of the method. The zero value is Mehrotra's, with a factor.
type Options struct {
	Linear      Linear
	CGTolerance float64
	// LongStep takes the sketched paper's steps, and PlainSketch draws a new sketch for each.
	LongStep, PlainSketch bool
}

// Task is a form with the way back to the monitor's problem.
type Task struct {
	*form.Form
	// Restore may use up the point, which is complete. If it is nil, the run offers nothing.
	Restore func(form.Point) (x, y []float64)
	// Review, if set, is called before each iteration but the first of a run, and may end it with an error.
	Review func(*Solver) error
	// Partial says that the form leaves some of the problem out, so that its rays mean nothing.
	Partial bool
}

// Solver is one run of the method.
type Solver struct {
	mehrotra.Loop
	Task
	layout
	monitor *monitor.Monitor
	options Options
	units   form.Units
	system  *system
	shares  []share
	cones   func() []form.Cone

	// at is the iterate in the solver's units, and steps the changes of it along the two directions.
	at    form.Point
	steps [2]form.Point
	// link is, by argument, what its segments add up to beyond its value, and move is as in system.
	link, move []float64
	// theta is by segment, and inverse has the inverse of each slack.
	theta, inverse []float64

	progress
}

// New prepares a run.
func New(ctx context.Context, m *monitor.Monitor, task Task, units form.Units, options Options) (*Solver, error) {
	system, err := newSystem(ctx, m, task, units, options)
	if err != nil {
		return nil, err
	}
	n := task.Funcs.Len()
	s := &Solver{
		Task: task, layout: newLayout(task.Form, units), monitor: m, options: options, units: units, system: system,
		at: form.NewPoint(n), steps: [2]form.Point{form.NewPoint(n), form.NewPoint(n)}, link: make([]float64, n), move: make([]float64, n),
	}
	s.System, s.Team, s.shares = s, m.Team, s.layout.shares(m.Team.Parts(segmentCost*s.pairs()))
	s.theta, s.inverse = make([]float64, s.segments()), make([]float64, s.pairs())
	s.Resize(s.pairs())
	s.cones = sync.OnceValue(task.Cones)
	s.left, s.curvature = residuals{1, 1}, leastCurvature
	s.constant = s.constantPart()
	return s, nil
}

// These are rough counts of simple operations: for a segment in one pass, and for an entry and a pair in one Newton solve.
const segmentCost, solveCostPerEntry, solveCostPerPair = 3, 2, 15

func (s *Solver) solveCost() int {
	return solveCostPerEntry*s.A.NonZeros() + solveCostPerPair*s.pairs() + 1
}

// Solve runs the method from a cold start.
func Solve(ctx context.Context, m *monitor.Monitor, task Task, options Options) error {
	s, err := New(ctx, m, task, task.FindUnits(ctx, m.Team), options)
	if err != nil {
		return err
	}
	return s.Finish(s.Run(ctx))
}

// maxCorrectors caps the centrality correctors, each of which costs a solve and gains less than the last.
const maxCorrectors = 4

// Run iterates until the monitor takes a point, or there is a reason to stop.
func (s *Solver) Run(ctx context.Context) error {
	var rule mehrotra.Rule = mehrotra.PredictorCorrector{}
	switch {
	case s.options.LongStep:
		rule = mehrotra.LongStep{Near: s.nearlyOptimal}
	case !s.system.iterative:
		solves := s.system.cost / s.solveCost()
		rule = mehrotra.PredictorCorrector{Correctors: min(maxCorrectors, 1+solves/2), Even: s.Partial}
	}
	var err error
	if !s.started {
		err = s.startCold(ctx)
	}
	if err == nil {
		err = s.Loop.Run(ctx, rule)
	}
	if errors.Is(err, factor.ErrNotFinite) {
		return verdict.ErrStalled
	}
	return err
}

// Finish offers the iterate of a run that has ended without an answer.
func (s *Solver) Finish(ending error) error {
	if ending != nil && !errors.Is(ending, monitor.ErrRefuted) && s.Restore != nil && s.monitor.Offer(s.solution()) {
		return nil
	}
	return ending
}

// progress is what the solver remembers of its iterations.
type progress struct {
	residuals
	// expected is the residuals that exact steps would have left.
	expected residuals
	// left is the share of the first residuals that the steps have left, and last the last of those.
	left residuals
	last *mehrotra.Direction
	// objective is that of the segments, which are counted from the constant.
	objective, constant float64
	iterations          int
	patience            verdict.Patience
	// curvature is the primal regularisation.
	curvature float64
	// late counts the iterations whose affine point was within the tolerance.
	late int
	// started says that the iterate comes from another run.
	started bool
	// completed says that the iterate is complete already.
	completed bool
	// undecided is as in Undecided.
	undecided []bool
}

const (
	// maxIterations is a round safeguard, far beyond what a converging solve needs.
	maxIterations = 1000
	// idleIterations is how many may pass before the merit falls to progressRatio of its best value.
	// Both are lenient, since a stall ends the solve.
	idleIterations, progressRatio = 30, 0.9
	// Once the gap is only spentGap of the residuals, rounding is all that is left, and idleWhenSpent will do.
	spentGap, idleWhenSpent = 1e-10, 5
	// harmlessResidual, times the gap, is what inexact solves may leave before they are refined.
	// Refinement goes on to refinedResidual, since a step may lower the gap by that much.
	harmlessResidual, refinedResidual = 1e-3, 3e-5
	// roughUntil times the tolerance is the gap down to which the predictor is not refined.
	roughUntil = 100
)

// Check implements mehrotra.System.
func (s *Solver) Check(ctx context.Context) (done bool, err error) {
	if s.iterations > 0 && s.Review != nil {
		if err := s.Review(s); err != nil {
			return false, err
		}
	}
	if s.iterations > 0 && s.Restore != nil {
		// Without bounds there is no central path, and a step is the answer.
		if s.pairs() == 0 && s.monitor.Offer(s.solution()) {
			return true, nil
		}
		s.monitor.Glimpse(s.solution)
	}
	if err := s.monitor.Next(ctx); err != nil {
		return false, err
	}
	s.measure()
	s.system.rough = s.relativeGap(s.Mu) > roughUntil*s.monitor.Tolerance
	// The merit falls to zero only if there is an optimum.
	gap := s.Mu * float64(s.pairs())
	s.patience.Observe(s.primal+s.dual+gap, progressRatio)
	s.system.harmless = refinedResidual * gap
	if s.iterations++; s.iterations > 1 && max(s.primal-2*s.expected.primal, s.dual-2*s.expected.dual) > harmlessResidual*gap {
		s.system.refines = true
	}
	spent := s.patience.Idle > idleWhenSpent && gap < spentGap*(s.primal+s.dual)
	if spent || s.patience.Idle > idleIterations || s.iterations > maxIterations || math.IsNaN(s.primal+s.dual) {
		return false, verdict.ErrStalled
	}
	return false, nil
}

// feasibleShare is the share of the first residuals below which both sides are all but feasible, and so have no ray.
const feasibleShare = 1e-9

// Advance implements mehrotra.System.
func (s *Solver) Advance(d *mehrotra.Direction) error {
	if s.patience.Idle > 0 && !s.Partial && s.Left() > feasibleShare {
		if err := s.refute(d); err != nil {
			return err
		}
	}
	s.moved(s.at, d)
	s.last, s.left = d, residuals{(1 - d.PrimalStep) * s.left.primal, (1 - d.DualStep) * s.left.dual}
	s.expected = residuals{(1 - d.PrimalStep) * s.primal, (1 - d.DualStep) * s.dual}
	return nil
}

// rayLength is so long that the knots vanish beside it. A point that far along a ray is restored as a ray.
const rayLength = 1e100

// refute looks for a ray once progress has slowed. Without an optimum, the directions and the
// iterates both diverge along one.
func (s *Solver) refute(d *mehrotra.Direction) error {
	for _, p := range []form.Point{s.steps[d.Slot], s.at} {
		if err := s.monitor.Refute(s.Restore(s.unscaled(p.Clone(), rayLength))); err != nil {
			return err
		}
	}
	return nil
}

// unscaled completes a point of the solver, and turns it into one of the form, times a factor.
func (s *Solver) unscaled(p form.Point, factor float64) form.Point {
	s.system.complete(p)
	for o, unit := range s.units.Value {
		p.Value[o], p.Slope[o] = factor*unit*p.Value[o], factor*s.units.Objective/unit*p.Slope[o]
	}
	return p
}

func (s *Solver) solution() (x, y []float64) { return s.Restore(s.unscaled(s.at.Clone(), 1)) }
