package monitor

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/sparse"
)

// A row can be far smaller than the rounding of the others, as for the tail of a histogram in a transport problem. No method
// meets it to its own scale, and yet a change that the others cannot see does. It is made as in Altschuler, Weed and Rigollet's
// rounding of a transport plan (2017): rows with too much are scaled down, and what is then missing goes where it does least harm.

const (
	// mendableShare of the tolerance, times the largest term of any row, is the most violation that is mended.
	mendableShare = 1e-3
	// mendRounds allows for a mended row to upset other small ones.
	mendRounds = 4
)

// mended returns a copy of the point that was last measured, with its small rows met. It returns nil if more than that is wrong.
func (c *conditions) mended(x []float64, got measure, tolerance float64) []float64 {
	a, written := c.A.(*sparse.Matrix)
	if !written || got.primal <= tolerance || !(max(got.dual, got.gap) <= tolerance) ||
		got.violation > mendableShare*tolerance*slices.Max(c.activity.Largest) {
		return nil
	}
	m := mender{conditions: c, a: a, x: slices.Clone(x), tolerance: tolerance / 2}
	for round := 0; round < mendRounds && m.eachMissed(m.shrink) > 0; round++ {
		m.findHarms()
		m.eachMissed(m.fill)
	}
	return m.x
}

type mender struct {
	*conditions
	a         *sparse.Matrix
	x         []float64
	tolerance float64
	// harms has the two largest entries of each column, relative to the scales of their rows.
	harms [][2]float64
}

// row returns the value of a row, the nearest that it may have, and its scale.
func (m *mender) row(i int) (value, held, scale float64) {
	index, entries := m.a.Row(i)
	largest := 0.0
	for p, j := range index {
		term := entries[p] * m.x[j]
		value, largest = value+term, max(largest, math.Abs(term))
	}
	lower, upper := m.RowBounds(i)
	held = piecewise.Within(value, lower, upper)
	return value, held, m.rowScale(i, held, largest)
}

func (m *mender) eachMissed(mend func(i int, value, held, scale float64)) (missed int) {
	for i := range m.rowSize {
		if value, held, scale := m.row(i); math.Abs(value-held) > m.tolerance*scale {
			mend(i, value, held, scale)
			missed++
		}
	}
	return missed
}

// shrink scales down the terms that push a row beyond its bound.
func (m *mender) shrink(i int, value, held, _ float64) {
	index, entries := m.a.Row(i)
	pushes := func(p int) bool { return math.Signbit(entries[p]*m.x[index[p]]) == (value < held) }
	pushing, room := 0.0, held
	for p, j := range index {
		if pushes(p) {
			pushing += entries[p] * m.x[j]
		} else {
			room -= entries[p] * m.x[j]
		}
	}
	for p := 0; p < len(index) && pushing != 0; p++ {
		if j := int(index[p]); pushes(p) {
			lower, upper := m.Bounds(j)
			m.x[j] = piecewise.Within(max(0, room/pushing)*m.x[j], lower, upper)
		}
	}
}

func (m *mender) findHarms() {
	m.harms = make([][2]float64, len(m.x))
	for i := range m.rowSize {
		_, _, scale := m.row(i)
		index, entries := m.a.Row(i)
		for p, j := range index {
			harm, top := math.Abs(entries[p])/scale, &m.harms[j]
			top[0], top[1] = max(top[0], harm), max(top[1], min(top[0], harm))
		}
	}
}

// fill meets a row by the one variable that its other rows notice least.
func (m *mender) fill(i int, value, held, scale float64) {
	index, entries := m.a.Row(i)
	best, least := -1, math.Inf(1)
	for p, j := range index {
		move, harm := (held-value)/entries[p], m.harms[j][0]
		if math.Abs(entries[p])/scale >= harm {
			harm = m.harms[j][1]
		}
		if lower, upper := m.Bounds(int(j)); m.x[j]+move >= lower && m.x[j]+move <= upper && harm*math.Abs(move) < least {
			best, least = p, harm*math.Abs(move)
		}
	}
	if best >= 0 {
		m.x[index[best]] += (held - value) / entries[best]
	}
}
