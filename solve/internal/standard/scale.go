package standard

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// scale copies what presolve has left, with entries, costs and bounds all brought near to one.
// The scales are powers of two, so that nothing is rounded.
func (f *Form) scale(ctx context.Context) (err error) {
	place := slices.Repeat([]int32{-1}, len(f.lifted.rowLower))
	for i, source := range f.reduced.rows {
		place[source] = int32(i)
	}
	rowScale, columnScale := f.equilibrate(ctx, place)
	var b operator.Builder
	b.Reserve(f.lifted.byColumn.NonZeros())
	for j, source := range f.reduced.columns {
		if err := ctx.Err(); err != nil {
			return err
		}
		index, value := f.lifted.byColumn.Row(int(source))
		for p, i := range index {
			if at := place[i]; at >= 0 {
				b.Add(int(at), value[p]*rowScale[at]*columnScale[j])
			}
		}
		b.EndRow()
	}
	if f.Transposed, err = b.Matrix(len(rowScale)); err != nil {
		return err
	}
	f.A = f.Transposed.Transpose()
	f.scaleVectors(rowScale, columnScale)
	return nil
}

const (
	// denseLineEntries is the round number of non-zeros per row and column above which the geometric
	// passes are skipped. Among so many entries, the smallest says little of the scale.
	denseLineEntries = 50
	// negligibleEntry is a round floor on the smallest entry of a row or column, relative to its
	// largest, so that one tiny entry moves the scale by a factor of 1,000 at most.
	negligibleEntry = 1e-6
	// maxScaleExponent keeps the product of two scales within the exponent range of a float64.
	maxScaleExponent = 400
)

// equilibrate divides each row and column by the geometric mean of its extreme entries, and ends
// with Ruiz's passes, which bring the largest entry of each to one.
func (f *Form) equilibrate(ctx context.Context, place []int32) (rowScale, columnScale []float64) {
	rowScale, columnScale = slices.Repeat([]float64{1}, len(f.reduced.rows)), slices.Repeat([]float64{1}, len(f.reduced.columns))
	// Each entry is a pass. A few are enough, since the scales are rounded to powers of two.
	geometric := []bool{true, true, false, false, false}
	if f.lifted.byColumn.NonZeros() > denseLineEntries*(len(rowScale)+len(columnScale)) {
		geometric = []bool{false, false}
	}
	for _, byMean := range geometric {
		rows := make([]extremes, len(rowScale))
		for j, source := range f.reduced.columns {
			if ctx.Err() != nil {
				break
			}
			index, value := f.lifted.byColumn.Row(int(source))
			var column extremes
			for p, i := range index {
				if at := place[i]; at >= 0 {
					column.add(math.Abs(value[p]) * rowScale[at])
				}
			}
			columnScale[j] = column.scale(byMean)
			for p, i := range index {
				if at := place[i]; at >= 0 {
					rows[at].add(math.Abs(value[p]) * columnScale[j])
				}
			}
		}
		for i, row := range rows {
			rowScale[i] = row.scale(byMean)
		}
	}
	return rowScale, columnScale
}

type extremes struct{ least, most float64 }

func (e *extremes) add(v float64) {
	if v > e.most {
		e.most = v
	}
	if v < e.least || e.least == 0 {
		e.least = v
	}
}

func (e extremes) scale(byMean bool) float64 {
	if byMean {
		return 1 / powerOfTwo(math.Sqrt(max(e.least, negligibleEntry*e.most))*math.Sqrt(e.most))
	}
	return 1 / powerOfTwo(e.most)
}

// powerOfTwo returns the power of two nearest to v on a logarithmic scale, or 1 for zero.
func powerOfTwo(v float64) float64 {
	if v == 0 {
		return 1
	}
	return math.Exp2(max(-maxScaleExponent, min(maxScaleExponent, math.Round(math.Log2(v)))))
}

// typical is a running geometric mean of the sizes that are neither zero nor infinite.
type typical struct{ logs, count float64 }

func (t *typical) add(values ...float64) {
	for _, v := range values {
		if v != 0 && !math.IsInf(v, 0) {
			t.logs, t.count = t.logs+math.Log(math.Abs(v)), t.count+1
		}
	}
}

func (t typical) size() float64 { return powerOfTwo(math.Exp(t.logs / max(1, t.count))) }

// scaleVectors applies the scales to the costs and the bounds, and then divides each kind by its
// geometric mean.
func (f *Form) scaleVectors(rowScale, columnScale []float64) {
	var costs, sides typical
	for i, source := range f.reduced.rows {
		shift := f.reduced.shift[source]
		f.RowLower = append(f.RowLower, (f.lifted.rowLower[source]-shift)*rowScale[i])
		f.RowUpper = append(f.RowUpper, (f.lifted.rowUpper[source]-shift)*rowScale[i])
		sides.add(f.RowLower[i], f.RowUpper[i])
	}
	noSides := sides.count == 0
	for j, source := range f.reduced.columns {
		c, s := f.reduced.funcs[source], columnScale[j]
		f.Columns = append(f.Columns, piecewise.Func{Left: c.Left * s, Right: c.Right * s, Lower: c.Lower / s, Upper: c.Upper / s})
		costs.add(c.Left*s, c.Right*s)
		if noSides {
			sides.add(c.Lower/s, c.Upper/s)
		}
	}
	cost, side := costs.size(), sides.size()
	for i := range rowScale {
		f.RowLower[i], f.RowUpper[i], rowScale[i] = f.RowLower[i]/side, f.RowUpper[i]/side, rowScale[i]*cost
		f.Rows = append(f.Rows, piecewise.Row(f.RowLower[i], f.RowUpper[i]))
	}
	for j, c := range f.Columns {
		f.Columns[j] = piecewise.Func{Left: c.Left / cost, Right: c.Right / cost, Lower: c.Lower / side, Upper: c.Upper / side}
		columnScale[j] *= side
	}
	f.dualScale, f.columnScale, f.costScale = rowScale, columnScale, cost*side
}
