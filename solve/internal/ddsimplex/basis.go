package ddsimplex

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/verdict"
)

// basicColumn is a column inside a linear piece of its function.
type basicColumn struct {
	column              int
	lower, upper, slope float64
}

// tightRow is a row held at its lower bound, for a side of −1, or at its upper bound, for +1.
type tightRow struct {
	row  int
	side float64
}

// basis is the square K with its inverse, which has a row per basic column and a column per tight row.
type basis struct {
	*Program
	basic   []basicColumn
	tight   []tightRow
	inverse [][]dd.Float
	// columnSlot and rowSlot give each line's place in basic and tight, or −1.
	columnSlot, rowSlot []int
	// worn says that a solve has found the inverse inaccurate.
	worn bool
	// work counts products.
	work int
}

// wornShare is the relative size of a refinement from which the inverse is formed anew. Below it, one
// step of refinement, which squares the error, reaches the full precision.
const wornShare = 1e-15

// solve returns K⁻¹·rhs, or K⁻ᵀ·rhs, with bounds on its errors after Skeel. It zeroes the entries that
// those bounds exceed.
func (b *basis) solve(rhs measured, transposed bool) measured {
	x := measured{b.apply(rhs.value, transposed), make([]float64, len(b.basic))}
	residual := measured{slices.Clone(rhs.value), slices.Clone(rhs.noise)}
	for slot, v := range x.value {
		line, slots := b.lineOf(slot, transposed)
		for e := 0; e < len(line.Index) && v.Hi != 0; e++ {
			if at := slots[line.Index[e]]; at >= 0 {
				residual.value[at] = residual.value[at].AddMul(v.Neg(), line.Value[e])
				residual.noise[at] += dd.Noise * v.Abs() * line.Value[e].Abs()
			}
		}
		b.work += len(line.Index) / 4
	}
	largest, largestChange := 0.0, 0.0
	for slot, change := range b.apply(residual.value, transposed) {
		x.value[slot] = x.value[slot].Add(change)
		size := b.sizeOf(slot, transposed)
		largest, largestChange = max(largest, x.value[slot].Abs()*size), max(largestChange, change.Abs()*size)
	}
	b.worn = b.worn || largestChange > wornShare*largest
	leftOver := max(wornShare*dd.Noise*largest, wornShare*largestChange)
	if largest > 0 {
		leftOver = max(leftOver, largestChange*largestChange/largest)
	}
	for q, row := range b.inverse {
		for p, v := range row {
			if transposed {
				x.noise[p] += v.Abs() * residual.noise[q]
			} else {
				x.noise[q] += v.Abs() * residual.noise[p]
			}
		}
	}
	for slot, v := range x.value {
		// An entry that should be zero is left with the error of the refinement itself.
		x.noise[slot] += leftOver / b.sizeOf(slot, transposed)
		if v.Abs() <= x.noise[slot] {
			x.value[slot] = dd.Float{}
		}
	}
	return x
}

// lineOf returns the line that belongs to an entry of a solution, and the slots of its own entries.
func (b *basis) lineOf(slot int, transposed bool) (dd.Vector, []int) {
	if transposed {
		return b.Row(b.tight[slot].row), b.columnSlot
	}
	return b.Column(b.basic[slot].column), b.rowSlot
}

func (b *basis) sizeOf(slot int, transposed bool) float64 {
	if transposed {
		return b.RowSizes[b.tight[slot].row]
	}
	return b.ColumnSizes[b.basic[slot].column]
}

func (b *basis) apply(x []dd.Float, transposed bool) []dd.Float {
	product := make([]dd.Float, len(x))
	for q, row := range b.inverse {
		if transposed {
			dd.Axpy(product, x[q], row)
		} else {
			product[q] = dd.Dot(row, x)
		}
	}
	b.work += len(x) * len(x)
	return product
}

// gather returns the entries of a line that lie in the square.
func gather(line dd.Vector, slots []int, order int) measured {
	part := newMeasured(order)
	for e, i := range line.Index {
		if at := slots[i]; at >= 0 {
			part.value[at] = line.Value[e]
		}
	}
	return part
}

