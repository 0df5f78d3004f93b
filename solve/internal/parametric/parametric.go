package parametric

import (
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/verdict"
)

var (
	// ErrInfeasible means that the path ends at the current t, in the ray that the duals then hold.
	ErrInfeasible = errors.New("the duals rise without end")
	// ErrUnbounded means the same of the variables.
	ErrUnbounded = errors.New("the objective falls without end")
	// ErrStuck means that the basis has become singular, or that t has stopped falling.
	ErrStuck = errors.New("the simplex method is stuck")
	// ErrTooLarge means that the basis has outgrown what a dense inverse suits.
	ErrTooLarge = errors.New("the simplex method's dense basis is too large")
)

// Solver follows one path at a time, and keeps its memory for the next.
type Solver struct {
	// Variables has the columns of the matrix as its lines, and Duals its rows.
	Variables, Duals *Side
	// T is the parameter, and Pivots counts the changes of the basis.
	T      float64
	Pivots int

	inverse inverse
	random  *sampling.Source
	// stale says that the values predate the last pivot, and idle counts the degenerate pivots
	// since t last fell.
	stale bool
	idle  int
	next  event
}

// New returns a solver for the two sides.
func New(variables, duals *Side) *Solver {
	s := &Solver{}
	s.attach(variables, duals)
	return s
}

func (s *Solver) attach(variables, duals *Side) {
	variables.other, variables.sign, duals.other, duals.sign = duals, -1, variables, 1
	variables.allocate()
	duals.allocate()
	s.Variables, s.Duals = variables, duals
}

// Start begins a path with the functions that the sides now have.
func (s *Solver) Start(seed uint64) {
	s.T, s.Pivots, s.idle, s.stale, s.random = math.Inf(1), 0, 0, true, sampling.NewSource(seed, 0)
	s.inverse.order = 0
	s.Variables.restart()
	s.Duals.restart()
	s.Variables.loadNonbasic()
	s.Duals.loadNonbasic()
}

// These guard against cycling. They are round values, with no record of tuning.
const (
	// leastDecrease is the relative fall of t below which a pivot counts as degenerate.
	leastDecrease = 1e-12
	// idleBeforeJitter degenerate pivots in a row switch to random tie-breaking.
	idleBeforeJitter = 20
	// maxIdle degenerate pivots in a row, and maxIdlePerEntry more for each row and basic variable,
	// end the path with ErrStuck.
	maxIdle, maxIdlePerEntry = 1000, 20
)

// Step takes one pivot, unless none is due before t falls to stop. It reports whether t has.
func (s *Solver) Step(stop float64) (arrived bool, err error) {
	if err := s.Settle(); err != nil {
		return false, err
	}
	if s.next.t <= stop {
		s.T = min(s.T, stop)
		return true, nil
	}
	s.idle++
	if s.next.t < s.T*(1-leastDecrease) {
		s.idle = 0
	}
	if s.idle > maxIdle+maxIdlePerEntry*(s.inverse.order+len(s.Duals.funcs)) {
		return false, ErrStuck
	}
	s.T = min(s.T, s.next.t)
	return false, s.pivot(s.next)
}

// pivotsPerCheck pivots take under 0.1 s even at MaxBasis, and make checking the context cheap.
const pivotsPerCheck = 16

// Run follows the path down to stop, unless the pivots since its start reach the limit.
func (s *Solver) Run(ctx context.Context, stop float64, limit int) error {
	_, err := s.RunToOrder(ctx, stop, limit, math.MaxInt)
	return err
}

// RunToOrder is Run, but also ends once the basis has the given order. It reports whether t has fallen to stop.
func (s *Solver) RunToOrder(ctx context.Context, stop float64, limit, order int) (arrived bool, err error) {
	for s.inverse.order < order {
		if s.Pivots >= limit && s.Settle() == nil && s.next.t > stop {
			return false, verdict.ErrIterationLimit
		}
		if arrived, err := s.Step(stop); arrived || err != nil {
			return arrived, err
		}
		if s.Pivots%pivotsPerCheck == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
	}
	return false, nil
}

// Settle solves for the basic values after a pivot, and finds the next event. It reinverts the basis
// if the updated inverse has lost its accuracy.
func (s *Solver) Settle() error {
	if !s.stale {
		return nil
	}
	for fresh := false; ; fresh = true {
		s.Variables.solve(&s.inverse)
		s.Duals.solve(&s.inverse)
		if fresh || s.Variables.accurate() && s.Duals.accurate() {
			break
		}
		if !s.inverse.rebuild(s.Variables) {
			return ErrStuck
		}
	}
	s.stale, s.next = false, event{}
	s.Variables.findEvent(&s.next, s)
	s.Duals.findEvent(&s.next, s)
	return nil
}

// jitter returns 1, or after a run of degenerate pivots a random factor from 1 to 1 + by, so that
// ties break differently each time and no cycle can last.
func (s *Solver) jitter(by float64) float64 {
	if s.idle < idleBeforeJitter {
		return 1
	}
	return 1 + by*s.random.Float()
}
