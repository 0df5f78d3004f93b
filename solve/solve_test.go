package solve_test

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/sparse"
)

type handCase struct {
	// state adds the rows, over non-negative x and y with these costs.
	costs  [2]float64
	state  func(b *lp.Builder, x, y lp.Variable)
	status lp.Status
	x, y   []float64
}

var handCases = map[string]handCase{
	"just infeasible": {[2]float64{1, 1}, func(b *lp.Builder, x, y lp.Variable) {
		b.AtMost(1, x.Times(1), y.Times(1))
		b.AtLeast(1.001, x.Times(1), y.Times(1))
	}, lp.Infeasible, nil, nil},
	"a tiny row beside a huge one": {[2]float64{1, 1}, func(b *lp.Builder, x, y lp.Variable) {
		b.AtLeast(1e-6, x.Times(1e-6))
		b.AtLeast(1e6, y.Times(1))
	}, lp.Optimal, []float64{1, 1e6}, nil},
	"far but feasible": {[2]float64{1, 1}, func(b *lp.Builder, x, _ lp.Variable) {
		b.AtLeast(1, x.Times(1e-6))
	}, lp.Optimal, []float64{1e6, 0}, []float64{1e6}},
	"unbounded": {[2]float64{-1, 0}, func(b *lp.Builder, x, y lp.Variable) {
		b.Equal(2, x.Times(1), y.Times(-1))
	}, lp.Unbounded, nil, nil},
	"duals": {[2]float64{2, 3}, func(b *lp.Builder, x, y lp.Variable) {
		b.AtLeast(4, x.Times(1), y.Times(1))
		b.AtMost(3, x.Times(1))
	}, lp.Optimal, []float64{3, 1}, []float64{3, -1}},
	"redundant rows": {[2]float64{1, 2}, func(b *lp.Builder, x, y lp.Variable) {
		b.Equal(2, x.Times(1), y.Times(1))
		b.Equal(4, x.Times(2), y.Times(1), y.Times(1))
		b.Equal(0, x.Times(1), y.Times(-1))
	}, lp.Optimal, []float64{1, 1}, nil},
	"no rows":        {[2]float64{1, 2}, func(*lp.Builder, lp.Variable, lp.Variable) {}, lp.Optimal, []float64{0, 0}, nil},
	"crossed bounds": {[2]float64{1, 2}, func(b *lp.Builder, _, _ lp.Variable) { b.Variable(0, 2, 1) }, lp.Infeasible, nil, nil},
	"an empty row":   {[2]float64{1, 2}, func(b *lp.Builder, _, _ lp.Variable) { b.AtLeast(1) }, lp.Infeasible, nil, nil},
}

func TestEveryNamedSolverGetsTheHandSolvedCases(t *testing.T) {
	for _, method := range solve.Methods() {
		for name, c := range handCases {
			t.Run(method.String()+"/"+name, func(t *testing.T) {
				var b lp.Builder
				c.state(&b, b.NonNegative(c.costs[0]), b.NonNegative(c.costs[1]))
				problem, err := b.Problem()
				require.NoError(t, err)
				got, err := solve.Solve(t.Context(), problem, solve.Settings{Method: method, Tolerance: 1e-8})
				require.NoError(t, err)
				require.Equal(t, c.status, got.Status)
				for _, pair := range [][2][]float64{{c.x, got.X}, {c.y, got.Y}} {
					for i, want := range pair[0] {
						require.InDelta(t, want, pair[1][i], 1e-6*(1+math.Abs(want)))
					}
				}
			})
		}
	}
}

// pursuit returns the problem of least ℓ₁ norm with A·x within 0.1 of a sparse point's image.
func pursuit(a lp.Operator) *lp.Problem {
	rows, cols := a.Dims()
	x, p := make([]float64, cols), &lp.Problem{A: a, L1: slices.Repeat([]float64{1}, cols), RowLower: make([]float64, rows)}
	x[1], x[cols/2] = 2, -1
	a.Mul(p.RowLower, x)
	for i, v := range p.RowLower {
		p.RowLower[i], p.RowUpper = v-0.1, append(p.RowUpper, v+0.1)
	}
	return p
}