// subtractOuter subtracts u·vᵀ/pivot from the inverse.
func (b *basis) subtractOuter(u, v []dd.Float, pivot dd.Float) {
	for q, row := range b.inverse {
		dd.Axpy(row, u[q].Div(pivot).Neg(), v)
	}
	b.work += len(u) * len(v)
}

// grow borders the square. Given are K⁻¹ times the new column, the new row times K⁻¹, and the new
// corner less what those two account for.
func (b *basis) grow(column basicColumn, row tightRow, u, v []dd.Float, pivot dd.Float) {
	b.subtractOuter(u, v, pivot.Neg())
	last := make([]dd.Float, len(v), len(v)+1)
	for q := range u {
		b.inverse[q], last[q] = append(b.inverse[q], u[q].Div(pivot).Neg()), v[q].Div(pivot).Neg()
	}
	b.inverse = append(b.inverse, append(last, dd.From(1).Div(pivot)))
	b.columnSlot[column.column], b.rowSlot[row.row] = len(u), len(u)
	b.basic, b.tight = append(b.basic, column), append(b.tight, row)
}

// replaceColumn puts a column, whose product with K⁻¹ is u, in slot q.
func (b *basis) replaceColumn(q int, column basicColumn, u []dd.Float) {
	old := slices.Clone(b.inverse[q])
	b.subtractOuter(u, old, u[q])
	for p, v := range old {
		b.inverse[q][p] = v.Div(u[q])
	}
	b.columnSlot[b.basic[q].column], b.columnSlot[column.column], b.basic[q] = -1, q, column
}

// replaceRow puts a row, whose product with K⁻¹ is v, in slot p.
func (b *basis) replaceRow(p int, row tightRow, v []dd.Float) {
	old := b.inverseColumn(p)
	b.subtractOuter(old, v, v[p])
	for q, u := range old {
		b.inverse[q][p] = u.Div(v[p])
	}
	b.rowSlot[b.tight[p].row], b.rowSlot[row.row], b.tight[p] = -1, p, row
}

// shrink takes out a column and a row, and fills their slots with the last ones.
func (b *basis) shrink(q, p int) {
	b.subtractOuter(b.inverseColumn(p), slices.Clone(b.inverse[q]), b.inverse[q][p])
	last, column, row := len(b.basic)-1, b.basic[q].column, b.tight[p].row
	b.basic[q], b.tight[p], b.inverse[q] = b.basic[last], b.tight[last], b.inverse[last]
	b.columnSlot[b.basic[q].column], b.rowSlot[b.tight[p].row] = q, p
	b.columnSlot[column], b.rowSlot[row] = -1, -1
	b.basic, b.tight, b.inverse = b.basic[:last], b.tight[:last], b.inverse[:last]
	for r, line := range b.inverse {
		line[p] = line[last]
		b.inverse[r] = line[:last]
	}
}

func (b *basis) inverseColumn(p int) []dd.Float {
	column := make([]dd.Float, len(b.inverse))
	for q, row := range b.inverse {
		column[q] = row[p]
	}
	return column
}

// reinvert forms the inverse anew, by Gauss–Jordan elimination with partial pivoting on [K I].
func (b *basis) reinvert(ctx context.Context) error {
	order := len(b.basic)
	rows, sizes := make([][]dd.Float, order), make([]float64, order)
	for p, tight := range b.tight {
		rows[p] = append(gather(b.Row(tight.row), b.columnSlot, order).value, make([]dd.Float, order)...)
		rows[p][order+p], sizes[p] = dd.From(1), b.RowSizes[tight.row]
	}
	for q := range order {
		best := q
		for p := q + 1; p < order; p++ {
			if rows[p][q].Abs()/sizes[p] > rows[best][q].Abs()/sizes[best] {
				best = p
			}
		}
		rows[q], rows[best], sizes[q], sizes[best] = rows[best], rows[q], sizes[best], sizes[q]
		if rows[q][q].Hi == 0 {
			return verdict.ErrStalled
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		for p, row := range rows {
			if p != q {
				dd.Axpy(row[q+1:], row[q].Div(rows[q][q]).Neg(), rows[q][q+1:])
			}
		}
	}
	for q, row := range rows {
		for p, v := range row[order:] {
			b.inverse[q][p] = v.Div(row[q])
		}
	}
	b.worn, b.work = false, b.work+order*order*order
	return nil
}
