package barrier

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// startCold sets Mehrotra's starting point: the least-squares solutions of the primal and the dual
// equations, shifted into the interior.
func (s *Solver) startCold(ctx context.Context) error {
	theta, step := s.system.theta, s.steps[0]
	clear(theta)
	clear(s.link)
	for _, segments := range [][]segment{s.open, s.closed, s.free} {
		for _, g := range segments {
			theta[g.argument]++
			s.link[g.argument] -= g.slope
		}
	}
	for o, base := range s.base {
		// A bound may be far away, but a kink is where the value should be.
		if s.move[o] = base; theta[o] == 1 {
			s.move[o] = s.Funcs.At(o).Clamp(0) / s.units.Value[o]
		}
	}
	if err := s.system.update(ctx); err != nil {
		return err
	}
	if err := s.system.solve(ctx, s.move, step); err != nil {
		return err
	}
	copy(s.at.Value, step.Value)
	if err := s.system.solve(ctx, s.link, step); err != nil {
		return err
	}
	copy(s.at.Slope, step.Slope)
	for v := range s.segments() {
		g := s.segment(v)
		s.Slack[v] = float64(g.way) * (s.at.Value[g.argument] - s.base[g.argument]) / theta[g.argument]
		s.Dual[v] = float64(g.way) * (g.slope - s.at.Slope[g.argument])
		if c := v - len(s.open); c >= 0 {
			far := v + len(s.closed)
			s.Slack[far], s.Dual[v], s.Dual[far] = s.length[c]-s.Slack[v], max(0, s.Dual[v]), max(0, -s.Dual[v])
		}
	}
	shiftPairs(s.Slack, s.Dual)
	return nil
}

const (
	// startShift, times the most negative entry, is taken from all entries, as in Mehrotra's rule.
	startShift = 1.5
	// leastStartShift keeps the start interior when no entry is negative. It is a tenth of the
	// typical scaled slope or knot.
	leastStartShift = 0.1
	// farSlackRatio, times the shift, is the slack beyond which a bound is an outlier. It is a round value.
	farSlackRatio = 1e3
)

// shiftPairs makes all slacks and multipliers positive, and their products alike.
func shiftPairs(s, z []float64) {
	shift := func(values []float64) (by float64) {
		by = leastStartShift
		for _, v := range values {
			if -startShift*v > by {
				by = -startShift * v
			}
		}
		for p := range values {
			values[p] += by
		}
		return by
	}
	// A bound that lies far beyond all others would set μ by itself, so its multiplier starts small.
	far := farSlackRatio * shift(s)
	shift(z)
	sumS, sumZ := 0.0, 0.0
	for p := range s {
		z[p] *= math.Min(1, far/s[p])
		sumS, sumZ = sumS+min(s[p], far), sumZ+z[p]
	}
	products := kernel.Dot(s, z) / 2
	for p := range s {
		s[p], z[p] = s[p]+products/sumZ, z[p]+products/sumS*min(1, far/s[p])
	}
}