func optimum(t *testing.T, p *lp.Problem, method solve.Method) *lp.Solution {
	t.Helper()
	got, err := solve.Solve(t.Context(), p, solve.Settings{Method: method, Tolerance: 1e-7})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, got.Status, "%v", method)
	return got
}

func TestAFactoredMatrixGivesTheOptimumOfItsProduct(t *testing.T) {
	rng := testkit.Rand(1)
	u, v, s := testkit.Dense(rng, 20, 4, 1), testkit.Dense(rng, 30, 4, 0.7), testkit.Dense(rng, 20, 30, 0.05)
	var product mat.Dense
	product.Mul(u, v.T())
	product.Add(&product, s)
	factored, err := sparse.NewFactored(testkit.Sparse(t, u), testkit.Sparse(t, v), testkit.Sparse(t, s))
	require.NoError(t, err)
	want := optimum(t, pursuit(testkit.Sparse(t, &product)), nil).Objective
	for _, method := range solve.Methods() {
		require.InEpsilon(t, want, optimum(t, pursuit(factored), method).Objective, 1e-6)
	}
}

func TestTheSketchSavesConjugateGradientsOnWideTallAndDeficientMatrices(t *testing.T) {
	testkit.SkipSlow(t)
	rng := testkit.Rand(2)
	var deficient mat.Dense
	deficient.Mul(testkit.Dense(rng, 40, 25, 1), testkit.Dense(rng, 25, 1500, 1))
	for _, a := range []*mat.Dense{testkit.Dense(rng, 40, 1500, 0.5), testkit.Dense(rng, 1500, 40, 0.5), &deficient} {
		p := pursuit(testkit.Sparse(t, a))
		direct, plain := optimum(t, p, ipm.Method{}), optimum(t, p, ipm.Method{Linear: ipm.PlainCG})
		for _, linear := range []ipm.Linear{ipm.SparseSketch, ipm.GaussianSketch} {
			sketched := optimum(t, p, ipm.Method{Linear: linear})
			require.InEpsilon(t, direct.Objective, sketched.Objective, 1e-6)
			require.Less(t, 2*sketched.InnerIterations, plain.InnerIterations)
			require.LessOrEqual(t, sketched.Iterations, 2*direct.Iterations)
		}
	}
}

func TestOneProblemCanBeSolvedConcurrentlyWithEqualResults(t *testing.T) {
	p := pursuit(testkit.Sparse(t, testkit.Dense(testkit.Rand(3), 15, 40, 0.5)))
	for _, method := range solve.Methods() {
		want := optimum(t, p, method)
		var group sync.WaitGroup
		for range 3 {
			group.Go(func() {
				got, err := solve.Solve(t.Context(), p, solve.Settings{Method: method, Tolerance: 1e-7})
				if assert.NoError(t, err) {
					assert.Equal(t, want, got)
				}
			})
		}
		group.Wait()
	}
}

func TestACancelledSolveReturnsAPointAndNoClaim(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := pursuit(testkit.Sparse(t, testkit.Dense(testkit.Rand(3), 15, 40, 0.5)))
	for _, method := range solve.Methods() {
		got, err := solve.Solve(ctx, p, solve.Settings{Method: method})
		require.NoError(t, err)
		require.Equal(t, lp.Interrupted, got.Status)
		require.Len(t, got.X, 40)
	}
}

func TestMeaninglessProblemsAndSettingsAreErrors(t *testing.T) {
	a := testkit.Sparse(t, mat.NewDense(1, 2, []float64{1, 1}))
	for want, c := range map[string]struct {
		problem  *lp.Problem
		settings solve.Settings
	}{
		"no matrix":          {nil, solve.Settings{}},
		"Cost has 1 entries": {&lp.Problem{A: a, Cost: []float64{1}}, solve.Settings{}},
		"L1[1] is -1":        {&lp.Problem{A: a, L1: []float64{0, -1}}, solve.Settings{}},
		"RowLower[0] is NaN": {&lp.Problem{A: a, RowLower: []float64{math.NaN()}}, solve.Settings{}},
		"tolerance is 2":     {&lp.Problem{A: a}, solve.Settings{Tolerance: 2}},
		"the start has 0":    {&lp.Problem{A: a}, solve.Settings{Start: &lp.Solution{}}},
	} {
		_, err := solve.Solve(t.Context(), c.problem, c.settings)
		require.ErrorContains(t, err, want)
	}
}
