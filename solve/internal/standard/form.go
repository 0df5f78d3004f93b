package standard

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Form is a prepared problem: minimise Σ Columns[j](xⱼ) subject to RowLower ≤ A·x ≤ RowUpper.
type Form struct {
	// A and Transposed hold the matrix by rows and by columns.
	A, Transposed      *sparse.Matrix
	Columns            []piecewise.Func
	RowLower, RowUpper []float64
	// Rows holds the functions of the duals.
	Rows []piecewise.Func

	slacks  []slack
	given   *lp.Problem
	lifted  explicit
	reduced reduction
	// columnScale and dualScale, times a prepared variable or dual, give the original one.
	columnScale, dualScale []float64
	costScale              float64
}

// explicit is a problem with its matrix stored by columns.
type explicit struct {
	byColumn           *sparse.Matrix
	columns            []piecewise.Func
	rowLower, rowUpper []float64
}

// New prepares a problem whose bounds do not cross.
func New(ctx context.Context, p *lp.Problem) (*Form, error) {
	lifted, err := lift(ctx, p)
	if err != nil {
		return nil, err
	}
	f := &Form{given: p, lifted: lifted, reduced: presolve(lifted)}
	return f, f.scale(ctx)
}

// lift writes the matrix out. A factored one gets a free variable and an equation for each entry of Vᵀx.
func lift(ctx context.Context, p *lp.Problem) (e explicit, err error) {
	rows, cols := p.A.Dims()
	for j := range cols {
		e.columns = append(e.columns, piecewise.Column(p, j))
	}
	e.rowLower, e.rowUpper = make([]float64, rows), make([]float64, rows)
	for i := range rows {
		e.rowLower[i], e.rowUpper[i] = p.RowBounds(i)
	}
	factored, ok := p.A.(*sparse.Factored)
	if !ok {
		e.byColumn, err = operator.Transposed(ctx, p.A, cols)
		return e, err
	}
	u, _, _ := factored.Parts()
	_, rank := u.Dims()
	for range rank {
		e.columns = append(e.columns, piecewise.Func{Lower: math.Inf(-1), Upper: math.Inf(1)})
		e.rowLower, e.rowUpper = append(e.rowLower, 0), append(e.rowUpper, 0)
	}
	e.byColumn, err = operator.LiftedTranspose(factored)
	return e, err
}

// Restore returns a point of the prepared problem as one of the given problem.
func (f *Form) Restore(x, y []float64) (givenX, givenY []float64) {
	givenX, givenY = slices.Clone(f.reduced.fixed), make([]float64, len(f.lifted.rowLower))
	f.unscale(givenX, givenY, f.withSlacks(x, 1), y)
	f.reduced.restoreDuals(f.lifted, givenY, 1)
	return f.trim(givenX, givenY)
}

// RestoreRays is Restore for directions.
func (f *Form) RestoreRays(x, y []float64) (givenX, givenY []float64) {
	givenX, givenY = make([]float64, len(f.lifted.columns)), make([]float64, len(f.lifted.rowLower))
	f.unscale(givenX, givenY, f.withSlacks(x, 0), y)
	f.reduced.restoreDuals(f.lifted, givenY, 0)
	return f.trim(givenX, givenY)
}

func (f *Form) unscale(givenX, givenY, x, y []float64) {
	for j, v := range x {
		givenX[f.reduced.columns[j]] = v * f.columnScale[j]
	}
	for i, v := range y {
		givenY[f.reduced.rows[i]] = v * f.dualScale[i]
	}
}

func (f *Form) trim(x, y []float64) (givenX, givenY []float64) {
	rows, cols := f.given.A.Dims()
	return x[:cols], y[:rows]
}

// Start returns the prepared point that matches a given one, or the origin for nil.
func (f *Form) Start(given *lp.Solution) (x, y []float64) {
	x, y = make([]float64, len(f.columnScale)), make([]float64, len(f.Rows))
	if given == nil {
		given = &lp.Solution{}
	}
	for j, source := range f.reduced.columns {
		if int(source) < len(given.X) {
			x[j] = given.X[source] / f.columnScale[j]
		}
	}
	for i, source := range f.reduced.rows {
		if int(source) < len(given.Y) {
			y[i] = given.Y[source] / f.dualScale[i]
		}
		y[i] = f.Rows[i].Clamp(y[i])
	}
	x = f.withoutSlacks(x)
	for j := range x {
		x[j] = f.Columns[j].Clamp(x[j])
	}
	return x, y
}

// ObjectiveUnit returns what a change of one in the prepared objective is in the given one.
func (f *Form) ObjectiveUnit() float64 { return f.costScale }
