package form

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Write states a problem as it stands, with a weight for each variable and a score for each row. Bounds from the size
// huge up are left out. A factored matrix gets a free weight and an equation for each entry of Vᵀx.
func Write(ctx context.Context, p *lp.Problem, huge float64) (*Form, error) {
	a, err := entries(ctx, p.A)
	if err != nil {
		return nil, err
	}
	rows, cols := p.A.Dims()
	scores, weights := a.Dims()
	f := &Form{A: a, Funcs: piecewise.NewTable(weights + scores), Offset: p.Offset}
	buffer := make(piecewise.Convex, piecewise.Room)
	add := func(g piecewise.Func) {
		if g.Lower <= -huge && g.Upper > -huge {
			g.Lower = math.Inf(-1)
		}
		if g.Upper >= huge && g.Lower < huge {
			g.Upper = math.Inf(1)
		}
		f.Funcs.Append(g.Convex(buffer))
		f.Offset += g.Value(g.Clamp(0))
	}
	for j := range weights {
		g := piecewise.Func{Lower: math.Inf(-1), Upper: math.Inf(1)}
		if j < cols {
			g = piecewise.Column(p, j)
		}
		add(g)
	}
	for i := range scores {
		var g piecewise.Func
		if i < rows {
			g.Lower, g.Upper = p.RowBounds(i)
		}
		add(g)
	}
	return f, nil
}

func entries(ctx context.Context, a lp.Operator) (transposed *sparse.Matrix, err error) {
	switch a := a.(type) {
	case *sparse.Matrix:
		return a, nil
	case *sparse.Factored:
		transposed, err = operator.LiftedTranspose(a)
	default:
		_, cols := a.Dims()
		transposed, err = operator.Transposed(ctx, a, cols)
	}
	if err != nil {
		return nil, err
	}
	return transposed.Transpose(), nil
}

// Solution returns a point of a form from Write as the variables and the duals of its problem, in the same memory.
func (f *Form) Solution(problem *lp.Problem, p Point) (x, y []float64) {
	rows, cols := problem.A.Dims()
	y = p.Slope[f.Weights():][:rows]
	kernel.Scale(y, -1, y)
	return p.Value[:cols], y
}
