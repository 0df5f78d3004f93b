package maxipm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

func newSolver(m *monitor.Monitor, program *maxsum.Program, start *lp.Solution) *solver {
	s := allocate(m, program)
	s.start(start)
	return s
}

func allocate(m *monitor.Monitor, program *maxsum.Program) *solver {
	copied, n := *program, len(program.Label)
	s := &solver{
		Program: &copied, monitor: m, status: slices.Repeat([]int32{working}, n), path: path{step: 1}, easing: easing{fullCost: program.Cost, costShare: 1},
		safeguards: safeguards{leastMu: math.Inf(1), bestObjective: math.Inf(1), lastIteration: maxIterations},
	}
	s.system.restriction = newRestriction(program.Operator, m.Team)
	s.allocatePricing()
	s.meanCost = floats.Sum(program.Cost) / float64(n)
	s.fullPenalty, s.steepest = program.Penalty, s.steepestFeature()
	s.blockReturns, s.nextStatus, s.columnReturned = make([]uint8, n), make([]int32, n), make([]bool, len(s.inside))
	s.set, s.dropBelow, s.keepPieces = &s.sets[0], math.Inf(1), leastPieces
	return s
}

func (s *solver) start(start *lp.Solution) {
	if start == nil || !s.startWarm(start) {
		s.startCold()
	}
	s.pricedMu, s.pricedW = s.mu, slices.Clone(s.set.w)
}

const (
	// spareColumns is added to each limit on entering columns, so that tiny problems get enough. Heuristic.
	spareColumns = 16
	// coldMuShare is the first μ over the mean dual, which is central for slacks of this size. Heuristic.
	coldMuShare = 0.3
)

// startCold begins with zero weights and uniform duals. It takes the most promising columns, about
// two per block, or all of them if the data are tall or that would leave out under a third.
func (s *solver) startCold() {
	set, k, n := s.set, s.Classes, len(s.Label)
	if limit := 2*n + spareColumns; 2*s.Features() <= n || 2*s.Weights() <= 3*limit || slices.Max(s.Penalty) == 0 || s.system.sides.present() {
		for lane := range int32(s.Width()) {
			for j := range int32(s.Features()) {
				set.addColumn(column{lane, j}, 0, 0)
			}
		}
	} else {
		s.priceEvenShares()
		for _, col := range s.promising(limit, math.MaxFloat64) {
			set.addColumn(col, 0, 0)
		}
	}
	set.reservePieces(n, n*k)
	total := 0.0
	for i, cost := range s.Cost {
		for m := range int32(k) {
			set.addPiece(m, cost/float64(k))
		}
		set.closeBlock(i, i*k, 0, s.Label[i], cost)
		total += cost
	}
	s.mu = coldMuShare * total / float64(n*k)
	s.balanceBarrier()
	s.adopt(set)
}

// priceEvenShares sets the gradient for uniform duals.
func (s *solver) priceEvenShares() {
	stride, duals := s.Stride(), s.scores
	for i, cost := range s.Cost {
		for lane := range s.Width() {
			duals[i*stride+lane] = cost / float64(s.Classes)
		}
		if lane := int(s.Label[i]) - s.Fixed(); lane >= 0 {
			duals[i*stride+lane] -= cost
		}
	}
	s.system.whole.MulT(s.monitor.Team, s.gradient, duals, stride)
	if s.Kinked() {
		kernel.Axpy(s.gradient, 1, s.fixedGradient)
	}
	clear(duals)
	excess := 0.0
	for j, penalty := range s.Penalty {
		for _, g := range s.gradient[j*stride:][:s.Width()] {
			if penalty > 0 && math.Abs(g) > excess*penalty {
				excess = math.Abs(g) / penalty
			}
		}
	}
	s.lowerCosts(excess)
}

// balanceBarrier weights the columns' barrier so that many pieces cannot drown it. A weight that
// few blocks hold would otherwise take huge steps, and the line search would cut all others short.
func (s *solver) balanceBarrier() {
	s.columnShare = math.Sqrt(max(1, float64(len(s.Label)*s.Classes)/float64(2*len(s.set.columns)+1)))
}
