package barrier

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/solve/internal/mehrotra"
)

const (
	// leastCurvature is the primal regularisation: a proximal term that keeps θ finite. It is a round
	// value, far below the scaled data and well above rounding. Whenever refinement fails, it grows by curvatureGrowth, up
	// to mostCurvature. Netlib's problems all bear that much from the start.
	leastCurvature, curvatureGrowth, mostCurvature = 1e-12, 100, 1e-6
	// freeBoundDistance, times 1 + |t|, is how far away a free argument's imaginary bound lies. On the
	// central path a bound at distance d adds the curvature μ/d².
	freeBoundDistance = 10
	// maxFreeMu caps that μ, so that a large early one does not pin the free arguments.
	maxFreeMu = 1e-2
)

func (s *Solver) eachShare(run func(part int, own share)) {
	s.Team.Run(len(s.shares), func(part, _ int) { run(part, s.shares[part]) })
}

// residuals are the sums of how far the primal and the dual equations are from holding.
type residuals struct{ primal, dual float64 }

// measured is what a share of the arguments adds to the residuals and to the objective.
type measured struct {
	residuals
	objective float64
}

// measure completes the iterate, and sets its residuals, its objective and θ.
func (s *Solver) measure() {
	if !s.completed {
		s.system.complete(s.at)
	}
	if s.system.spoilt {
		s.curvature = min(mostCurvature, curvatureGrowth*s.curvature)
	}
	s.completed, s.system.spoilt = false, false
	parts := make([]measured, len(s.shares))
	s.eachShare(func(part int, own share) { parts[part] = s.measureShare(own) })
	s.residuals, s.objective = residuals{}, s.constant
	for _, part := range parts {
		s.primal, s.dual, s.objective = s.primal+part.primal, s.dual+part.dual, s.objective+part.objective
	}
}

// openPairs returns a thread's open segments with their numbers, all of one length so that no loop checks bounds.
func (s *Solver) openPairs(own share) (segments []segment, x, z, theta, inverse []float64) {
	segments, from := s.open[own.open.from:own.open.to], own.open.from
	n := len(segments)
	return segments, s.Slack[from:][:n], s.Dual[from:][:n], s.theta[from:][:n], s.inverse[from:][:n]
}

func (s *Solver) measureShare(own share) (r measured) {
	q, link, total := s.at.Slope, s.link[:len(s.at.Slope)], s.system.theta[:len(s.at.Slope)]
	floats.SubTo(link[own.arguments.from:own.arguments.to], s.base[own.arguments.from:own.arguments.to], s.at.Value[own.arguments.from:own.arguments.to])
	clear(total[own.arguments.from:own.arguments.to])
	segments, x, z, theta, inverse := s.openPairs(own)
	dual, objective, curvature := 0.0, 0.0, s.curvature
	for v, g := range segments {
		way := float64(g.way)
		inverse[v], theta[v] = 1/x[v], x[v]/(z[v]+curvature*x[v])
		dual, objective = dual+math.Abs(way*(g.slope-q[g.argument])-z[v]), objective+way*g.slope*x[v]
		link[g.argument] += way * x[v]
		total[g.argument] += theta[v]
	}
	r.dual, r.objective, x, z = dual, objective, s.Slack, s.Dual
	for c := own.closed.from; c < own.closed.to; c++ {
		g, v, far := s.closed[c], len(s.open)+c, s.segments()+c
		s.inverse[v], s.inverse[far] = 1/x[v], 1/x[far]
		s.theta[v] = 1 / (z[v]*s.inverse[v] + z[far]*s.inverse[far] + curvature)
		link[g.argument] += float64(g.way) * x[v]
		total[g.argument] += s.theta[v]
		r.primal += math.Abs(s.length[c] - x[v] - x[far])
		r.dual += math.Abs(float64(g.way)*(g.slope-q[g.argument]) - z[v] + z[far])
		r.objective += float64(g.way) * g.slope * x[v]
	}
	for _, g := range s.free[own.free.from:own.free.to] {
		// A free argument has no barrier term, so it gets that of a distant bound.
		distance := freeBoundDistance * (1 + math.Abs(s.at.Value[g.argument]))
		link[g.argument], total[g.argument] = 0, 1/(curvature+min(s.Mu, maxFreeMu)/(distance*distance))
		r.dual, r.objective = r.dual+math.Abs(g.slope-q[g.argument]), r.objective+g.slope*s.at.Value[g.argument]
	}
	r.primal += floats.Norm(link[own.arguments.from:own.arguments.to], 1)
	return r
}

