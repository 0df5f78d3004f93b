package transform

import (
	"sync"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
)

// Rows is some distinct rows of a transform, as an operator. It is safe for concurrent use.
type Rows struct {
	length int
	rows   []int
	plan   func(*parallel.Team) Plan

	// team is nil unless the transform is long.
	team *parallel.Team

	mutex   sync.Mutex
	current Plan
	scratch []float64
}

// NewRows returns the listed rows of the transform that plan makes.
func NewRows(length int, rows []int, plan func(*parallel.Team) Plan) *Rows {
	return &Rows{length: length, rows: rows, plan: plan}
}

// Bind implements lp.Binder.
func (r *Rows) Bind(team *parallel.Team) lp.Operator {
	bound := NewRows(r.length, r.rows, r.plan)
	bound.team = team.Streaming(r.length)
	return bound
}

// Dims implements lp.Operator.
func (r *Rows) Dims() (rows, cols int) { return len(r.rows), r.length }

func (r *Rows) lock() Plan {
	r.mutex.Lock()
	if r.current == nil {
		r.current = r.plan(r.team)
	}
	return r.current
}

// Mul implements lp.Operator.
func (r *Rows) Mul(dst, x []float64) {
	plan := r.lock()
	defer r.mutex.Unlock()
	if r.scratch == nil {
		r.scratch = kernel.Aligned(r.length)
	}
	r.team.For(r.length, 1, func(from, to int) { copy(r.scratch[from:to], x[from:]) })
	plan.Forward(r.scratch)
	scale := plan.Scale()
	r.team.For(len(r.rows), 2, func(from, to int) {
		dst, scratch := dst[from:to], r.scratch
		for i, row := range r.rows[from:to] {
			dst[i] = scale * scratch[row]
		}
	})
}

// MulT implements lp.Operator.
func (r *Rows) MulT(dst, y []float64) {
	plan := r.lock()
	defer r.mutex.Unlock()
	r.team.Clear(dst)
	scale := plan.Scale()
	r.team.For(len(r.rows), 2, func(from, to int) {
		y := y[from:to]
		for i, row := range r.rows[from:to] {
			dst[row] = scale * y[i]
		}
	})
	plan.Inverse(dst)
}
