package parametric

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// inverse is B⁻¹, with a row per basic variable and a column per basic dual. Each pivot is a
// rank-one update.
type inverse struct {
	order, stride int
	data          []float64
	column, saved []float64
}

func (m *inverse) row(i int) []float64 { return m.data[i*m.stride:][:m.order] }

// apply sets dst to B⁻¹x if d is the variables, and to B⁻ᵀx if it is the duals.
func (m *inverse) apply(d *Side, dst, x []float64) {
	if d.sign < 0 {
		for i := range dst {
			dst[i] = kernel.Dot(m.row(i), x)
		}
		return
	}
	clear(dst)
	for i, v := range x[:m.order] {
		if v != 0 {
			kernel.Axpy(dst, v, m.row(i))
		}
	}
}

// addOuter adds scale·u·vᵀ.
func (m *inverse) addOuter(scale float64, u, v []float64) {
	for i := range m.order {
		kernel.Axpy(m.row(i), scale*u[i], v)
	}
}

// grow borders B with a column c, a row r and a corner a, given u = B⁻¹c, v = B⁻ᵀr and the Schur
// complement pivot = a − rᵀB⁻¹c.
func (m *inverse) grow(u, v []float64, pivot float64) {
	m.addOuter(1/pivot, u, v)
	k := m.order
	if k == m.stride {
		larger := inverse{order: k, stride: 2*k + kernel.Lanes}
		larger.data = kernel.Aligned(larger.stride * larger.stride)
		for i := range k {
			copy(larger.row(i), m.row(i))
		}
		m.stride, m.data = larger.stride, larger.data
	}
	m.order++
	for i := range k {
		m.row(i)[k], m.row(k)[i] = -u[i]/pivot, -v[i]/pivot
	}
	m.row(k)[k] = 1 / pivot
}

func (m *inverse) keepColumn(j int) []float64 {
	m.column = m.column[:0]
	for i := range m.order {
		m.column = append(m.column, m.row(i)[j])
	}
	return m.column
}

// replace exchanges a column or row of B for one whose product with the inverse is w.
func (m *inverse) replace(d *Side, slot int, w []float64) {
	scale := -1 / w[slot]
	w[slot]--
	if d.sign < 0 {
		m.saved = append(m.saved[:0], m.row(slot)...)
		m.addOuter(scale, w, m.saved)
	} else {
		m.addOuter(scale, m.keepColumn(slot), w)
	}
}

// shrink takes out a variable and a dual, and fills their slots with the last ones.
func (m *inverse) shrink(variable, dual int) {
	m.saved = append(m.saved[:0], m.row(variable)...)
	m.addOuter(-1/m.saved[dual], m.keepColumn(dual), m.saved)
	last := m.order - 1
	copy(m.row(variable), m.row(last))
	for i := range last {
		m.row(i)[dual] = m.row(i)[last]
	}
	m.order = last
}

// rebuild inverts B from scratch, and reports whether it could.
func (m *inverse) rebuild(variables *Side) bool {
	k := m.order
	if k == 0 {
		return false
	}
	square := mat.NewDense(k, k, nil)
	for j := range k {
		line := variables.line(j)
		for i, b := range variables.other.basis {
			square.Set(i, j, line[b.entry])
		}
	}
	// A warning of poor condition is left to the checks that follow, which know the entries' scales.
	if condition, poor := errors.AsType[mat.Condition](square.Inverse(square)); poor && math.IsInf(float64(condition), 0) {
		return false
	}
	for i := range k {
		copy(m.row(i), square.RawRowView(i))
	}
	return true
}
