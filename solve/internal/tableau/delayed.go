package tableau

import (
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// mostPending updates make one matrix product. More make the product quicker, and each row and column slower.
// On stocks anything from 16 to 32 does about as well.
const mostPending = 24

// delayed is the square matrix base − Σ uₖ·vₖᵀ, over the pending rows k of u and v.
type delayed struct {
	order, stride, pending int
	base, u, v             []float64
	multiples              []float64
	steps                  []int32
}

func newDelayed(order int) delayed {
	// An odd number of cache lines spreads a column over all sets of the cache.
	stride := kernel.Pad(order) | kernel.Lanes
	return delayed{
		order: order, stride: stride, base: kernel.Aligned(kernel.Pad(order) * stride),
		u: kernel.Aligned(mostPending * stride), v: kernel.Aligned(mostPending * stride),
		multiples: make([]float64, mostPending), steps: sampling.Range(nil, mostPending),
	}
}

func (m *delayed) baseRow(i int) []float64 { return m.base[i*m.stride:][:m.order] }

// pendingLine returns the pending updates' part of one line, in the place for the next update of along.
func (m *delayed) pendingLine(along, across []float64, at int) []float64 {
	for k := range m.pending {
		m.multiples[k] = -across[k*m.stride+at]
	}
	line := along[m.pending*m.stride:][:m.stride]
	kernel.Combine(line, m.steps[:m.pending], m.multiples[:m.pending], along)
	return line[:m.order]
}

// row returns row p, which lasts until the next call of row or exchange.
func (m *delayed) row(p int) []float64 {
	line := m.pendingLine(m.v, m.u, p)
	kernel.Axpy(line, 1, m.baseRow(p))
	return line
}

// column returns column q, which lasts until the next call of column or exchange.
func (m *delayed) column(q int) []float64 {
	line := m.pendingLine(m.u, m.v, q)
	for i := range line {
		line[i] += m.base[i*m.stride+q]
	}
	return line
}

// exchange pivots on the row and the column that were read last.
func (m *delayed) exchange(p, q int) {
	column, row := m.u[m.pending*m.stride:][:m.order], m.v[m.pending*m.stride:][:m.order]
	// The update alone makes the pivot's own lines, so that nothing cancels in them.
	clear(m.baseRow(p))
	for i := range m.order {
		m.base[i*m.stride+q] = 0
	}
	for k := range m.pending {
		m.u[k*m.stride+p], m.v[k*m.stride+q] = 0, 0
	}
	pivot := row[q]
	column[p], row[q] = 1, -1
	kernel.Scale(row, 1/pivot, row)
	if m.pending++; m.pending == mostPending {
		m.flush()
	}
}

func (m *delayed) flush() {
	for i := 0; i < m.order; i += kernel.Lanes {
		kernel.RankUpdate(m.base[i*m.stride:], m.stride, m.u[i:], m.v, m.stride, m.pending, kernel.Pad(m.order), -1)
	}
	m.pending = 0
}
