package compile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// diagnoseTolerance is a round value near the limit of double precision, since a ray is accepted
// only if it is all but exact.
const diagnoseTolerance = 1e-11

// diagnose looks for a certificate after a stall, by solving two problems that always have an
// optimum. The dual of the first is a Farkas ray if the problem is infeasible, and the primal of the
// second is an improving ray if it is unbounded.
func diagnose(ctx context.Context, m *monitor.Monitor, o barrier.Options) error {
	m.Logf("ipm: stalled at iteration %d; looking for a certificate that there is no optimum", m.Iterations())
	run := func(aside *monitor.Monitor) error { return runPlainly(ctx, aside, o) }
	elastic, err := leastViolation(ctx, m.Problem)
	if err != nil {
		return cmp.Or(ctx.Err(), verdict.ErrStalled)
	}
	solution, err := monitor.Aside(m, elastic, diagnoseTolerance, run)
	if err == nil {
		err = m.Refute(nil, solution.Y)
	}
	if err != nil {
		return err
	}
	solution, err = monitor.Aside(m, steepestRay(m.Problem), diagnoseTolerance, run)
	if err == nil {
		err = m.Refute(solution.X, nil)
	}
	if err != nil {
		return err
	}
	return verdict.ErrStalled
}

// leastViolation returns the elastic problem: minimise the sum of the rows' violations, each
// relative to the row's largest entry.
func leastViolation(ctx context.Context, p *lp.Problem) (*lp.Problem, error) {
	rows, cols := p.A.Dims()
	transposed, err := operator.Transposed(ctx, p.A, cols)
	if err != nil {
		return nil, err
	}
	a, inf := transposed.Transpose(), math.Inf(1)
	elastic := &lp.Problem{
		L1: make([]float64, cols, cols+rows), RowLower: p.RowLower, RowUpper: p.RowUpper,
		Lower: slices.Repeat([]float64{-inf}, cols+rows), Upper: slices.Repeat([]float64{inf}, cols+rows),
	}
	copy(elastic.Lower, p.Lower)
	copy(elastic.Upper, p.Upper)
	var b operator.Builder
	for i, size := range operator.RowMagnitudes(a, slices.Repeat([]float64{1}, cols)) {
		b.AddAll(0, 1)(a.Row(i))
		if size == 0 {
			size = 1
		}
		b.Add(cols+i, size)
		b.EndRow()
		elastic.L1 = append(elastic.L1, 1)
	}
	elastic.A, err = b.Matrix(cols + rows)
	return elastic, err
}

// steepestRay returns the problem of minimising the objective over the recession cone, within the
// unit box.
func steepestRay(p *lp.Problem) *lp.Problem {
	cone := func(n int, bounds func(int) (lower, upper float64), limit float64) (lower, upper []float64) {
		lower, upper = make([]float64, n), make([]float64, n)
		for i := range n {
			l, u := bounds(i)
			if math.IsInf(l, 0) {
				lower[i] = -limit
			}
			if math.IsInf(u, 0) {
				upper[i] = limit
			}
		}
		return lower, upper
	}
	rows, cols := p.A.Dims()
	ray := &lp.Problem{A: p.A, Cost: p.Cost, L1: p.L1}
	ray.Lower, ray.Upper = cone(cols, p.Bounds, 1)
	ray.RowLower, ray.RowUpper = cone(rows, p.RowBounds, math.Inf(1))
	return ray
}
