package maxcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// goal is what a sweep is after.
type goal int

const (
	optimise goal = iota
	// repair ignores the objective, and only lessens the violations of the dual constraints.
	repair
)

// term is one piece in a block step.
type term struct{ score, theta float64 }

// cachedEntries is how many entries, 384 KB of them, add one block to a run of neighbours, and
// longestRun keeps the order random enough. Both are heuristic.
const cachedEntries, longestRun = 1 << 15, 16

// sweep takes a step in every block. The order must change, or the iterates can resonate with it
// and grow. Once the rows outgrow the cache, runs of neighbours stay together.
//
// Sweeps use one thread. Giving each thread its own blocks, or its own classes, takes about as many
// more sweeps as it makes each shorter.
func (s *solver) sweep(at *state, g goal) {
	set, run := &s.set, min(longestRun, 1+s.set.entries/cachedEntries)
	s.progress.Work += set.work(g)
	set.order = sampling.Range(set.order, (len(set.blocks)+run-1)/run)
	s.random.Shuffle(set.order)
	every := 1 + blocksPerTie*(s.Classes+fewestTied)/run
	for n, r := range set.order {
		if g == optimise && n%every == 0 {
			s.tieOffsets(at.cells)
		}
		for b := int(r) * run; b < min(int(r+1)*run, len(set.blocks)); b++ {
			s.step(s.terms, set.pieces[set.first[b]:set.first[b+1]], at.dual[set.first[b]:set.first[b+1]], at.cells, g)
		}
	}
}

// relativeFloor, a share of the block's mean curvature, and absoluteFloor are added to each
// curvature, since a piece with no entries would have an infinite theta. Both are heuristic.
const relativeFloor, absoluteFloor = 1e-3, 1e-6

// step maximises Σ score·δ − η·squares·δ²/2 over the changes δ that sum to zero and leave nothing negative.
func (s *solver) step(scratch []term, pieces []piece, dual, cells []float64, g goal) {
	terms, floor := scratch[:len(pieces)], 0.0
	centred, fixed := s.lanes != nil && g == optimise, s.Fixed()
	for t := range terms {
		if o := &pieces[t]; g == optimise {
			terms[t] = term{o.bias + kernel.ShrinkDot(o.index, o.value, cells[o.offset:]), o.squares}
			if lane := int(o.class) - fixed; centred && lane >= 0 {
				terms[t].score += s.lanes[lane].entry * cells[s.lanes[lane].offset]
			}
		} else {
			terms[t] = violations(o, cells[o.offset:])
		}
		floor += terms[t].theta
	}
	// So far theta holds the squared norm; from here on it is the inverse curvature.
	floor = relativeFloor*s.eta*floor/float64(len(terms)) + absoluteFloor
	base := terms[0].score
	for t := range terms {
		terms[t] = term{terms[t].score - base, 1 / (s.eta*terms[t].theta + floor)}
	}
	threshold := simplexThreshold(terms, dual)
	for t, term := range terms {
		change := -dual[t]
		if term.theta > 0 {
			change = (term.score - threshold) * term.theta
		}
		if o := &pieces[t]; change != 0 {
			dual[t] += change
			kernel.SparseAxpy(cells[o.offset:], -s.eta*change, o.index, o.value)
			if lane := int(o.class) - fixed; centred && lane >= 0 {
				cells[s.lanes[lane].offset] -= s.eta * change * s.lanes[lane].entry
			}
		}
	}
}

// simplexThreshold is Michelot's projection on the simplex. It returns the score at which the changes
// sum to zero, and sets theta to zero for the pieces whose duals reach zero.
func simplexThreshold(terms []term, dual []float64) float64 {
	for {
		sum, theta := 0.0, 0.0
		for t, term := range terms {
			sum += term.score * term.theta
			theta += term.theta
			if term.theta == 0 {
				sum -= dual[t]
			}
		}
		threshold, clipped := sum/theta, false
		for t, term := range terms {
			if dual[t]+(term.score-threshold)*term.theta < 0 {
				terms[t].theta, clipped = 0, true
			}
		}
		if !clipped {
			return threshold
		}
	}
}

// restDivisor divides a row's whole squared norm into the part that a repair step counts. Heuristic.
const restDivisor = 20

// violations returns a piece's score with the curvature of the entries that make it up, and a
// little of the rest. Few constraints are violated, so the whole norm would make the steps tiny.
func violations(o *piece, cells []float64) term {
	score, squares := 0.0, o.squares/restDivisor
	for p, at := range o.index {
		if v, limit := cells[at], cells[at+1]; math.Abs(v) > limit {
			score += o.value[p] * (v - math.Copysign(limit, v))
			squares += o.value[p] * o.value[p]
		}
	}
	return term{score, squares}
}
