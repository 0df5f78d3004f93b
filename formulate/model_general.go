package formulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/dualfit"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// general is a model that is written out. Its rows are the constraints, then the losses and then the residuals
// under each ℓ₁ bound, all on the weights alone. The problem adds the residuals' variables and the rows of their sums.
type general struct {
	seal.Seal
	a       *sparse.Matrix
	weights []piecewise.Func
	// lower and upper are the rows' sides, which are equal for all but the constraints.
	lower, upper []float64
	losses       *maxsum.Program
	firstLoss    int
	sums         []sumBound
	// fitter is set in a bound copy.
	fitter *dualfit.Fitter
}

// sumBound limits the ℓ₁ norm of the residuals of some rows.
type sumBound struct {
	from, to int
	limit    float64
}

func (s *statement) writeOut(penalty []float64) (_ *lp.Problem, err error) {
	g := &general{}
	if g.losses, err = s.stackLosses(penalty); err != nil {
		return nil, err
	}
	var rows operator.Builder
	addRows := func(x mat.Matrix, ones bool, sides func(i int) (lower, upper float64)) {
		n, row := s.features, operator.Row(func(i int) ([]int32, []float64) { return []int32{int32(i)}, []float64{1} })
		if x != nil {
			n, _ = x.Dims()
			row = operator.RowReader(x)
		}
		for i := range n {
			if rows.AddAll(0, 1)(row(i)); ones && x != nil {
				rows.Add(s.features, 1)
			}
			rows.EndRow()
			lower, upper := sides(i)
			g.lower, g.upper = append(g.lower, lower), append(g.upper, upper)
		}
	}
	for _, t := range s.constraints {
		addRows(t.A, false, (&lp.Problem{RowLower: t.Lower, RowUpper: t.Upper}).RowBounds)
	}
	around := func(y []float64, limit float64) func(int) (float64, float64) {
		return func(i int) (float64, float64) {
			if y == nil {
				return -limit, limit
			}
			return y[i] - limit, y[i] + limit
		}
	}
	for _, t := range s.norms {
		if t.Norm == MaxNorm {
			addRows(t.X, s.intercept, around(t.Y, t.Limit))
		}
	}
	g.firstLoss = len(g.lower)
	for i, label := range g.losses.Label {
		rows.AddAll(0, float64(2*label-1))(g.losses.X.Row(i))
		rows.EndRow()
	}
	g.lower, g.upper = append(g.lower, g.losses.Margin...), append(g.upper, g.losses.Margin...)
	for _, t := range s.norms {
		if from := len(g.lower); t.Norm == SumNorm {
			addRows(t.X, s.intercept, around(t.Y, 0))
			g.sums = append(g.sums, sumBound{from, len(g.lower), t.Limit})
		}
	}
	if g.a, err = rows.Matrix(s.weights()); err != nil {
		return nil, err
	}
	return g.problem(s.weightsAlone(penalty))
}

// weightsAlone returns a problem with the weights' costs and bounds, and no matrix.
func (s *statement) weightsAlone(penalty []float64) *lp.Problem {
	n, inf := s.weights(), math.Inf(1)
	p := &lp.Problem{Cost: make([]float64, n), L1: penalty, Lower: slices.Repeat([]float64{-inf}, n), Upper: slices.Repeat([]float64{inf}, n)}
	for _, cost := range s.costs {
		floats.Add(p.Cost[:len(cost)], cost)
	}
	for _, t := range s.bounds {
		for j := range s.features {
			lower, upper := (&lp.Problem{Lower: t.Lower, Upper: t.Upper}).Bounds(j)
			p.Lower[j], p.Upper[j] = max(p.Lower[j], lower), min(p.Upper[j], upper)
		}
	}
	return p
}

// problem completes the problem of the weights. Each residual follows them as its positive and its negative part.
func (g *general) problem(p *lp.Problem) (_ *lp.Problem, err error) {
	for j := range p.Cost {
		g.weights = append(g.weights, piecewise.Column(p, j))
	}
	var rows operator.Builder
	for i := range g.lower {
		if rows.AddAll(0, 1)(g.a.Row(i)); i >= g.firstLoss {
			rows.Add(g.partOf(i), 1)
			rows.Add(g.partOf(i)+1, -1)
			above, below := 0.0, 0.0
			if loss := i - g.firstLoss; loss < len(g.losses.Cost) {
				above, below = g.losses.Loss(loss, 1), g.losses.Loss(loss, -1)
			}
			p.Cost, p.L1, p.Lower, p.Upper = append(p.Cost, above, below), append(p.L1, 0, 0), append(p.Lower, 0, 0), append(p.Upper, math.Inf(1), math.Inf(1))
		}
		rows.EndRow()
	}
	p.RowLower, p.RowUpper = slices.Clone(g.lower), slices.Clone(g.upper)
	for _, sum := range g.sums {
		for j := g.partOf(sum.from); j < g.partOf(sum.to); j++ {
			rows.Add(j, 1)
		}
		rows.EndRow()
		p.RowLower, p.RowUpper = append(p.RowLower, math.Inf(-1)), append(p.RowUpper, sum.limit)
	}
	if p.A, err = rows.Matrix(len(p.Cost)); err != nil {
		return nil, err
	}
	g.Seal, p.Certifier = seal.Of(p), g
	return p, p.Validate()
}

// partOf returns the variable of the positive part of a row's residual.
func (g *general) partOf(row int) int { return len(g.weights) + 2*(row-g.firstLoss) }
