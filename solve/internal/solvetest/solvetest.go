// Package solvetest has the problems and the harness that the engines' own tests share.
package solvetest

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Monitor returns a monitor for one thread.
func Monitor(t *testing.T, p *lp.Problem, tolerance float64) *monitor.Monitor {
	t.Helper()
	require.NoError(t, p.Validate())
	return monitor.New(monitor.Task{Problem: p, Tolerance: tolerance, Seed: 1}, monitor.Config{Context: t.Context()})
}

// Optimum runs an engine, and requires that it proves an optimum in at most so many iterations.
func Optimum(t *testing.T, p *lp.Problem, tolerance float64, ceiling int, run func(context.Context, *monitor.Monitor) error) *lp.Solution {
	t.Helper()
	m := monitor.New(monitor.Task{Problem: p, Tolerance: tolerance, Seed: 1}, monitor.Config{Context: t.Context(), MaxIterations: ceiling})
	solution, err := monitor.Finish(m, run(t.Context(), m))
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, solution.Status, "%+v", solution.Summary)
	t.Logf("%d iterations of the %d allowed", solution.Iterations, ceiling)
	return solution
}

// Planted returns a problem over x ≥ 0 and its optimum, which is known since a primal and a dual
// point were drawn first and made complementary. Every other row is an equation, if there are any.
func Planted(t *testing.T, seed int, a *mat.Dense, equations bool) (p *lp.Problem, optimum float64) {
	t.Helper()
	rng := testkit.Rand(seed)
	rows, cols := a.Dims()
	x, y := make([]float64, cols), make([]float64, rows)
	basic := min(rows, cols) / 2
	for _, j := range rng.Perm(cols)[:basic] {
		x[j] = 1 + rng.Float64()
	}
	for _, i := range rng.Perm(rows)[:basic] {
		y[i] = 1 + rng.Float64()
	}
	p = &lp.Problem{A: testkit.Sparse(t, a), Cost: make([]float64, cols), Lower: make([]float64, cols), RowLower: make([]float64, rows), RowUpper: make([]float64, rows)}
	p.A.Mul(p.RowLower, x)
	p.A.MulT(p.Cost, y)
	for i := range rows {
		p.RowUpper[i] = math.Inf(1)
		if equations && i%2 == 0 {
			p.RowUpper[i] = p.RowLower[i]
		} else if y[i] == 0 {
			p.RowLower[i] -= 0.1 + rng.Float64()
		}
	}
	for j := range cols {
		if x[j] == 0 {
			p.Cost[j] += 0.1 + rng.Float64()
		}
	}
	return p, p.Objective(x)
}

// SVM returns a classifier's problem, with labels from a noisy rule on the first few features.
func SVM(t *testing.T, seed, samples, features, classes int, density float64) formulate.SVM {
	t.Helper()
	rng := testkit.Rand(seed)
	x, rule := testkit.Dense(rng, samples, features, density), mat.NewDense(features, classes, nil)
	rule.Copy(testkit.Dense(rng, min(features, 10), classes, 1))
	var scores mat.Dense
	scores.Mul(x, rule)
	s := formulate.SVM{X: testkit.Sparse(t, x), Classes: classes, Lambda: 1}
	for i := range samples {
		floats.AddScaled(scores.RawRowView(i), 0.5, testkit.Normals(rng, classes))
		s.Class = append(s.Class, floats.MaxIdx(scores.RawRowView(i)))
	}
	return s
}

// Stated returns the problem of a formulation.
func Stated(t *testing.T, formulation interface{ Problem() (*lp.Problem, error) }) *lp.Problem {
	t.Helper()
	p, err := formulation.Problem()
	require.NoError(t, err)
	return p
}

// SolveDensely returns the solution of a square system, by gonum's LU factorisation.
func SolveDensely(t *testing.T, a mat.Matrix, b []float64) []float64 {
	t.Helper()
	var x mat.VecDense
	require.NoError(t, x.SolveVec(a, mat.NewVecDense(len(b), b)))
	return x.RawVector().Data
}
