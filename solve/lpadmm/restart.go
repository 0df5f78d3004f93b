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
	if s.previous, s.residual = s.residual, math.Sqrt(squares); s.sinceRestart == 0 {
		s.first = s.residual
	}
	s.sinceRestart++
}

// shouldRestart is true once the residual has fallen far, or has fallen some and is rising again,
// or the round has taken a large share of the whole run.
func (s *solver) shouldRestart() bool {
	if s.sinceRestart < 8 {
		return false
	}
	return s.residual <= 0.2*s.first || s.residual <= 0.7*s.first && s.residual > s.previous || 4*s.sinceRestart >= s.monitor.Iterations()
}

// restart moves ρ towards where the primal point and the multipliers over ρ have travelled equally far.
func (s *solver) restart() {
	s.inset()
	columnPrimal, columnDual := s.columns.travel()
	rowPrimal, rowDual := s.rows.travel()
	factor := 1.0
	if primal, dual := columnPrimal+rowPrimal, columnDual+rowDual; primal > 0 && dual > 0 {
		factor = max(0.25, min(4, math.Pow(dual/primal, 0.25)))
	}
	if total := s.rhoRatio * factor; total < 1e-8 || total > 1e8 {
		// Without an optimum one side travels for ever.
		factor = 1
	}
	s.rho, s.rhoRatio, s.sinceRestart = s.rho*factor, s.rhoRatio*factor, 0
	s.columns.rebase(factor, s.rho)
	s.rows.rebase(factor, s.rho)
}
