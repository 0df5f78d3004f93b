package transform

import (
	"sync"

	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/internal/parallel"
	"github.com/sparselp/sparselp/lp"
)

// Rows is some distinct rows of a transform, as an operator. It is safe for concurrent use.
type Rows struct {
	length int
	rows   []int
	plan   func(*parallel.Team) Plan

	mutex   sync.Mutex
	current Plan
	scratch []float64
}

// NewRows returns the listed rows of the transform that plan makes.
func NewRows(length int, rows []int, plan func(*parallel.Team) Plan) *Rows {
	return &Rows{length: length, rows: rows, plan: plan}
}

// Bind implements parallel.Binder.
func (r *Rows) Bind(team *parallel.Team) lp.Operator {
	return NewRows(r.length, r.rows, func(*parallel.Team) Plan { return r.plan(team) })
}

// Dims implements lp.Operator.
func (r *Rows) Dims() (rows, cols int) { return len(r.rows), r.length }

func (r *Rows) lock() Plan {
	r.mutex.Lock()
	if r.current == nil {
		r.current = r.plan(nil)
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
	copy(r.scratch, x)
	plan.Forward(r.scratch)
	scale := plan.Scale()
	for i, row := range r.rows {
		dst[i] = scale * r.scratch[row]
	}
}

// MulT implements lp.Operator.
func (r *Rows) MulT(dst, y []float64) {
	plan := r.lock()
	defer r.mutex.Unlock()
	clear(dst)
	scale := plan.Scale()
	for i, row := range r.rows {
		dst[row] = scale * y[i]
	}
	plan.Inverse(dst)
}
