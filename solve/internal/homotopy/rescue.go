package homotopy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/ddsimplex"
)

const (
	// preciseEntries bounds the columns that are kept in extended precision to 200 MB.
	preciseEntries = 10_000_000
	// mostRaises bounds the search for the least feasible λ. Each certificate is a Newton step towards it.
	mostRaises = 50
	// widestMargin bounds how far above that λ is taken, which keeps the digits that are printed.
	widestMargin = 1e-7
	// savedRoundings covers the rounding of β, and of the division by the units when it is saved.
	savedRoundings = 4
)

// rescue solves a stalled vertex's program again in extended precision, with S formed from the data.
func (p *Path) rescue(ctx context.Context, stalled Vertex, asked float64) Vertex {
	if stalled.Status != lp.Stalled {
		return stalled
	}
	start, pivots := make([]float64, p.S.Order()), stalled.Iterations
	for j := range start {
		if !p.Neighborhood || j != p.Variable {
			start[j] = stalled.X[p.Place(int32(j))]
		}
	}
	next := func(ctx context.Context) error {
		if pivots >= p.maxPivots {
			return verdict.ErrIterationLimit
		}
		pivots++
		return ctx.Err()
	}
	for lambda, raises, margin := stalled.Lambda, 0, clearly; ; raises++ {
		program := p.program(lambda)
		s := ddsimplex.New(program, start)
		ending := s.Run(ctx, 0, next)
		// Where S is singular to rounding, the dual of the huge exact solution is a certificate too.
		least := p.ruledOut(ctx, p.vector(s.Duals()), lambda)
		if least > lambda && raises < mostRaises {
			lambda, start = least*(1+margin), nil
			continue
		}
		// The least feasible λ itself may be infeasible by rounding.
		if unmet := errors.Is(ending, ddsimplex.ErrInfeasible) || errors.Is(ending, verdict.ErrStalled); unmet && lambda > asked && margin < widestMargin {
			margin *= 100
			lambda, start = lambda*(1+margin), nil
			continue
		}
		if ending != nil {
			stalled.Status, stalled.Iterations = verdict.Status(false, ending), pivots
			if errors.Is(ending, ddsimplex.ErrInfeasible) {
				ending = errNearlySingular
			}
			stalled.Lambda, stalled.Reason = lambda, verdict.Reason(stalled.Status, ending)
			return stalled
		}
		return p.preciseVertex(s, lambda, pivots)
	}
}

func (p *Path) preciseVertex(s *ddsimplex.Solver, lambda float64, pivots int) Vertex {
	beta, bound, y := s.Vertex(), s.Bound(), s.Duals()
	violation, feasible := 0.0, true
	for excess, terms := range s.Violations(beta) {
		// A row that rounding alone can move across its whole range says nothing.
		rounding := savedRoundings * dd.Roundoff * terms
		violation, feasible = max(violation, excess), feasible && excess <= p.tolerance*lambda+min(rounding, lambda)
	}
	summary := verdict.OnPoint(floats.Norm(beta, 1), max(0, bound), p.tolerance, feasible, verdict.ErrUnrepresentable)
	summary.Violation, summary.Iterations = violation, pivots
	p.support, p.binding = p.scatter(p.x, p.support, p.vector(beta)), p.scatter(p.y, p.binding, p.vector(y))
	return Vertex{lp.Solution{Summary: summary, X: p.x, Y: p.y}, lambda, p.support}
}

// vector compresses values over the variables of S.
func (p *Path) vector(values []float64) dantzig.Vector {
	column := make([]float64, len(values))
	v := dantzig.Vector{Column: func(j int) []float64 {
		p.S.Column(column, j)
		return column
	}}
	for j, value := range values {
		if value != 0 {
			v.Index, v.Value = append(v.Index, int32(j)), append(v.Value, value)
		}
	}
	return v
}

func (p *Path) preciseColumn(j int) dd.Vector {
	column, known := p.precise[j]
	if !known {
		if p.precise == nil || len(p.precise)*p.S.Order() > preciseEntries {
			p.precise = map[int]dd.Vector{}
		}
		column = p.S.PreciseColumn(j)
		p.precise[j] = column
	}
	return column
}

func (p *Path) program(lambda float64) *ddsimplex.Program {
	d, sizes := p.S.Order(), positiveSizes(p.S)
	program := &ddsimplex.Program{
		Columns: slices.Repeat([]piecewise.Func{penalised}, d), Shift: make([]dd.Float, d),
		RowLower: slices.Repeat([]float64{-lambda}, d), RowUpper: slices.Repeat([]float64{lambda}, d),
		Row: p.preciseColumn, Column: p.preciseColumn, RowSizes: sizes, ColumnSizes: sizes,
	}
	if !p.Neighborhood {
		program.Shift[p.Variable] = dd.From(1)
		return program
	}
	b := p.preciseColumn(p.Variable)
	for e, i := range b.Index {
		program.Shift[i] = b.Value[e]
	}
	program.Columns[p.Variable], program.RowLower[p.Variable], program.RowUpper[p.Variable] = piecewise.Func{}, math.Inf(-1), math.Inf(1)
	return program
}

func positiveSizes(s *covariance.Matrix) []float64 {
	sizes := slices.Clone(s.Sizes)
	for j, size := range sizes {
		sizes[j] = cmp.Or(size, 1)
	}
	return sizes
}

const errNearlySingular verdict.Stall = "S is so nearly singular that float64 can show neither a solution nor that there is none"
