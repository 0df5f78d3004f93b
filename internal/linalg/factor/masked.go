package factor

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/lp"
)

// Masked is the Gram matrix of some columns of an operator, as a [System].
type Masked struct {
	Identity
	A lp.Operator
	// Scales has a factor for each of those columns, and zero for the others. Rows is scratch.
	Scales, Rows []float64
}

// Image sets Rows to the scaled columns times v.
func (m Masked) Image(v []float64) {
	m.A.Mul(m.Rows, floats.MulTo(make([]float64, len(v)), m.Scales, v))
}

// Mul implements System.
func (m Masked) Mul(dst, v []float64) {
	m.Image(v)
	m.A.MulT(dst, m.Rows)
	floats.Mul(dst, m.Scales)
}

// FitTo moves x, on the columns, to the least-squares fit of b, or towards it until ctx ends.
func (m Masked) FitTo(ctx context.Context, x, b []float64) {
	const reduction, mostSteps = 1e-10, 1000
	pulls, move := make([]float64, len(x)), make([]float64, len(x))
	m.A.Mul(m.Rows, x)
	m.A.MulT(pulls, floats.SubTo(m.Rows, b, m.Rows))
	floats.Mul(pulls, m.Scales)
	// Each step lowers the residual, so a solve that is cut short is of use too.
	_, _ = new(CG).Solve(ctx, m, move, pulls, reduction, mostSteps)
	floats.Add(x, floats.MulTo(move, m.Scales, move))
}
