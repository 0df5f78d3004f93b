package tableau

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/solve/internal/parametric"
)

// quantity is a variable or a row's residual. Its sign is that of a variable in the support, or the bound at which a row binds.
type quantity struct {
	index int
	isRow bool
	sign  float64
}

// Tableau follows one path at a time, and keeps its memory for the next.
type Tableau struct {
	// scales holds the inverse root of each diagonal entry of S. That is a scaled variable's cost, and a scaled row's share of λ.
	scales []float64
	column func(dst []float64, j int)
	matrix delayed

	dependent, independent              []quantity
	value, rate, lower, upper, widening []float64
	reducedCost, low, high              []float64

	lowest, t    float64
	pivots, idle int
	// valueNoise and costNoise are the tolerances on the two sides.
	valueNoise, costNoise float64
}

// New returns a tableau for the matrix with these roots of its diagonal, and these columns.
func New(sizes []float64, column func(dst []float64, j int)) *Tableau {
	n := len(sizes)
	t := &Tableau{column: column, matrix: newDelayed(n), dependent: make([]quantity, n), independent: make([]quantity, n)}
	for _, vector := range []*[]float64{&t.scales, &t.value, &t.rate, &t.lower, &t.upper, &t.widening, &t.reducedCost, &t.low, &t.high} {
		*vector = kernel.Aligned(n)
	}
	for j, size := range sizes {
		t.scales[j] = 1 / size
	}
	t.costNoise = roundingLevel * slices.Min(t.scales)
	return t
}

// Load sets the tableau to a basis of the program with right-hand side b, and reports whether it could do so safely.
// The variable absent, unless that is negative, and its row take no part.
func (t *Tableau) Load(b []float64, absent int, lowest float64, basis parametric.Basis) bool {
	t.lowest, t.t, t.pivots, t.idle, t.valueNoise = lowest, basis.T, basis.Pivots, 0, 0
	t.loadOrigin(b)
	if absent >= 0 {
		t.lower[absent], t.upper[absent], t.low[absent], t.high[absent] = math.Inf(-1), math.Inf(1), math.Inf(-1), math.Inf(1)
	}
	variables := slices.Clone(basis.Variables)
	for _, dual := range basis.Duals {
		row, best := t.matrix.row(dual.Entry), 0
		for at, v := range variables {
			if math.Abs(row[v.Entry]) > math.Abs(row[variables[best].Entry]) {
				best = at
			}
		}
		if !(math.Abs(row[variables[best].Entry]) > safePivot) {
			return false
		}
		t.exchange(dual.Entry, -dual.Sign, row, variables[best].Entry, -variables[best].Sign)
		variables = slices.Delete(variables, best, best+1)
	}
	return true
}

// loadOrigin sets the tableau to β = 0.
func (t *Tableau) loadOrigin(b []float64) {
	t.matrix.pending = 0
	for i, scale := range t.scales {
		row := t.matrix.baseRow(i)
		t.column(row, i)
		for j, other := range t.scales[:len(row)] {
			row[j] *= scale * other
		}
		t.setDependent(i, quantity{index: i, isRow: true}, -b[i]*scale, 0)
		t.setIndependent(i, quantity{index: i}, 0)
		t.valueNoise = max(t.valueNoise, roundingLevel*math.Abs(t.value[i]))
	}
}

func (t *Tableau) setDependent(p int, of quantity, value, rate float64) {
	t.dependent[p], t.value[p], t.rate[p] = of, value, rate
	switch scale := t.scales[of.index]; {
	case of.isRow:
		t.lower[p], t.upper[p], t.widening[p] = -t.lowest*scale, t.lowest*scale, scale
	case of.sign > 0:
		t.lower[p], t.upper[p], t.widening[p] = 0, math.Inf(1), 0
	default:
		t.lower[p], t.upper[p], t.widening[p] = math.Inf(-1), 0, 0
	}
}

func (t *Tableau) setIndependent(q int, of quantity, reducedCost float64) {
	t.independent[q], t.reducedCost[q] = of, reducedCost
	switch cost := t.scales[of.index]; {
	case !of.isRow:
		t.low[q], t.high[q] = -cost, cost
	case of.sign > 0:
		t.low[q], t.high[q] = math.Inf(-1), 0
	default:
		t.low[q], t.high[q] = 0, math.Inf(1)
	}
}

// Basis returns the present basis, and the entries of its inverse by their places in the two lists.
func (t *Tableau) Basis() (basis parametric.Basis, inverse func(variable, dual int) float64) {
	t.matrix.flush()
	basis.T, basis.Pivots = t.t, t.pivots
	var rows, columns []int
	for at := range t.scales {
		if v := t.dependent[at]; !v.isRow {
			rows, basis.Variables = append(rows, at), append(basis.Variables, parametric.Signed{Entry: v.index, Sign: v.sign})
		}
		if r := t.independent[at]; r.isRow {
			columns, basis.Duals = append(columns, at), append(basis.Duals, parametric.Signed{Entry: r.index, Sign: -r.sign})
		}
	}
	return basis, func(variable, dual int) float64 {
		return t.matrix.baseRow(rows[variable])[columns[dual]] * t.scales[basis.Variables[variable].Entry] * t.scales[basis.Duals[dual].Entry]
	}
}
