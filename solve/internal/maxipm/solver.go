package maxipm

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// maxIterations is far beyond what a solve that is still converging needs.
const maxIterations = 500

// divergence is the growth of μ that shows the Newton directions to be wrong. It takes fourteen short
// steps with none between, where a hard stretch of the path takes up to five.
const divergence = 1e4

const errDiverged verdict.Stall = "rounding has spoilt the Newton steps"

type solver struct {
	*maxsum.Program
	monitor *monitor.Monitor
	system  system
	set     *workingSet
	// status holds, for each block, the class that it is fixed at, or working or displaced.
	status []int32
	// labelled is the piece of each working block's label, or −1.
	labelled []int32
	// linearTerm and fixedLoss give the part of the objective that is linear on the working set.
	linearTerm []float64
	fixedLoss  float64

	path
	easing
	pricing
	repricing
	pricers []*pricer
	safeguards
	ending
}

// path is where the run stands on the central path, and its next step.
type path struct {
	// mu is the barrier parameter of the pieces. That of the weights is columnShare times it.
	mu, columnShare float64
	score           []float64
	// objective is the value of the weights on the working set.
	objective     float64
	centre, trial centre
	rightSide     rightSide
	newton        direction
	// decrement is the decrease that the last Newton direction promised, and step its length.
	decrement, step float64
}

// easing is how the program that is iterated on differs, early in a run, from the one that was given.
type easing struct {
	// fullCost is the given Cost; the solver's is costShare times it. See raiseCosts.
	fullCost  []float64
	costShare float64
	// meanCost is that of the given program.
	meanCost float64
	// nearScore is the constant of that name, in the units of the residuals.
	nearScore float64
	// fullPenalty is the given Penalty, and floored says that the solver's differs. See floorPenalties.
	fullPenalty []float64
	floored     bool
	steepest    float64
}

// safeguards end a run that goes astray, and keep what it had reached.
type safeguards struct {
	// leastMu is the least that μ has been, and the run stalls at lastIteration.
	leastMu                  float64
	iteration, lastIteration int
	// best is the weights of least objective.
	best          workingSet
	bestObjective float64
}

// ending is the points that have been offered.
type ending struct {
	x, y []float64
	// failures counts the rejected affine points, unexplained those among them that negative duals
	// do not account for, and lateRounds the iterations with a gap far below the tolerance.
	failures, unexplained, lateRounds int
	// failedGap is that of the last failure.
	failedGap float64
}

// Solve runs the method, from the given point if there is one.
func Solve(ctx context.Context, m *monitor.Monitor, program *maxsum.Program, start *lp.Solution) error {
	s := newSolver(m, program, start)
	err := s.run(ctx)
	if errors.Is(err, errDiverged) && !s.system.otherSide && !s.offerBest() {
		m.Logf("ipm: rounding has spoilt the steps; beginning again with the system solved on its other side")
		s = newSolver(m, program, start)
		s.system.otherSide = true
		s.adopt(s.set)
		err = s.run(ctx)
	}
	if err != nil && s.offerBest() {
		return nil
	}
	if errors.Is(err, factor.ErrNotFinite) {
		return verdict.ErrStalled
	}
	return err
}

func (s *solver) run(ctx context.Context) error {
	for s.iteration = 0; s.iteration < s.lastIteration; s.iteration++ {
		if err := s.monitor.Next(ctx); err != nil {
			return err
		}
		if s.floorPenalties() {
			s.recentre(&s.centre, 0)
			s.objective = s.centre.objective
		}
		if err := s.linearise(ctx); err != nil {
			return err
		}
		if done, err := s.offerAffinePoint(); done || err != nil {
			return err
		}
		if s.mu > divergence*s.leastMu {
			return errDiverged
		}
		s.leastMu = min(s.leastMu, s.mu)
		if s.roundingSpoilsPoints() {
			if s.monitor.Solved() {
				return nil
			}
			s.switchSide()
			continue
		}
		s.lowerMu()
		s.aim(s.mu)
		s.searchLine()
		s.moveDuals()
		s.moveSideDuals()
		s.raiseCosts()
		s.reprice()
		s.keepBest()
		s.monitor.Glimpse(s.point)
	}
	return verdict.ErrStalled
}
