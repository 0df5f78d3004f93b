// Package longstep minimises a small sum of convex piecewise linear functions of variables x and of rows A·x, by the simplex
// method on a dense tableau.
//
// Variables and rows are alike, as quantities. At a vertex, as many as there are variables rest on a kink and are independent,
// and the tableau gives the others from them. A step frees one, and passes every kink on its way for as long as the sum falls, as
// in Barrodale and Roberts's ℓ₁ fit. No function is infinite, so any vertex is a start, and a changed problem goes on from the last.
//
// The tableau is never refactored, and proves nothing. Callers check its point and its duals against their own data.
package longstep

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// Func has the slopes Below, Between and Above its two kinks, which may be one. Upper may be infinite.
type Func struct {
	Lower, Upper          float64
	Below, Between, Above float64
}

// Place is where a quantity is. The zero value suits a variable at its start, and Free a row.
type Place int8

// An independent quantity is at one of its kinks.
const (
	AtLower Place = iota
	AtUpper
	Free
)

// Tableau solves one problem at a time, and keeps its memory for the next.
type Tableau struct {
	// Funcs and Places are those of the variables, and then of the rows. Places is the start, and then the result.
	Funcs  []Func
	Places []Place

	variables, stride int
	entries           []float64
	// dependent and independent give the quantity of each row and each column of the tableau.
	dependent, independent []int
	// values and slopes are those of the dependent quantities, and gradient is that of their sum by the independent ones.
	values, slopes, gradient []float64
	// weights are the squared lengths of the edges, as Harris's Devex estimates them.
	weights, column []float64
	kinks           []kink
}

// Reset makes a problem whose rows are zero, with every variable at its lower kink.
func (t *Tableau) Reset(rows, variables int) {
	t.variables, t.stride = variables, kernel.Pad(variables)
	t.entries = kernel.Zeros(t.entries, rows*t.stride)
	t.Funcs, t.Places = slices.Grow(t.Funcs[:0], variables+rows)[:variables+rows], t.Places[:0]
	t.dependent, t.independent = t.dependent[:0], t.independent[:0]
	for q := range variables {
		t.independent, t.Places = append(t.independent, q), append(t.Places, AtLower)
	}
	for p := range rows {
		t.dependent, t.Places = append(t.dependent, variables+p), append(t.Places, Free)
	}
	t.values, t.slopes, t.column = csr.Resize(t.values, rows), csr.Resize(t.slopes, rows), csr.Resize(t.column, rows)
	t.gradient, t.weights = kernel.Zeros(t.gradient, t.stride), csr.Resize(t.weights, variables)
}

// Row returns a row of A, to be filled in before Solve.
func (t *Tableau) Row(p int) []float64 { return t.entries[p*t.stride:][:t.stride] }

const (
	// safePivot is the least entry on which a start is rebuilt, and leastRate the least that is no rounding.
	safePivot, leastRate = 1e-7, 1e-11
	// leastGain is the least fall of the sum, for a unit step, that is worth a pivot.
	leastGain = 1e-10
	// stepsPerQuantity is several times what a solve from nothing takes. More would be a cycle.
	stepsPerQuantity = 10
)

// Solve leaves an optimal vertex, unless it is cancelled or cycles.
func (t *Tableau) Solve(ctx context.Context) {
	t.rebuild(ctx)
	t.locate()
	for step := 0; step < stepsPerQuantity*len(t.Funcs) && (step%8 != 0 || ctx.Err() == nil); step++ {
		q, direction, rate := t.price()
		if q < 0 || !t.step(q, direction, rate) {
			return
		}
	}
}

// rebuild exchanges each row that starts at a kink for a free variable.
func (t *Tableau) rebuild(ctx context.Context) {
	for p := range t.dependent {
		if t.Places[t.variables+p] == Free {
			continue
		}
		best, largest := -1, safePivot
		for q, entry := range t.Row(p)[:t.variables] {
			if math.Abs(entry) > largest && t.Places[t.independent[q]] == Free {
				best, largest = q, math.Abs(entry)
			}
		}
		if best < 0 || ctx.Err() != nil {
			t.Places[t.variables+p] = Free
			continue
		}
		t.readColumn(best)
		t.exchange(p, best)
	}
	for _, quantity := range t.independent {
		if t.Places[quantity] == Free || math.IsInf(t.rest(quantity), 0) {
			t.Places[quantity] = AtLower
		}
	}
}

// rest returns the kink at which an independent quantity is.
func (t *Tableau) rest(quantity int) float64 {
	if t.Places[quantity] == AtUpper {
		return t.Funcs[quantity].Upper
	}
	return t.Funcs[quantity].Lower
}

// locate finds the dependent quantities and the gradient.
func (t *Tableau) locate() {
	for q, quantity := range t.independent {
		t.weights[q] = t.rest(quantity)
	}
	clear(t.gradient)
	for p, quantity := range t.dependent {
		f, value := &t.Funcs[quantity], kernel.Dot(t.weights, t.Row(p))
		switch t.values[p], t.slopes[p] = value, f.Between; {
		case value < f.Lower:
			t.slopes[p] = f.Below
		case value > f.Upper || f.Lower == f.Upper:
			t.slopes[p] = f.Above
		}
		if t.slopes[p] != 0 {
			kernel.Axpy(t.gradient, t.slopes[p], t.Row(p))
		}
	}
	for q := range t.weights {
		t.weights[q] = 1
	}
}

// sides returns the slopes below and above an independent quantity.
func (t *Tableau) sides(quantity int) (below, above float64) {
	switch f := &t.Funcs[quantity]; {
	case f.Lower == f.Upper:
		return f.Below, f.Above
	case t.Places[quantity] == AtLower:
		return f.Below, f.Between
	default:
		return f.Between, f.Above
	}
}

// price returns the column and the direction along which the sum falls most steeply, or −1, and its rate of change.
func (t *Tableau) price() (best int, direction, rate float64) {
	best, steepest := -1, 0.0
	for q, quantity := range t.independent {
		below, above := t.sides(quantity)
		gain, way := t.gradient[q]+below, -1.0
		if gain <= 0 {
			gain, way = -t.gradient[q]-above, 1
		}
		if gain > leastGain && gain*gain > steepest*t.weights[q] {
			best, direction, rate, steepest = q, way, -gain, gain*gain/t.weights[q]
		}
	}
	return best, direction, rate
}

// Each visits every quantity with its value, and with a subgradient of its function there. At an optimum those add up to zero.
func (t *Tableau) Each(visit func(quantity int, value, slope float64)) {
	for q, quantity := range t.independent {
		below, above := t.sides(quantity)
		visit(quantity, t.rest(quantity), max(below, min(above, -t.gradient[q])))
	}
	for p, quantity := range t.dependent {
		visit(quantity, t.values[p], t.slopes[p])
	}
}
