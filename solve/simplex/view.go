package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/parametric"
	"github.com/sparselp/sparselp/solve/internal/standard"
	"github.com/sparselp/sparselp/sparse"
)

// view is a problem as the method sees it: a function per variable and per dual, and the matrix
// one row or column at a time.
type view struct {
	variables, duals []piecewise.Func
	// |Aᵢⱼ| is at most about rowSizes[i]·columnSizes[j], which scales the tolerances.
	columnSizes, rowSizes []float64
	column, row           func(dst []float64, entry int)
	restore, restoreRays  func(x, y []float64) (givenX, givenY []float64)
}

// newView copies nothing for the models' problems, since a short path costs less than a copy.
func newView(ctx context.Context, p *lp.Problem) (*view, error) {
	if program := form.Of(p).Losses; program != nil && program.Classes == 2 {
		return viewBlocks(program), nil
	}
	if declared := form.Of(p); p.Certifier != nil && declared.Losses == nil {
		return viewDirectly(p), nil
	}
	prepared, err := standard.NewFolded(ctx, p)
	if err != nil {
		return nil, err
	}
	return &view{
		variables: prepared.Columns, duals: prepared.Rows, columnSizes: ones(len(prepared.Columns)), rowSizes: ones(len(prepared.Rows)),
		column: rowOf(prepared.Transposed), row: rowOf(prepared.A), restore: prepared.Restore, restoreRays: prepared.RestoreRays,
	}, nil
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func same(x, y []float64) (givenX, givenY []float64) { return x, y }

func rowOf(m *sparse.Matrix) func([]float64, int) {
	return func(dst []float64, i int) {
		index, value := m.Row(i)
		if len(index) == len(dst) {
			copy(dst, value)
			return
		}
		clear(dst)
		kernel.SparseAxpy(dst, 1, index, value)
	}
}

func columnOf(m *sparse.Matrix) func([]float64, int) {
	_, cols := m.Dims()
	return func(dst []float64, j int) {
		for i := range dst {
			if _, value := m.Row(i); len(value) == cols {
				dst[i] = value[j]
			} else {
				dst[i] = m.At(i, j)
			}
		}
	}
}

// byProduct returns the columns of an operator as its products with unit vectors.
func byProduct(product func(dst, x []float64), n int) func([]float64, int) {
	unit := make([]float64, n)
	return func(dst []float64, entry int) {
		unit[entry] = 1
		product(dst, unit)
		unit[entry] = 0
	}
}

func viewDirectly(p *lp.Problem) *view {
	rows, cols := p.A.Dims()
	v := &view{column: byProduct(p.A.Mul, cols), row: byProduct(p.A.MulT, rows), restore: same, restoreRays: same}
	if m, explicit := p.A.(*sparse.Matrix); explicit {
		v.column, v.row = columnOf(m), rowOf(m)
	}
	v.rowSizes, v.columnSizes = zerosToOnes(operator.RowMagnitudes(p.A, ones(cols))), ones(cols)
	for j := range cols {
		v.variables = append(v.variables, piecewise.Column(p, j))
	}
	for i := range rows {
		v.duals = append(v.duals, piecewise.Row(p.RowBounds(i)))
	}
	return v
}

func zerosToOnes(sizes []float64) []float64 {
	for i, size := range sizes {
		if size == 0 {
			sizes[i] = 1
		}
	}
	return sizes
}

// viewBlocks turns each sample's hinge slack into an upper bound on its dual, which keeps the slacks
// out of the basis.
func viewBlocks(p *maxsum.Program) *view {
	n, inf := len(p.Label), math.Inf(1)
	v := &view{columnSizes: csr.View(p.X).ColumnSquares(nil), rowSizes: ones(n), variables: make([]piecewise.Func, len(p.Penalty))}
	for j, penalty := range p.Penalty {
		v.variables[j], v.columnSizes[j] = piecewise.Func{Left: -penalty, Right: penalty, Lower: -inf, Upper: inf}, math.Sqrt(v.columnSizes[j]/float64(n))
	}
	for i, cost := range p.Cost {
		v.duals = append(v.duals, piecewise.Func{Left: -p.MarginOf(i), Right: -p.MarginOf(i), Lower: p.SlopeOf(i), Upper: p.SlopeOf(i) + cost})
	}
	column, row := columnOf(p.X), rowOf(p.X)
	v.column = func(dst []float64, j int) {
		column(dst, j)
		for i, label := range p.Label {
			dst[i] *= float64(2*label - 1)
		}
	}
	v.row = func(dst []float64, i int) {
		row(dst, i)
		kernel.Scale(dst, float64(2*p.Label[i]-1), dst)
	}
	v.restore = func(x, y []float64) (givenX, givenY []float64) { return append(x, make([]float64, n)...), y }
	v.columnSizes, v.restoreRays = zerosToOnes(v.columnSizes), v.restore
	return v
}

// spreadDivisor spreads the perturbations over a tenth of their size. Any spread well above rounding
// breaks ties; this is a round value.
const spreadDivisor = 10

// solver sets up a path. Random perturbations keep breakpoints from coinciding. A side whose entries
// all start at a minimum needs none, and the method is then the dual or the primal simplex.
func (v *view) solver(seed uint64) *parametric.Solver {
	random := sampling.NewSource(seed, 1)
	side := func(funcs []piecewise.Func, sizes []float64, fetch func([]float64, int), otherMoved bool) *parametric.Side {
		d := parametric.NewSide(sizes, fetch)
		perturb := otherMoved || slices.ContainsFunc(funcs, func(f piecewise.Func) bool {
			start := f.Clamp(0)
			return start < f.Upper && f.Right < 0 || start > f.Lower && f.Left > 0
		})
		for entry, f := range funcs {
			perturbation := 0.0
			if perturb {
				perturbation = sizes[entry] * (1 + random.Float()/spreadDivisor)
			}
			d.Set(entry, f, perturbation)
		}
		return d
	}
	offCentre := func(f piecewise.Func) bool { return f.Clamp(0) != 0 }
	s := parametric.New(side(v.variables, v.columnSizes, v.column, false), side(v.duals, v.rowSizes, v.row, slices.ContainsFunc(v.variables, offCentre)))
	s.Start(seed)
	return s
}
