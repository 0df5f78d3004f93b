package barrier

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/mehrotra"
)

// Point puts the value and the slope of each argument in its place.
func (s *Solver) Point(dst form.Point, place []int32) {
	s.system.complete(s.at)
	s.completed = true
	for o, unit := range s.units.Value {
		dst.Value[place[o]], dst.Slope[place[o]] = unit*s.at.Value[o], s.units.Objective/unit*s.at.Slope[o]
	}
}

// Product returns the mean product of the pairs, in the units of the objective.
func (s *Solver) Product() float64 { return s.Mu * s.units.Objective }

// RelativeGap estimates that of the iterate.
func (s *Solver) RelativeGap() float64 { return s.relativeGap(s.Mu) }

// Work estimates an iteration, in simple operations.
func (s *Solver) Work() int { return s.system.cost + 3*s.solveCost() }

// Idle returns for how many iterations there has been no progress.
func (s *Solver) Idle() int { return s.patience.Idle }

// Left returns the share of this run's first residuals that its steps have left.
func (s *Solver) Left() float64 { return max(s.left.primal, s.left.dual) }

// Retreat keeps only a share of the last step. It is for the end of a run.
func (s *Solver) Retreat(share float64) {
	back := *s.last
	back.PrimalStep, back.DualStep = (share-1)*back.PrimalStep, (share-1)*back.DualStep
	s.moved(s.at, &back)
	kernel.Axpy(s.Slack, back.PrimalStep, back.Slack)
	kernel.Axpy(s.Dual, back.DualStep, back.Dual)
	s.Mu = s.Gap() / float64(max(1, s.pairs()))
}

// Undecided marks the arguments that the last predictor did not show to be idle. An idle weight is on a knot, and an idle
// score inside a segment. It is nil unless there is a Review.
func (s *Solver) Undecided() []bool { return s.undecided }

// steadyShare is the most that the predictor may take from a slack or a dual that counts as positive at the optimum.
// This is Tapia's indicator, which tends to zero for those, and to one for the others.
const steadyShare = 0.35

func (s *Solver) classify(affine *mehrotra.Direction) {
	if s.Review == nil {
		return
	}
	n := s.Weights()
	if s.undecided == nil {
		s.undecided = make([]bool, len(s.base))
	}
	steadyDual := func(p int) bool { return affine.Dual[p] > -steadyShare*s.Dual[p] }
	steadySlack := func(p int) bool { return affine.Slack[p] > -steadyShare*s.Slack[p] }
	s.eachShare(func(_ int, own share) {
		for o := own.arguments.from; o < own.arguments.to; o++ {
			s.undecided[o] = o >= n
		}
		for v := own.open.from; v < own.open.to; v++ {
			if o := int(s.open[v].argument); o < n && !steadyDual(v) || o >= n && steadySlack(v) {
				s.undecided[o] = o < n
			}
		}
		for c := own.closed.from; c < own.closed.to; c++ {
			o, v, far := int(s.closed[c].argument), len(s.open)+c, s.segments()+c
			if o < n && !steadyDual(v) && !steadyDual(far) || o >= n && steadySlack(v) && steadySlack(far) {
				s.undecided[o] = o < n
			}
		}
		for _, g := range s.free[own.free.from:own.free.to] {
			s.undecided[g.argument] = true
		}
	})
}

// Newcomer is how an argument joins a run.
type Newcomer struct {
	Value, Slope float64
	// Least is the least distance that it is taken to have from a bound: of its slope for a weight, and of its value for
	// a score. If it is zero, the score keeps its slope.
	Least float64
}

// Resume takes the iterate of another run, in the same units. Source gives the number of each argument there, or −1 for one
// that is put on the central path as near to its own point as may be.
func (s *Solver) Resume(from *Solver, source []int32, newcomer func(o int) Newcomer) {
	s.started, s.Mu, s.system.refines = true, from.Mu, s.system.refines || from.system.refines
	for o, old := range source {
		if old >= 0 {
			s.at.Value[o], s.at.Slope[o] = from.at.Value[old], from.at.Slope[old]
		} else {
			s.admit(o, newcomer(o))
		}
	}
	next := 0
	for v, g := range s.open {
		if old := source[g.argument]; old < 0 {
			s.Dual[v] = max(float64(g.way)*(g.slope-s.at.Slope[g.argument]), leastCurvature*s.Mu)
			s.Slack[v] = s.Mu / s.Dual[v]
		} else {
			next = seek(from.open, next, old)
			s.Slack[v], s.Dual[v] = from.Slack[next], from.Dual[next]
			next++
		}
	}
	next = 0
	for c, g := range s.closed {
		v, far := len(s.open)+c, s.segments()+c
		if old := source[g.argument]; old < 0 {
			s.Slack[v], s.Slack[far] = centre(float64(g.way)*(g.slope-s.at.Slope[g.argument]), s.length[c], s.Mu)
			s.Dual[v], s.Dual[far] = s.Mu/s.Slack[v], s.Mu/s.Slack[far]
		} else {
			next = seek(from.closed, next, old)
			near, end := len(from.open)+next, from.segments()+next
			s.Slack[v], s.Dual[v], s.Slack[far], s.Dual[far] = from.Slack[near], from.Dual[near], from.Slack[end], from.Dual[end]
			next++
		}
	}
}

func seek(segments []segment, from int, argument int32) int {
	for segments[from].argument < argument {
		from++
	}
	return from
}

// centre returns the positive a and b with a + b = total and mu/a − mu/b = difference.
func centre(difference, total, mu float64) (a, b float64) {
	spread := math.Abs(difference) * total / (2 * mu)
	small := total / (1 + spread + math.Sqrt(1+spread*spread))
	if difference > 0 {
		return small, total - small
	}
	return total - small, small
}

// admit sets the value and the slope of a newcomer. Its pairs follow from the slope.
func (s *Solver) admit(o int, c Newcomer) {
	g, mu := s.Funcs.At(o), s.Product()
	least, most := g.Slopes()
	switch {
	case g.Linear() || c.Least == 0:
	case o >= s.Weights():
		c.Slope = centralSlope(g, c.Value, c.Least, mu)
	default:
		// A slope beyond the range is reflected into it.
		room := min(max(c.Least, c.Slope-most, least-c.Slope), (most-least)/2)
		c.Slope = piecewise.Within(c.Slope, least+room, most-room)
	}
	s.at.Value[o], s.at.Slope[o] = c.Value/s.units.Value[o], c.Slope*s.units.Value[o]/s.units.Objective
}

// centralSlope returns the slope that a value has on the central path, as far as its nearest knot decides it.
func centralSlope(g piecewise.Convex, value, leastDistance, mu float64) float64 {
	k := g.NearestKnot(value)
	left, right, distance := g.Slope(k), g.Slope(k+1), value-g.Knot(k)
	switch {
	case g.Fixed():
		return 0
	case math.IsInf(left, 0):
		return right - mu/max(math.Abs(distance), leastDistance)
	case math.IsInf(right, 0):
		return left + mu/max(math.Abs(distance), leastDistance)
	}
	toRight, _ := centre(distance, right-left, mu)
	return right - toRight
}