// Factor implements mehrotra.System.
func (s *Solver) Factor(ctx context.Context) error { return s.system.update(ctx) }

// Solve implements mehrotra.System.
func (s *Solver) Solve(ctx context.Context, d *mehrotra.Direction, aim []float64) error {
	if d.Slack == nil {
		d.Slack, d.Dual = kernel.Aligned(len(aim)), kernel.Aligned(len(aim))
	}
	step := s.steps[d.Slot]
	s.eachShare(func(_ int, own share) { s.reduce(own, d.Slack, aim) })
	if err := s.system.solve(ctx, s.move, step); err != nil {
		return err
	}
	s.system.rough = false
	slopes := step.Slope
	if s.system.absorbs() {
		slopes = s.system.impliedSlopes(s.move, step)
	}
	s.eachShare(func(_ int, own share) { s.recover(own, d, aim, slopes) })
	if s.system.absorbs() {
		s.absorb(d, step, slopes)
	}
	return nil
}

// reduce sets how each segment and each argument would move if no slope did.
func (s *Solver) reduce(own share, dx, aim []float64) {
	q, move := s.at.Slope, s.move[:len(s.at.Slope)]
	copy(move[own.arguments.from:own.arguments.to], s.link[own.arguments.from:])
	segments, _, _, theta, inverse := s.openPairs(own)
	ownDx, ownAim := dx[own.open.from:][:len(segments)], aim[own.open.from:][:len(segments)]
	for v, g := range segments {
		way := float64(g.way)
		change := theta[v] * (way*(q[g.argument]-g.slope) + ownAim[v]*inverse[v])
		ownDx[v] = change
		move[g.argument] += way * change
	}
	x, z := s.Slack, s.Dual
	for c := own.closed.from; c < own.closed.to; c++ {
		g, v, far := s.closed[c], len(s.open)+c, s.segments()+c
		fromFar := (aim[far] - z[far]*(s.length[c]-x[v]-x[far])) * s.inverse[far]
		dx[v] = s.theta[v] * (float64(g.way)*(q[g.argument]-g.slope) + aim[v]*s.inverse[v] - fromFar)
		move[g.argument] += float64(g.way) * dx[v]
	}
	for _, g := range s.free[own.free.from:own.free.to] {
		move[g.argument] = s.system.theta[g.argument] * (q[g.argument] - g.slope)
	}
}

// recover back-substitutes the changes of the slopes.
func (s *Solver) recover(own share, d *mehrotra.Direction, aim, dq []float64) {
	segments, _, z, theta, inverse := s.openPairs(own)
	dx, dz, ownAim := d.Slack[own.open.from:][:len(segments)], d.Dual[own.open.from:][:len(segments)], aim[own.open.from:][:len(segments)]
	for v, g := range segments {
		change := dx[v] + theta[v]*float64(g.way)*dq[g.argument]
		dx[v], dz[v] = change, (ownAim[v]-z[v]*change)*inverse[v]-z[v]
	}
	x, z, dx, dz := s.Slack, s.Dual, d.Slack, d.Dual
	for c := own.closed.from; c < own.closed.to; c++ {
		g, v, far := s.closed[c], len(s.open)+c, s.segments()+c
		dx[v] += s.theta[v] * float64(g.way) * dq[g.argument]
		dx[far] = s.length[c] - x[v] - x[far] - dx[v]
		dz[v], dz[far] = (aim[v]-z[v]*dx[v])*s.inverse[v]-z[v], (aim[far]-z[far]*dx[far])*s.inverse[far]-z[far]
	}
}

// absorb moves an inexact solve's dual residual to the complementarity equations, where it does least harm.
func (s *Solver) absorb(d *mehrotra.Direction, step form.Point, implied []float64) {
	for pair := range s.Slack {
		g, v, way := s.segment(pair), pair, 1.0
		if pair >= s.segments() {
			v, way = pair-len(s.closed), -1
		}
		mismatch := float64(g.way) * (implied[g.argument] - step.Slope[g.argument])
		d.Dual[pair] += way * mismatch * s.theta[v] * s.Dual[pair] * s.inverse[pair]
	}
}

// moved returns the iterate after some steps. Only the values of the weights and the slopes of the scores are up to date.
func (s *Solver) moved(dst form.Point, d *mehrotra.Direction) form.Point {
	n, step := s.Weights(), s.steps[d.Slot]
	kernel.Axpy(dst.Value[:n], d.PrimalStep, step.Value)
	kernel.Axpy(dst.Slope[n:], d.DualStep, step.Slope[n:])
	return dst
}
