package lpadmm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/analysis"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// framed is the method on a program of package analysis. The split is between the coefficients W·u and the measurements. With
// a matrix M ≥ WᵀW that T makes diagonal, both steps have a closed form, and only the duals are kept for each coefficient:
//
//	ỹ = clip(y + ρ·W·u),   ũ = prox(u − (ρM)⁻¹·Wᵀ·(2ỹ − y)).
type framed struct {
	*analysis.Space
	monitor *monitor.Monitor
	// u is the signal, measured is T·u, and feasible is T·ũ. Steps has the inverses of M's gains.
	u, measured, feasible, steps, pull []float64
	rho                                float64
	// objective is that of u, and slackness what the duals leave of it.
	objective, slackness float64
	// imbalance is the correction that would make the duals feasible, as a share of the weights where it falls.
	imbalance float64
	// weightSquares is their sum there.
	weightSquares float64
	// primalMove and dualMove add up the squared steps, since ρ last changed.
	primalMove, dualMove float64
}

const (
	// relaxation is how far each step is taken. Anything below two converges.
	relaxation = 1.7
	// firstRho is ρ times the mean coefficient, over the mean weight.
	firstRho = 0.7
	// Every balanceEvery iterations, ρ moves towards where the duals move as far as the signal.
	balanceEvery = 20
	// imbalanceCost is about the share of the bound that a proof loses for each share of the weights that it moves the duals by.
	imbalanceCost = 2
	// A proof takes up to proofSteps. One is tried every idleProof iterations in any case, and idleProofs that gain nothing are a stall.
	proofSteps, idleProof, idleProofs = 6, 200, 12
	// roughGap ends a solve that only chooses the next one's weights. A smaller one gave no better pictures.
	roughGap = 0.04
)

func runFramed(ctx context.Context, m *monitor.Monitor, p *analysis.Program) error {
	s := newFramed(m, p)
	var patience verdict.Patience
	for due, iteration := 0, 1; ; iteration++ {
		if err := m.Next(ctx); err != nil {
			s.offer(0)
			return err
		}
		s.step()
		if monitor.Rough(m) && s.likelyGap() <= max(m.Tolerance, roughGap) {
			s.offer(-1)
			return nil
		}
		if near := s.likelyGap() <= m.Tolerance || iteration%idleProof == 0; near && iteration >= due {
			if s.offer(proofSteps) {
				return nil
			}
			if patience.Observe(m.Distance(), progressRatio); patience.Idle > idleProofs {
				return verdict.ErrStalled
			}
			due = iteration + offerGap + iteration/polishDivisor
		}
		if iteration%max(balanceEvery, iteration/balanceEvery/offerDivisor*balanceEvery) == 0 {
			s.balance()
		}
	}
}

func newFramed(m *monitor.Monitor, p *analysis.Program) *framed {
	n := p.Frame.Shape().Size()
	s := &framed{Space: p.On(m.Team), monitor: m, u: make([]float64, n), steps: make([]float64, n), pull: make([]float64, n)}
	if p.Duals == nil {
		p.Duals = make([]float64, len(p.Weights))
	}
	copy(s.u, p.Start)
	s.Forward(s.u)
	for at, row := range p.Rows {
		if p.Fidelity == 0 || p.Start == nil {
			s.u[row] = p.B[at] + analysis.Clip(s.u[row]-p.B[at], p.Noise)
		}
	}
	s.measured, s.feasible = slices.Clone(s.u), slices.Clone(s.u)
	s.Inverse(s.u)
	largest := p.Frame.Gain(math.Pi, math.Pi)
	for row := range s.steps {
		if s.steps[row] = 1 / largest; p.Angles != nil {
			// A constant has no pull but rounding.
			s.steps[row] = 1 / max(p.Frame.Gain(p.Angles(row)), 1e-12)
		}
	}
	weights := 0.0
	for _, c := range p.Weights {
		weights, s.weightSquares = weights+float64(c), s.weightSquares+float64(c*c)
	}
	if p.Fidelity == 0 && p.Noise == 0 {
		s.weightSquares *= float64(max(1, n-len(p.Rows))) / float64(n)
	}
	s.rho = firstRho * weights * weights / float64(max(1, len(p.Weights))) / max(s.Objective(s.u), math.SmallestNonzeroFloat32)
	return s
}

func (s *framed) step() {
	var sums [analysis.Jobs][3]float64
	rho := s.rho
	s.Frame.Pass(s.Team, s.pull, s.u, func(job, from int, z []float64) {
		objective, gain, moved := kernel.Ascend(z, s.Duals[from:], s.Weights[from:], rho/s.Heaviest, relaxation, 1)
		sums[job] = [3]float64{sums[job][0] + objective, sums[job][1] + objective - gain, sums[job][2] + moved}
	})
	s.objective, s.slackness = s.Misfit(s.u), 0
	for _, sum := range sums {
		s.objective, s.slackness, s.dualMove = s.objective+sum[0], s.slackness+sum[1], s.dualMove+sum[2]/rho
	}
	s.Forward(s.pull)
	floats.Mul(s.pull, s.steps)
	floats.AddScaledTo(s.feasible, s.measured, -1/rho, s.pull)
	for at, row := range s.Rows {
		if miss := s.feasible[row] - s.B[at]; s.Fidelity > 0 {
			s.feasible[row] = s.B[at] + kernel.Shrink(miss, s.Fidelity*s.steps[row]/rho)
		} else {
			s.feasible[row] = s.B[at] + max(-s.Noise, min(s.Noise, miss))
		}
	}
	moved := 0.0
	for row, next := range s.feasible {
		change := next - s.measured[row]
		s.measured[row], moved = s.measured[row]+relaxation*change, moved+rho*change*change/s.steps[row]
	}
	s.primalMove, s.imbalance = s.primalMove+moved, math.Sqrt(rho*moved/s.weightSquares)
	copy(s.u, s.measured)
	s.Inverse(s.u)
}

// likelyGap predicts what a proof would show. It is zero for a constant signal.
func (s *framed) likelyGap() float64 {
	return s.slackness/max(s.objective, math.SmallestNonzeroFloat32) + imbalanceCost*s.imbalance
}

func (s *framed) balance() {
	if s.primalMove > 0 && s.dualMove > 0 {
		s.rho *= max(0.5, min(2, math.Pow(s.dualMove/s.primalMove, rhoExponent)))
	}
	s.primalMove, s.dualMove = 0, 0
}

// offer proves what it can in so many steps, and nothing if they are negative.
func (s *framed) offer(steps int) bool {
	u, bound := slices.Clone(s.feasible), 0.0
	s.Inverse(u)
	objective := s.Objective(u)
	// What is left of the penalty of a constant is rounding.
	if objective <= 1e-13*floats.Norm(u, 1) {
		objective = 0
	} else if steps >= 0 {
		bound = s.Bound(steps, s.monitor.Tolerance/4)
	}
	return monitor.OfferProved(s.monitor, u, objective, bound, 0)
}
