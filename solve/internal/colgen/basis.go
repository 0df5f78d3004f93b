package colgen

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/solve/internal/blockangular"
)

// basis is the regressors: some candidates as a dense matrix, over the features that any of them has.
type basis struct {
	blockangular.Problem
	program *hottopixx.Program
	// places gives each feature's row from 1, or 0.
	places []int
}

func newBasis(p *hottopixx.Program, rows []int) *basis {
	_, d := p.M.Dims()
	b := &basis{program: p, places: make([]int, d)}
	b.Cols = len(rows)
	for c, i := range rows {
		index, value := p.M.Row(i)
		for q, f := range index {
			if b.places[f] == 0 {
				b.Rows++
				b.places[f], b.A = b.Rows, append(b.A, make([]float64, b.Cols)...)
			}
			b.A[(b.places[f]-1)*b.Cols+c] = value[q]
		}
	}
	return b
}

// target returns candidate j in the basis's features, using the buffer.
func (b *basis) target(j int, buffer []float64) blockangular.Target {
	target := blockangular.Target{B: kernel.Zeros(buffer, b.Rows)}
	index, value := b.program.M.Row(j)
	for q, f := range index {
		if place := b.places[f]; place > 0 {
			target.B[place-1] = value[q]
		} else {
			target.Outside += math.Abs(value[q])
		}
	}
	return target
}

// spread sets y to column j's multipliers over all features. On those that the basis lacks they are
// ±limit: with the sign of Mⱼ, or else negative, which keeps the other candidates' gains smallest.
func (b *basis) spread(y []float64, j int, multipliers []float64, limit float64) {
	for f, place := range b.places {
		y[f] = -limit
		if place > 0 {
			y[f] = min(max(multipliers[place-1], -limit), limit)
		}
	}
	index, value := b.program.M.Row(j)
	for q, f := range index {
		if b.places[f] == 0 {
			y[f] = math.Copysign(limit, value[q])
		}
	}
}
