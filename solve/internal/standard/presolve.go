package standard

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// reduction is the result of presolve, which removes fixed variables, turns singleton rows into
// bounds, and drops empty and free rows. Whatever looks infeasible stays, for a method to certify.
type reduction struct {
	// rows and columns list what remains, and funcs and shift cover all: each variable with its
	// tightened bounds, and what the fixed ones add to each row.
	rows, columns []int32
	funcs         []piecewise.Func
	shift, fixed  []float64
	singletons    []singleton
}

// singleton is a row that became a bound.
type singleton struct {
	row, column int32
	entry       float64
	// lower and upper say which bounds it tightened.
	lower, upper bool
}

type presolver struct {
	explicit
	reduction
	// count is each row's number of entries in variables that are not fixed. While it is one,
	// indexSum is that entry's column.
	count, indexSum     []int
	rowGone, columnGone []bool
	pending             []int32
}

func presolve(e explicit) reduction {
	rows, cols := len(e.rowLower), len(e.columns)
	p := presolver{
		explicit:  e,
		reduction: reduction{funcs: slices.Clone(e.columns), shift: make([]float64, rows), fixed: make([]float64, cols)},
		count:     make([]int, rows), indexSum: make([]int, rows), rowGone: make([]bool, rows), columnGone: make([]bool, cols),
	}
	for j := range cols {
		index, _ := e.byColumn.Row(j)
		for _, i := range index {
			p.count[i]++
			p.indexSum[i] += j
		}
	}
	for j := range cols {
		p.tryFixing(j)
	}
	for i := range int32(rows) {
		p.pending = append(p.pending, i)
	}
	for len(p.pending) > 0 {
		i := p.pending[0]
		p.pending = p.pending[1:]
		p.rowGone[i] = p.rowGone[i] || p.dropRow(i)
	}
	p.rows, p.reduction.columns = remaining(p.rowGone), remaining(p.columnGone)
	return p.reduction
}

func remaining(gone []bool) (kept []int32) {
	for i, g := range gone {
		if !g {
			kept = append(kept, int32(i))
		}
	}
	return kept
}

func (p *presolver) tryFixing(j int) {
	if f := p.funcs[j]; f.Lower == f.Upper {
		p.columnGone[j], p.fixed[j] = true, f.Lower
		index, value := p.byColumn.Row(j)
		kernel.SparseAxpy(p.shift, f.Lower, index, value)
		for _, i := range index {
			p.indexSum[i] -= j
			p.count[i]--
			if p.count[i] <= 1 {
				p.pending = append(p.pending, i)
			}
		}
	}
}

// roundingLevel is the relative amount by which rounding may make bounds seem to cross. It is a round
// value, some thousands of times the machine epsilon.
const roundingLevel = 1e-12

// dropRow reports whether row i can go, and if it is a singleton, moves its bounds to its variable.
func (p *presolver) dropRow(i int32) bool {
	lower, upper := p.rowLower[i]-p.shift[i], p.rowUpper[i]-p.shift[i]
	switch noise := roundingLevel * math.Abs(p.shift[i]); {
	case math.IsInf(lower, 0) && math.IsInf(upper, 0):
		return true
	case p.count[i] == 0:
		return lower <= noise && upper >= -noise
	case p.count[i] > 1:
		return false
	}
	j := p.indexSum[i]
	entry, f := p.byColumn.At(j, int(i)), &p.funcs[j]
	lower, upper = lower/entry, upper/entry
	if entry < 0 {
		lower, upper = upper, lower
	}
	s := singleton{row: i, column: int32(j), entry: entry, lower: lower > f.Lower, upper: upper < f.Upper}
	lower, upper = max(lower, f.Lower), min(upper, f.Upper)
	if entry == 0 || lower-upper > roundingLevel*math.Abs(lower) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		return false
	}
	f.Lower, f.Upper = min(lower, upper), upper
	p.singletons = append(p.singletons, s)
	p.rowGone[i] = true
	p.tryFixing(j)
	return true
}

// restoreDuals is the dual postsolve: the reduced cost at a bound that came from a singleton row
// becomes that row's dual. costs is 1 for a point and 0 for a ray.
func (r *reduction) restoreDuals(e explicit, y []float64, costs float64) {
	for _, s := range slices.Backward(r.singletons) {
		index, value := e.byColumn.Row(int(s.column))
		activity, f := kernel.SparseDot(index, value, y), r.funcs[s.column]
		// below and above are the slopes of the cost at the lower and the upper bound.
		below, above := f.Left, f.Right
		if f.Lower > 0 {
			below = f.Right
		}
		if f.Upper < 0 {
			above = f.Left
		}
		if excess := costs*below - activity; s.lower && excess > 0 {
			y[s.row] = excess / s.entry
		} else if excess := costs*above - activity; s.upper && excess < 0 {
			y[s.row] = excess / s.entry
		}
	}
}
