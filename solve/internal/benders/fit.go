package benders

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/solve/internal/longstep"
	"github.com/sparselp/sparselp/sparse"
)

// column is the fit of one candidate by the others. It is stated for tⱼ = 0: a larger tⱼ scales the coefficients and the
// error down by 1 − tⱼ, and so in effect raises their caps.
//
// If no entry is negative, the error is linear on a feature that the candidate lacks. The fit then has a row only for each
// of its own features, and only helpers with most of their mass on those.
type column struct {
	candidate int
	helpers   []int32
	// outside is each helper's mass on other features.
	outside, coefficients []float64
	places                []longstep.Place
	// cut is from the last fit.
	cut *hottopixx.Cut
}

// candidates is M, with what every fit needs of it.
type candidates struct {
	m, byFeature *sparse.Matrix
	sums, norms  []float64
	// everyFeature is set if some entry is negative.
	everyFeature []int32
}

func newCandidates(m *sparse.Matrix) *candidates {
	n, d := m.Dims()
	c := &candidates{m: m, byFeature: m.Transpose(), sums: make([]float64, n), norms: make([]float64, n)}
	for i := range n {
		_, value := m.Row(i)
		if c.sums[i], c.norms[i] = floats.Sum(value), floats.Norm(value, 1); c.everyFeature == nil && slices.ContainsFunc(value, math.Signbit) {
			c.everyFeature = sampling.Range(nil, d)
		}
	}
	return c
}

// rowsOf returns the features that have a row in a candidate's fit.
func (c *candidates) rowsOf(j int) []int32 {
	if c.everyFeature != nil {
		return c.everyFeature
	}
	own, _ := c.m.Row(j)
	return own
}

// fitter is one thread's workspace.
type fitter struct {
	*candidates
	tableau longstep.Tableau
	// inside and place have an entry for each candidate, and features one for each feature. All are left zero.
	inside, features []float64
	place            []int32
	// active lists the helpers that have a cap above zero, by their places in the column.
	active []int
}

func newFitter(c *candidates) *fitter {
	n, d := c.m.Dims()
	return &fitter{candidates: c, inside: make([]float64, n), place: make([]int32, n), features: make([]float64, d)}
}

func (f *fitter) newColumn(j int) *column {
	c, rows := &column{candidate: j}, f.rowsOf(j)
	if len(rows) == len(f.features) {
		copy(f.inside, f.norms)
	} else {
		for _, feature := range rows {
			candidates, values := f.byFeature.Row(int(feature))
			kernel.SparseAxpy(f.inside, 1, candidates, values)
		}
	}
	for i, inside := range f.inside {
		if i != j && 2*inside > f.norms[i] {
			c.helpers, c.outside = append(c.helpers, int32(i)), append(c.outside, max(0, f.norms[i]-inside))
		}
	}
	clear(f.inside)
	c.coefficients = make([]float64, len(c.helpers))
	c.places = append(make([]longstep.Place, len(c.helpers)), slices.Repeat([]longstep.Place{longstep.Free}, len(rows))...)
	return c
}

// misfit returns the error that the column's coefficients attain once they are cut down to t.
func (f *fitter) misfit(c *column, t []float64) (sum float64) {
	rest := 1 - t[c.candidate]
	own, values := f.m.Row(c.candidate)
	kernel.SparseAxpy(f.features, rest, own, values)
	for h, i := range c.helpers {
		if x := min(rest*c.coefficients[h], t[i]); x > 0 {
			index, value := f.m.Row(int(i))
			kernel.SparseAxpy(f.features, -x, index, value)
		}
	}
	for _, residual := range f.features {
		sum += math.Abs(residual)
	}
	clear(f.features)
	return sum
}

// shaking is the relative change of each target, which keeps equal rows from making the simplex method cycle.
const shaking = 1e-11

func shaken(value float64, seed int) float64 {
	_, fraction := math.Modf(math.Phi * float64(seed+1))
	return value * (1 + shaking*fraction)
}

// state sets up the column's fit under t, or with no caps if that is nil.
func (f *fitter) state(c *column, t []float64) {
	f.active = f.active[:0]
	for h, i := range c.helpers {
		if t == nil || t[i] > 0 {
			f.active = append(f.active, h)
		}
	}
	rows, tableau, variables := f.rowsOf(c.candidate), &f.tableau, len(f.active)
	tableau.Reset(len(rows), variables)
	for q, h := range f.active {
		// Passing a bound costs more than any helper can gain, so none does.
		i := c.helpers[h]
		cost, wall, limit := c.outside[h], 2*f.norms[i], math.Inf(1)
		if t != nil {
			limit = t[i] / (1 - t[c.candidate])
		}
		tableau.Funcs[q], tableau.Places[q] = longstep.Func{Upper: limit, Below: cost - wall, Between: cost, Above: cost + wall}, c.places[h]
		f.place[i] = int32(q + 1)
	}
	copy(tableau.Places[variables:], c.places[len(c.helpers):])
	for p, feature := range rows {
		target, row := 0.0, tableau.Row(p)
		candidates, values := f.byFeature.Row(int(feature))
		for e, i := range candidates {
			if place := f.place[i]; place > 0 {
				row[place-1] = values[e]
			} else if int(i) == c.candidate {
				target = shaken(values[e], p)
			}
		}
		tableau.Funcs[variables+p] = longstep.Func{Lower: target, Upper: target, Below: -1, Above: 1}
	}
	clear(f.place)
}

// fit finds the column's coefficients and its cut.
func (f *fitter) fit(ctx context.Context, c *column, t []float64) {
	f.state(c, t)
	f.tableau.Solve(ctx)
	clear(c.coefficients)
	clear(c.places)
	rows := f.rowsOf(c.candidate)
	f.tableau.Each(func(quantity int, value, slope float64) {
		if p := quantity - len(f.active); p >= 0 {
			f.features[rows[p]], c.places[len(c.helpers)+p] = 1-slope, f.tableau.Places[quantity]
		} else {
			c.coefficients[f.active[quantity]], c.places[f.active[quantity]] = max(0, value), f.tableau.Places[quantity]
		}
	})
	c.cut = f.cut(c)
	clear(f.features)
}

// cut takes the multipliers plus one from features. Where the fit has no row, they are −1.
func (f *fitter) cut(c *column) *hottopixx.Cut {
	cut := &hottopixx.Cut{}
	for _, i := range append(slices.Clip(c.helpers), int32(c.candidate)) {
		index, value := f.m.Row(int(i))
		gain := kernel.SparseDot(index, value, f.features) - f.sums[i]
		if gain > 0 {
			cut.Rows, cut.Gains = append(cut.Rows, i), append(cut.Gains, gain)
		}
		cut.Value = gain
	}
	return cut
}
