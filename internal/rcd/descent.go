package rcd

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/internal/sampling"
	"github.com/sparselp/sparselp/sparse"
)

// side is the primal or the dual.
type side interface {
	name() string
	// cost estimates a pass in simple operations.
	cost() int
	// coordinates has a row per coordinate.
	coordinates() *sparse.Matrix
	update(coordinates []int32)
	point() (w, scores, alpha, image []float64)
}

// descent goes in passes: as many steps as read, on average, as many entries as X has.
type descent struct {
	side
	random *sampling.Source
	// chances says how likely each coordinate is to be drawn, and draws how many make a pass.
	chances []float64
	draws   int
	order   []int32
}

func newDescent(base state, settings Settings) *descent {
	d := &descent{random: sampling.NewSource(settings.Seed, 0)}
	if settings.Dual {
		d.side = newQuartz(base)
	} else {
		d.side = newNSync(base)
	}
	n, _ := d.coordinates().Dims()
	d.chances = make([]float64, n)
	total, cost := 0.0, 0.0
	for i := range d.chances {
		_, value := d.coordinates().Row(i)
		if d.chances[i] = 1; !settings.Uniform {
			d.chances[i] += base.Condition() * kernel.Dot(value, value)
		}
		total, cost = total+d.chances[i], cost+d.chances[i]*float64(1+len(value))
	}
	d.draws = int(math.Round(float64(n+base.X.NonZeros()) * total / max(cost, 1)))
	return d
}

func (d *descent) advance(context.Context) error {
	d.order = d.random.Draw(d.order, d.chances, d.draws)
	d.update(d.order)
	return nil
}
