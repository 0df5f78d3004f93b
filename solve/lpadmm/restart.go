package lpadmm

import "math"

// reflect takes Halpern's step, which stays nearer to the anchor the sooner after a restart it is.
// Before a restart it takes the plain ADMM step, whose point is better.
func (s *solver) reflect(restart bool) {
	squares := 0.0
	for _, p := range []*part{&s.columns, &s.rows} {
		if restart {
			squares += p.reflect(p.z, 0.5, s.rho)
		} else {
			squares += p.reflect(p.anchor, float64(s.sinceRestart+1)/float64(s.sinceRestart+2), s.rho)
		}
	}
	s.previous, s.residual = s.residual, math.Sqrt(squares)
	if s.sinceRestart == 0 {
		s.first = s.residual
	}
	s.sinceRestart++
}

const (
	// shortestEpoch is the fewest iterations between restarts, so that each update of ρ rests on
	// several steps.
	shortestEpoch = 8
	// sufficientDecay and necessaryDecay are shares of the epoch's first residual, and
	// artificialDivisor ends an epoch at a quarter of the whole run. The three criteria are those of
	// PDLP, but the values are heuristic.
	sufficientDecay, necessaryDecay, artificialDivisor = 0.2, 0.7, 4
)

// shouldRestart reports whether the residual has fallen far, or has fallen some and is rising again,
// or the epoch has taken a large share of the whole run.
func (s *solver) shouldRestart() bool {
	if s.sinceRestart < shortestEpoch {
		return false
	}
	return s.residual <= sufficientDecay*s.first ||
		s.residual <= necessaryDecay*s.first && s.residual > s.previous ||
		artificialDivisor*s.sinceRestart >= s.monitor.Iterations()
}

const (
	// rhoExponent applies to a ratio of squared distances, so ρ moves halfway to balance on a
	// logarithmic scale.
	rhoExponent = 0.25
	// maxRhoFactor is a round cap on one change of ρ, either way, since the estimate is noisy.
	maxRhoFactor = 4.0
	// maxRhoRatio is a round safeguard on the total change, either way.
	maxRhoRatio = 1e8
)

// restart begins a new epoch, and moves ρ towards the value at which the primal point and the
// multipliers over ρ move equally far.
func (s *solver) restart() {
	s.inset()
	columnPrimal, columnDual := s.columns.travel()
	rowPrimal, rowDual := s.rows.travel()
	factor := 1.0
	if primal, dual := columnPrimal+rowPrimal, columnDual+rowDual; primal > 0 && dual > 0 {
		factor = max(1/maxRhoFactor, min(maxRhoFactor, math.Pow(dual/primal, rhoExponent)))
	}
	if total := s.rhoRatio * factor; total < 1/maxRhoRatio || total > maxRhoRatio {
		// Without an optimum one side diverges, and would take ρ with it.
		factor = 1
	}
	s.rho, s.rhoRatio, s.sinceRestart = s.rho*factor, s.rhoRatio*factor, 0
	s.columns.rebase(factor, s.rho)
	s.rows.rebase(factor, s.rho)
}
