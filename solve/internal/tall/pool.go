package tall

import (
	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// kept marks a sample that is in no pool.
const kept = -1

// pool adds up samples of one label, each times its cost. Its entries are the columns, the margin and the cost.
type pool struct {
	label, size int
	// recent is added to sums every so many samples, which keeps the error to about one rounding.
	recent []float64
	sums   []dd.Float
}

const recentSamples = 64

func (p *pool) add(label, columns int, cost, margin float64, index []int32, value []float64) {
	if p.size == 0 {
		p.label, p.recent, p.sums = label, kernel.Aligned(columns+2), make([]dd.Float, columns+2)
	}
	if len(index) == columns {
		kernel.Axpy(p.recent[:columns], cost, value)
	} else {
		kernel.SparseAxpy(p.recent, cost, index, value)
	}
	p.recent[columns] += cost * margin
	p.recent[columns+1] += cost
	if p.size++; p.size%recentSamples == 0 {
		p.flush()
	}
}

func (p *pool) flush() {
	for j, v := range p.recent {
		p.sums[j] = p.sums[j].Add(dd.From(v))
	}
	clear(p.recent)
}

// means returns the mean of each entry, and the total cost.
func (p *pool) means() (means []float64, cost float64) {
	p.flush()
	total := p.sums[len(p.sums)-1]
	for _, sum := range p.sums {
		means = append(means, sum.Div(total).Hi)
	}
	return means, total.Hi
}
