package maxipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// centre holds the slacks that minimise the barrier function for given weights.
type centre struct {
	slack, sideSlack []float64
	// smallerHalf is the smaller of the two positive halves whose difference is the weight.
	smallerHalf []float64
	// value is the barrier function, and objective the same without its logarithms and slack.
	value, objective float64
}

func (c *centre) resize(set *workingSet) {
	c.slack, c.smallerHalf = csr.Resize(c.slack, len(set.class)), csr.Resize(c.smallerHalf, len(set.columns))
}

const (
	// armijo is the share of the predicted decrease that a step must achieve, and backtrack the
	// factor between trials. Both are conventional values.
	armijo, backtrack = 0.01, 0.7
	// leastStep ends a search after 27 trials. Heuristic.
	leastStep = 1e-4
	// valueNoise allows for rounding in the barrier function: some 50 machine epsilons.
	valueNoise = 1e-14
)

// searchLine moves the weights along the Newton direction, as far as lowers the barrier function.
// Going a little past a kink is better than stopping at it, since the duals then respond to it.
func (s *solver) searchLine() {
	s.recentre(&s.centre, 0)
	noise := valueNoise * s.centre.objective
	if s.Kinked() {
		// The linear term cancels much of the loss above the kinks.
		noise += valueNoise * s.meanCost * float64(len(s.Label))
	}
	for s.step = 1; ; s.step *= backtrack {
		s.recentre(&s.trial, s.step)
		if s.trial.value <= s.centre.value-armijo*s.step*s.decrement+noise {
			break
		}
		if s.step < leastStep {
			s.step = 0
			return
		}
	}
	s.centre, s.trial = s.trial, s.centre
	s.objective = s.centre.objective
	kernel.Axpy(s.set.w, s.step, s.newton.dw)
	kernel.Axpy(s.score, s.step, s.newton.dScore)
}

// recentre sets c to the centre of the point that lies step along the Newton direction.
func (s *solver) recentre(c *centre, step float64) {
	set, team := s.set, s.monitor.Team
	parts := make([][2]float64, team.Parts(centringWork*len(set.class)))
	team.SplitBy(len(set.blocks), len(parts), func(b int) int { return int(set.first[b]) }, func(part, from, to int) {
		parts[part][0], parts[part][1] = s.centreBlocks(c.slack, step, from, to)
	})
	c.objective, c.value = s.centreColumns(c.smallerHalf, step)
	objective, extra := s.centreSides(c, step)
	c.objective, c.value = c.objective+s.fixedLoss+objective, c.value+extra
	for _, part := range parts {
		c.objective += part[0]
		c.value += part[1]
	}
	c.value += c.objective
}

// centreBlocks returns the blocks' loss, and what the barrier adds to it.
func (s *solver) centreBlocks(slacks []float64, step float64, from, to int) (loss, extra float64) {
	set, logs := s.set, logSum{product: 1}
	for b := from; b < to; b++ {
		lo, hi := set.first[b], set.first[b+1]
		slack, score, change := slacks[lo:hi], s.score[lo:hi], s.newton.dScore[lo:hi]
		top := math.Inf(-1)
		for o := range slack {
			slack[o] = score[o] + step*change[o]
			top = larger(top, slack[o])
		}
		cost := s.Cost[set.blocks[b]]
		if labelled := s.labelled[b]; labelled >= 0 {
			loss += cost * (top - slacks[labelled])
		} else {
			loss += cost * top
		}
		lead := centralSlack(slack, top, s.mu/cost)
		extra += cost * lead
		for o := range slack {
			slack[o] = (top - slack[o]) + lead
			logs.add(slack[o])
		}
	}
	return loss, extra - s.mu*logs.total()
}

// centringSteps and centringResidual stop the search for a central slack early: any positive slack
// is feasible, so a rough root will do. Both are heuristic.
const centringSteps, centringResidual = 8, 0.05

// centralSlack returns the t > 0 with Σ 1/(t + top − score) = 1/r.
func centralSlack(scores []float64, top, r float64) float64 {
	if len(scores) == 2 {
		return centralSlackOfTwo(math.Abs(scores[0]-scores[1]), r)
	}
	// Newton's method on the inverse of the sum, which is nearly linear, rises to the root.
	t := r
	for range centringSteps {
		sum, squares := 0.0, 0.0
		for _, score := range scores {
			inverse := 1 / (t + (top - score))
			sum += inverse
			squares += inverse * inverse
		}
		excess := sum*r - 1
		t += sum * excess / squares
		if excess < centringResidual {
			break
		}
	}
	return t
}

// centralSlackOfTwo is centralSlack in closed form, written so that nothing cancels.
func centralSlackOfTwo(gap, r float64) float64 { return r + 2*r*r/(gap+math.Sqrt(gap*gap+4*r*r)) }

// centreColumns returns the weights' part of the objective, and what the barrier adds to it.
func (s *solver) centreColumns(smallerHalf []float64, step float64) (objective, extra float64) {
	mu, logs := s.mu*s.columnShare, logSum{product: 1}
	for c, col := range s.set.columns {
		w, penalty := s.set.w[c]+step*s.newton.dw[c], s.Penalty[col.feature]
		size := math.Abs(w)
		objective += penalty*size + s.linearTerm[c]*w
		if penalty > 0 {
			smallerHalf[c] = centralSlackOfTwo(size, mu/(2*penalty))
			extra += 2 * penalty * smallerHalf[c]
			logs.add(smallerHalf[c])
			logs.add(smallerHalf[c] + size)
		}
	}
	return objective, extra - mu*logs.total()
}

// leastProduct and mostProduct leave some 200 decades of the float64 range for the next factor.
const leastProduct, mostProduct = 1e-100, 1e100

// logSum adds logarithms by multiplying, and takes one only when the product nears the end of the range.
type logSum struct{ sum, product float64 }

func (l *logSum) add(v float64) {
	l.product *= v
	if l.product < leastProduct || l.product > mostProduct {
		l.flush()
	}
}

//go:noinline
func (l *logSum) flush() { l.sum, l.product = l.total(), 1 }

func (l *logSum) total() float64 { return l.sum + math.Log(l.product) }
