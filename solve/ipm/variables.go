package ipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/standard"
	"github.com/sparselp/sparselp/sparse"
)

// variable has a linear cost. It is a column of the problem, one of the two halves of a column
// with a kink inside its bounds, or the value of a row that is no equation. With those, the
// constraints are all equations: A·x − r = sides, where r holds the rows' totals.
type variable struct {
	// owner is a column of the layout's matrix, or the number of those plus a row. The variable
	// adds coefficient times itself to its owner's total.
	owner             int32
	coefficient, cost float64
	// column is the problem's column that it adds sign times itself to, or −1.
	column int32
	sign   float64
	// first and last delimit its bounds, as bounds[first:last].
	first, last int32
}

// bound says that sign·(x − at) is a slack.
type bound struct{ sign, at float64 }

// layout is the prepared problem as equations in bounded variables with linear costs.
type layout struct {
	// byColumn and byRow leave out the singleton columns. Those belong to their rows, like
	// slacks, and so cost nothing when the system is solved on the columns' side.
	byColumn, byRow *sparse.Matrix
	variables       []variable
	bounds          []bound
	// sides is the right-hand side, which is zero for an inequality.
	sides []float64
}

func newLayout(form *standard.Form) (l layout, err error) {
	l = layout{byColumn: form.Transposed, byRow: form.A, sides: make([]float64, len(form.Rows))}
	var kept []int
	for j := range form.Columns {
		if index, _ := form.Transposed.Row(j); len(index) != 1 {
			l.addColumn(form.Columns[j], variable{owner: int32(len(kept)), coefficient: 1, column: int32(j)})
			kept = append(kept, j)
		}
	}
	for j := range form.Columns {
		if index, value := form.Transposed.Row(j); len(index) == 1 {
			l.addColumn(form.Columns[j], variable{owner: int32(len(kept)) + index[0], coefficient: -value[0], column: int32(j)})
		}
	}
	for i, lower := range form.RowLower {
		if upper := form.RowUpper[i]; lower == upper {
			l.sides[i] = lower
		} else {
			l.add(variable{owner: int32(len(kept) + i), coefficient: 1, column: -1}, 1, 0, lower, upper)
		}
	}
	if len(kept) < len(form.Columns) {
		var b operator.Builder
		for _, j := range kept {
			b.AddAll(0, 1)(form.Transposed.Row(j))
			b.EndRow()
		}
		l.byColumn, err = b.Matrix(len(form.Rows))
		if err == nil {
			l.byRow = l.byColumn.Transpose()
		}
	}
	return l, err
}

// addColumn adds one variable if f is linear on its bounds, and else its positive and negative parts.
func (l *layout) addColumn(f piecewise.Func, v variable) {
	switch {
	case f.Left == f.Right || f.Lower >= 0:
		l.add(v, 1, f.Right, f.Lower, f.Upper)
	case f.Upper <= 0:
		l.add(v, 1, f.Left, f.Lower, f.Upper)
	default:
		l.add(v, 1, f.Right, 0, f.Upper)
		l.add(v, -1, -f.Left, 0, -f.Lower)
	}
}

func (l *layout) add(v variable, sign, cost, lower, upper float64) {
	v.sign, v.coefficient, v.cost, v.first = sign, sign*v.coefficient, cost, int32(len(l.bounds))
	if !math.IsInf(lower, 0) {
		l.bounds = append(l.bounds, bound{1, lower})
	}
	if !math.IsInf(upper, 0) {
		l.bounds = append(l.bounds, bound{-1, upper})
	}
	v.last = int32(len(l.bounds))
	l.variables = append(l.variables, v)
}

// point is an iterate or a direction: a value per variable, a dual per row, and a slack and a
// multiplier per bound.
type point struct{ x, y, s, z []float64 }

func (l *layout) newPoint() point {
	return point{make([]float64, len(l.variables)), make([]float64, len(l.sides)), make([]float64, len(l.bounds)), make([]float64, len(l.bounds))}
}

// totals sets dst to each owner's total of the values.
func (l *layout) totals(dst, values []float64) {
	clear(dst)
	for v, variable := range l.variables {
		dst[variable.owner] += variable.coefficient * values[v]
	}
}
