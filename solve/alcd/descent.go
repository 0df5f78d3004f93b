package alcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// sufficient is the share of the promised decrease that a line search asks for.
const sufficient = 0.01

// descent is randomised coordinate descent with an active set: the paper's Algorithm 2.
type descent struct {
	*subproblem
	random *sampling.Source
	active []int32
	// steepest is the largest slope of the last sweep. Coordinates held more firmly leave the set.
	steepest float64
}

// wake makes every coordinate active.
func (d *descent) activateAll() { d.active = sampling.Range(d.active, len(d.z)) }

func (d *descent) allActive() bool { return len(d.active) == len(d.z) }

// sweep visits the active coordinates in random order. It returns the norm of the slopes that it
// met, and the number of entries that it read.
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

// step takes a Newton step along one coordinate. Where the function bends more than it does here,
// the step is shortened to what the bend that was met allows.
func (d *descent) step(j int, gradient float64) {
	index, value := d.b.Row(j)
	curvature := d.curvature(j)
	for range 40 {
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
		if promised := d.linearChange(j, gradient, to); promised+secondOrder <= sufficient*promised {
			d.z[j] = to
			for p, i := range index {
				d.set(int(i), d.shifted[i]+shift*value[p])
			}
			return
		}
		curvature = max(2*curvature, 2*secondOrder/(move*move))
	}
}
