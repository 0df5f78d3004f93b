package monitor

import (
	"math"

	"github.com/sparselp/sparselp/lp"
)

// record holds the best primal and the best dual point seen.
type record struct {
	x, y             []float64
	objective, bound float64
}

func emptyRecord() record { return record{objective: math.Inf(1), bound: math.Inf(-1)} }

func (r *record) consider(p *lp.Problem, x, y []float64) {
	if x != nil {
		if objective := p.Certifier.Primal(x); objective <= r.objective {
			r.x, r.objective = append(r.x[:0], x...), objective
		}
	}
	if y != nil {
		if bound := p.Certifier.Dual(y); bound >= r.bound {
			r.y, r.bound = append(r.y[:0], y...), bound
		}
	}
}

func (r *record) error() float64 { return lp.RelativeGap(r.objective, r.bound) }

func merge(a, b record) record {
	if b.objective < a.objective {
		a.x, a.objective = b.x, b.objective
	}
	if b.bound > a.bound {
		a.y, a.bound = b.y, b.bound
	}
	return a
}
