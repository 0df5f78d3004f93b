package alcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

const (
	// sufficient is the Armijo constant: the share of the predicted decrease that a line search asks
	// for. The paper allows any σ in (0, 1/2], and a small one accepts most full steps.
	sufficient = 0.01
	// maxBacktracks is a round cap on a coordinate's line search. Each trial at least doubles the
	// curvature, so they span a factor of about 10¹².
	maxBacktracks = 40
)

// descent is randomised coordinate descent with an active set: the paper's Algorithm 2.
type descent struct {
	*subproblem
	random *sampling.Source
	active []int32
	// steepest is the largest slope of the last sweep, and the threshold for shrinking: a coordinate
	// at a bound or a kink leaves the active set if the function rises faster than that on both sides.
	steepest float64
}

// activateAll undoes the shrinking.
func (d *descent) activateAll() { d.active = sampling.Range(d.active, len(d.z)) }

func (d *descent) allActive() bool { return len(d.active) == len(d.z) }

// sweep visits the active coordinates in random order. It returns the norm of the projected
// gradient, each entry taken as it was visited, and the number of entries that it read.
func (d *descent) sweep() (slopes float64, work int) {
	d.random.Shuffle(d.active)
	kept, steepest := d.active[:0], 0.0
	for _, j := range d.active {
		index, _ := d.b.Row(int(j))
		work += 1 + len(index)
		gradient := d.gradient(int(j))
		slope := d.slope(int(j), gradient)
		if slope > 0 {
			slopes, steepest = slopes+slope*slope, max(steepest, slope)
			d.step(int(j), gradient)
		}
		if slope >= -d.steepest {
			kept = append(kept, j)
		}
	}
	d.active, d.steepest = kept, steepest
	return math.Sqrt(slopes), work
}

// step takes a proximal Newton step along one coordinate. If the Armijo test fails, it tries again
// with the curvature met along the step, or twice the last if that is more.
func (d *descent) step(j int, gradient float64) {
	index, value := d.b.Row(j)
	curvature := d.curvature(j)
	for range maxBacktracks {
		to := d.f[j].Prox(d.z[j]-gradient/curvature, 1/curvature)
		move := to - d.z[j]
		if move == 0 {
			return
		}
		shift, secondOrder := d.eta*d.sign*move, 0.0
		for p, i := range index {
			secondOrder += d.remainder(int(i), shift*value[p])
		}
		secondOrder = secondOrder/d.eta + d.ridge*move*move/2
		if predicted := d.linearChange(j, gradient, to); predicted+secondOrder <= sufficient*predicted {
			d.z[j] = to
			for p, i := range index {
				d.set(int(i), d.shifted[i]+shift*value[p])
			}
			return
		}
		curvature = max(2*curvature, 2*secondOrder/(move*move))
	}
}
