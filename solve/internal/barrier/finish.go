package barrier

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/solve/internal/mehrotra"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

const (
	// resolvedGap is the relative gap at which undecided bounds are classified anyway. It is about the
	// square root of the machine epsilon.
	resolvedGap = 1e-8
	// resolvedMu does the same where the objective is near zero, and the relative gap never falls. It
	// is near the rounding level of the scaled problem.
	resolvedMu = 1e-14
	// abandonZerosGap is the relative gap at which a point is offered without exact zeros, since
	// further steps are unlikely to find them.
	abandonZerosGap = 1e-3 * resolvedGap
	// offerMargin is the multiple of the tolerance at which offers begin. It is a round margin for
	// the error of the estimated gap.
	offerMargin = 10
	// undecidedBand is how near to −1/2 a bound's ds/s must be to count as undecided. Along the affine
	// direction that ratio tends to −1 at an active bound and to 0 at an inactive one.
	undecidedBand = 0.3
	// Once its gap is within the tolerance, a general problem waits lateInDoubt iterations for a clear active set, or
	// latePenalised if it has an ℓ₁ penalty, and lateUnsnapped for a point with exact bounds. Each gains about two digits.
	lateInDoubt, latePenalised, lateUnsnapped = 1, 4, 3
	// snapRounds is how often the scores are mended after snapping. Each round leaves a share of about μ.
	snapRounds = 2
)

// constantPart returns the objective with every argument at its base, in the solver's units.
func (s *Solver) constantPart() float64 {
	sum := s.Offset
	for o, base := range s.base {
		if base != 0 {
			sum += s.Funcs.At(o).Value(base * s.units.Value[o])
		}
	}
	return sum / s.units.Objective
}

// relativeGap estimates the relative duality gap at a mean product of mu.
func (s *Solver) relativeGap(mu float64) float64 {
	size := math.Abs(s.objective)
	if s.monitor.Problem.Certifier == nil {
		size += 1 / s.units.Objective
	}
	return mu * float64(s.pairs()) / size
}

func (s *Solver) nearlyOptimal(mu float64) bool {
	return !(s.relativeGap(mu) > offerMargin*s.monitor.Tolerance)
}

// Arrives implements mehrotra.System. It offers the end of the affine step, with the arguments whose knots look active
// put exactly on them. It first waits until the active set is clear: as long as it takes where zeros are part
// of the answer, and otherwise for a few iterations.
func (s *Solver) Arrives(ctx context.Context, affine *mehrotra.Direction) bool {
	m, gap := s.monitor, s.relativeGap(s.Mu)
	s.classify(affine)
	if s.pairs() == 0 || s.Restore == nil {
		return false
	}
	sparse, affineGap := monitor.WantsZeros(m), gap*affine.Mu/s.Mu
	near := !(affineGap > offerMargin*m.Tolerance)
	resolved := s.Mu*float64(s.pairs()) < resolvedGap*math.Abs(s.objective) || gap < abandonZerosGap || s.Mu < resolvedMu || monitor.Rough(m) && near
	if !near && !resolved {
		return false
	}
	if affineGap <= m.Tolerance {
		s.late++
	}
	if !resolved && (sparse || s.late <= s.patienceInDoubt()) && s.inDoubt(affine) {
		return false
	}
	end := s.moved(s.at.Clone(), affine)
	if m.Offer(s.Restore(s.snap(ctx, end.Clone(), affine))) {
		return true
	}
	if gap > abandonZerosGap && sparse {
		// The iterate's dual is interior, so it survives rounding that makes the affine one infeasible.
		_, y := s.solution()
		return m.Problem.Certifier != nil && m.Offer(nil, y)
	}
	return (resolved || s.late > lateUnsnapped) && m.Offer(s.Restore(s.unscaled(end, 1)))
}

func (s *Solver) patienceInDoubt() int {
	if len(s.cones()) > 0 {
		return latePenalised
	}
	for j := range s.Weights() {
		if g := s.Funcs.At(j); g.Finite() && g.Knots() == 1 && g.Knot(0) == 0 {
			return latePenalised
		}
	}
	return lateInDoubt
}

// onKnots marks the arguments of which every segment is at an end after the affine step.
func (s *Solver) onKnots(affine *mehrotra.Direction) []bool {
	on := make([]bool, len(s.base))
	for o := range on {
		on[o] = true
	}
	for _, g := range s.free {
		on[g.argument] = false
	}
	vanishes := func(pair int) bool { return affine.Slack[pair] < -s.Slack[pair]/2 }
	for v := range s.segments() {
		if !vanishes(v) && (v < len(s.open) || !vanishes(v+len(s.closed))) {
			on[s.segment(v).argument] = false
		}
	}
	return on
}

// leftOfZero is what a converged step leaves of a zero that no knot of the weight's own holds, in the solver's units.
const leftOfZero = 1e-11

// snap puts the weights whose knots look active on them, and moves the others so that the scores are on theirs.
// The present factor serves, since it gives the first kind next to no share of a move.
func (s *Solver) snap(ctx context.Context, p form.Point, affine *mehrotra.Direction) form.Point {
	n, on, step := s.Weights(), s.onKnots(affine), s.steps[1-affine.Slot]
	knot := func(o int) float64 {
		g := s.Funcs.At(o)
		return g.Knot(g.NearestKnot(p.Value[o]*s.units.Value[o])) / s.units.Value[o]
	}
	for j, is := range on[:n] {
		if is {
			p.Value[j] = knot(j)
		}
	}
	s.zeroCones(p, on)
	for round := 0; round < snapRounds && !s.system.iterative; round++ {
		s.system.complete(p)
		clear(s.move)
		for o := n; o < len(on); o++ {
			if on[o] {
				s.move[o] = knot(o) - p.Value[o]
			}
		}
		if s.system.solve(ctx, s.move, step) != nil {
			break
		}
		for j, is := range on[:n] {
			if !is {
				p.Value[j] += step.Value[j]
			}
		}
	}
	for j, v := range p.Value[:n] {
		if math.Abs(v) < leftOfZero && math.Abs(v) < math.Abs(s.at.Value[j])/2 && !on[j] {
			p.Value[j] = 0
		}
	}
	p = s.unscaled(p, 1)
	s.Snap(s.Team, p)
	return p
}

// zeroCones puts the weights of a group norm at zero, and marks them so, if all its pieces are on their knots.
func (s *Solver) zeroCones(p form.Point, on []bool) {
	for _, c := range s.cones() {
		arguments := slices.Collect(c.Arguments(s.Form))
		if slices.ContainsFunc(arguments, func(o int) bool { return o >= s.Weights() && !on[o] }) {
			continue
		}
		for _, o := range arguments {
			p.Value[o], on[o] = 0, true
		}
	}
}

// inDoubt reports whether the affine step leaves it unclear if some weight is on a knot, or some group norm zero.
func (s *Solver) inDoubt(affine *mehrotra.Direction) bool {
	decides := make([]bool, len(s.base))
	for _, c := range s.cones() {
		for o := range c.Arguments(s.Form) {
			decides[o] = true
		}
	}
	for v := range s.segments() {
		if o := int(s.segment(v).argument); (o < s.Weights() || decides[o]) && math.Abs(affine.Slack[v]/s.Slack[v]+0.5) < undecidedBand {
			return true
		}
	}
	return false
}
