package ddsimplex

import (
	"cmp"
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

// Program is the problem of the package comment.
type Program struct {
	Columns            []piecewise.Func
	RowLower, RowUpper []float64
	// Linear and Shift may be nil. They and Offset hold what float64 would round.
	Linear, Shift []dd.Float
	Offset        dd.Float
	// Row and Column return lines of the matrix, which must stay valid.
	Row, Column func(int) dd.Vector
	// An entry is about its row's size times its column's, or less. All sizes are positive.
	RowSizes, ColumnSizes []float64
}

// setMatrix takes the matrix from its rows.
func (p *Program) setMatrix(rows []dd.Vector) {
	columns := make([]dd.Vector, len(p.Columns))
	p.RowSizes, p.ColumnSizes = make([]float64, len(rows)), make([]float64, len(columns))
	for i, row := range rows {
		for e, j := range row.Index {
			columns[j].Append(i, row.Value[e])
		}
	}
	// The sizes only guide the pricing, so a few passes of Sinkhorn's scaling do.
	const passes = 4
	for i := range rows {
		p.RowSizes[i] = 1
	}
	for j := range columns {
		p.ColumnSizes[j] = 1
	}
	for range passes {
		balance(p.ColumnSizes, p.RowSizes, columns)
		balance(p.RowSizes, p.ColumnSizes, rows)
	}
	p.Row, p.Column = func(i int) dd.Vector { return rows[i] }, func(j int) dd.Vector { return columns[j] }
}

// balance sets each line's size to the root mean square of its entries, over the sizes across it.
func balance(sizes, across []float64, lines []dd.Vector) {
	for l, line := range lines {
		squares := 0.0
		for e, other := range line.Index {
			scaled := line.Value[e].Hi / across[other]
			squares += scaled * scaled
		}
		if squares > 0 && !math.IsInf(squares, 0) {
			sizes[l] = math.Sqrt(squares / float64(len(line.Index)))
		}
	}
}

// maxEntries bounds a program that is written out, which takes 40 bytes an entry, to 1.2 GB.
const maxEntries = 30_000_000

// fromProblem writes any problem out.
func fromProblem(ctx context.Context, p *lp.Problem) (*Program, error) {
	rows, cols := p.A.Dims()
	if !operator.Stored(p.A) && rows*cols > maxEntries {
		return nil, ErrTooLarge
	}
	column, entries := operator.Columns(p.A), 0
	program, lines := &Program{Offset: dd.From(p.Offset), Linear: dd.Widen(p.Cost)}, make([]dd.Vector, rows)
	for j := range cols {
		index, value := column(j)
		entries += len(index)
		if err := cmp.Or(ctx.Err(), checkEntries(entries)); err != nil {
			return nil, err
		}
		for e, i := range index {
			lines[i].Append(j, dd.From(value[e]))
		}
		// The linear cost stays apart from the ℓ₁ weight, since their sum would round.
		_, l1 := p.Costs(j)
		lower, upper := p.Bounds(j)
		program.Columns = append(program.Columns, piecewise.Func{Left: -l1, Right: l1, Lower: lower, Upper: upper})
	}
	for i := range rows {
		lower, upper := p.RowBounds(i)
		program.RowLower, program.RowUpper = append(program.RowLower, lower), append(program.RowUpper, upper)
	}
	program.setMatrix(lines)
	return program, nil
}

func checkEntries(entries int) error {
	if entries > maxEntries || memory.Check(60*float64(entries), "", "") != nil {
		return ErrTooLarge
	}
	return nil
}

func entry(values []dd.Float, i int) dd.Float {
	if len(values) == 0 {
		return dd.Float{}
	}
	return values[i]
}

// measured is a vector with a bound on the error of each entry.
type measured struct {
	value []dd.Float
	noise []float64
}

func newMeasured(n int) measured { return measured{make([]dd.Float, n), make([]float64, n)} }

func (m measured) clear() {
	clear(m.value)
	clear(m.noise)
}

// addLine adds a multiple of a line, where the multiple has the given error.
func (m measured) addLine(line dd.Vector, multiple dd.Float, noise float64) {
	noise += dd.Noise * multiple.Abs()
	for e, i := range line.Index {
		m.value[i] = m.value[i].AddMul(multiple, line.Value[e])
		m.noise[i] += noise * line.Value[e].Abs()
	}
}

// multiply sets dst to A·x − Shift.
func (p *Program) multiply(dst measured, x []dd.Float) {
	dst.clear()
	for i, shift := range p.Shift {
		dst.value[i], dst.noise[i] = shift.Neg(), dd.Noise*shift.Abs()
	}
	for j, v := range x {
		if v.Hi != 0 {
			dst.addLine(p.Column(j), v, 0)
		}
	}
}
