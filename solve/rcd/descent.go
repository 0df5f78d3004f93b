package rcd

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/sparse"
)

// side is the primal or the dual.
type side interface {
	// cost estimates a pass in simple operations.
	cost() int
	// coordinates has a row per coordinate.
	coordinates() *sparse.Matrix
	// transposed returns Xᵀ if the side has it anyway, and otherwise nil.
	transposed() *csr.Rows
	// startAt moves to the given weights, or to the dual point that matches them.
	startAt(w []float64)
	update(coordinates []int32)
	endPass()
	point() (w, scores, alpha, image []float64)
}

// descent runs in passes. A pass is the number of steps that, on average, read X once.
type descent struct {
	side
	random *sampling.Source
	// chances holds the unnormalised sampling probabilities, and draws the steps of a pass.
	chances []float64
	draws   int
	order   []int32
	// preloaded keeps the compiler from dropping the reads of preload.
	preloaded float64
}

func newDescent(base state, method Method, seed uint64) *descent {
	d := &descent{random: sampling.NewSource(seed, 0)}
	if method.Dual {
		d.side = newQuartz(base)
	} else {
		d.side = newNSync(base)
	}
	n, _ := d.coordinates().Dims()
	d.chances = make([]float64, n)
	total, cost := 0.0, 0.0
	for i := range d.chances {
		_, value := d.coordinates().Row(i)
		d.chances[i] = 1
		if !method.Uniform {
			d.chances[i] += base.Condition() * kernel.Dot(value, value)
		}
		total, cost = total+d.chances[i], cost+d.chances[i]*float64(1+len(value))
	}
	d.draws = int(math.Round(float64(n+base.X.NonZeros()) * total / max(cost, 1)))
	return d
}

// These are rough estimates, which only decide when Newton's method takes over.
const (
	// cachedEntries take 24 MB with their indices, about a last-level cache.
	cachedEntries = 2_000_000
	// cacheMissCost is a step's wait for memory, in simple operations.
	cacheMissCost = 250
)

// passCost allows for data that has outgrown the cache, where every step waits for memory.
func (d *descent) passCost() int {
	if d.coordinates().NonZeros() > cachedEntries {
		return d.cost() + cacheMissCost*d.draws
	}
	return d.cost()
}

const (
	// preloadBatch is a round number of coordinates whose first entries fit the first-level cache.
	preloadBatch = 32
	// preloadEntries values fill three cache lines, one for each value that preload reads.
	preloadEntries = 24
)

func (d *descent) advance(context.Context) error {
	d.order = d.random.Draw(d.order, d.chances, d.draws)
	for some := range slices.Chunk(d.order, preloadBatch) {
		d.preload(some)
		d.update(some)
	}
	d.endPass()
	return nil
}

// preload touches the first entries of some coordinates. Those reads overlap, where the steps would
// wait for memory one after another.
func (d *descent) preload(coordinates []int32) {
	start, index, value := d.coordinates().Raw()
	sum := 0.0
	for _, i := range coordinates {
		if first, last := start[i], min(start[i+1], start[i]+preloadEntries)-1; last >= first {
			sum += float64(index[first]+index[last]) + value[first] + value[(first+last)/2] + value[last]
		}
	}
	d.preloaded = sum
}
