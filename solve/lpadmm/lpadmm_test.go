package lpadmm

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

// nearestOnGraph solves (I + AᵀKA)·x = ux + AᵀK·ur densely.
func nearestOnGraph(t *testing.T, a *mat.Dense, weights, ux, ur []float64) []float64 {
	t.Helper()
	var weighted, system mat.Dense
	weighted.Mul(a.T(), mat.NewDiagDense(len(weights), weights))
	system.Mul(&weighted, a)
	rhs := make([]float64, len(ux))
	for j := range ux {
		system.Set(j, j, system.At(j, j)+1)
		rhs[j] = ux[j] + floats.Dot(weighted.RawRowView(j), ur)
	}
	return solvetest.SolveDensely(t, &system, rhs)
}

func TestEveryProjectionIsThatOfADenseSolve(t *testing.T) {
	rng := testkit.Rand(1)
	orthogonal := mat.NewDense(2, 4, []float64{1, 1, 1, 1, 1, -1, 1, -1})
	for _, a := range []*mat.Dense{testkit.Dense(rng, 6, 14, 0.7), testkit.Dense(rng, 14, 6, 0.7), orthogonal} {
		rows, cols := a.Dims()
		stored, weights := testkit.Sparse(t, a), floats.Span(make([]float64, rows), 0.5, 2)
		form, m := &standard.Form{A: stored, Transposed: stored.Transpose()}, solvetest.Monitor(t, &lp.Problem{A: stored}, 1e-6)
		direct, _ := newFactored(t.Context(), m, form, weights)
		require.NoError(t, direct.Update(t.Context()))
		projections := []projection{direct, newIterative(m, stored, weights), newAccelerated(m, form, weights)}
		if a == orthogonal {
			projections = append(projections, newClosedForm(stored, nil, 4, weights))
		}
		ux, ur := testkit.Normals(rng, cols), testkit.Normals(rng, rows)
		x, image := nearestOnGraph(t, a, weights, ux, ur), make([]float64, rows)
		stored.Mul(image, x)
		twiceTheWay(x, ux, x)
		twiceTheWay(image, ur, image)
		for _, p := range projections {
			vx, vr := make([]float64, cols), make([]float64, rows)
			require.NoError(t, p.project(t.Context(), vx, vr, ux, ur, 1e-8))
			require.InDeltaSlice(t, slices.Concat(x, image), slices.Concat(vx, vr), 1e-8, "%T", p)
		}
	}
}

func TestPlainTakesThePapersSteps(t *testing.T) {
	// Minimise x₁ + 2x₂ with x₁ + x₂ = 1 and x ≥ 0, at ρ = 2. From zero, step 1 solves
	// ρ(AᵀA + I)·x = ρAᵀb − c = (1, 0), which gives x = (1/3, −1/6).
	a := testkit.Sparse(t, mat.NewDense(1, 2, []float64{1, 1}))
	p := &lp.Problem{A: a, Cost: []float64{1, 2}, Lower: []float64{0, 0}, RowLower: []float64{1}, RowUpper: []float64{1}}
	s, err := newPlainSolver(t.Context(), solvetest.Monitor(t, p, 1e-6), Plain{Rho: 2})
	require.NoError(t, err)
	require.NoError(t, s.iterate(t.Context()))
	require.InDeltaSlice(t, []float64{1.0 / 3, 0, -5.0 / 3, 0, -1.0 / 3}, slices.Concat(s.y, s.zx, s.zy), 1e-14)
}

func TestRestartsSaveIterationsOverThePlainMethod(t *testing.T) {
	p := solvetest.Stated(t, solvetest.SVM(t, 2, 80, 20, 2, 1))
	ours, plain := solvetest.Optimum(t, p, 1e-4, 1000, Method{}.Run), solvetest.Optimum(t, p, 1e-4, 200_000, Plain{}.Run)
	require.InEpsilon(t, plain.Objective, ours.Objective, 2e-4)
	require.Less(t, 2*ours.Iterations, plain.Iterations)
}

func TestTheStepOnAProjectorIsThatOfADenseSolve(t *testing.T) {
	rng := testkit.Rand(2)
	a := mat.NewDense(2, 4, []float64{1, 1, 1, 1, 1, -1, 1, -1})
	var dense mat.Dense
	dense.Mul(a.T(), a)
	gram := &operator.Gram{A: testkit.Sparse(t, a)}
	require.InDelta(t, 4, projectorMultiple(gram), 1e-14)
	require.Zero(t, projectorMultiple(&operator.Gram{A: testkit.Sparse(t, testkit.Dense(rng, 2, 4, 1))}))
	ux, ur, vx, vr := testkit.Normals(rng, 4), testkit.Normals(rng, 4), make([]float64, 4), make([]float64, 4)
	require.NoError(t, onRange{gram, 4, 0.3}.project(t.Context(), vx, vr, ux, ur, 0))
	x, image := nearestOnGraph(t, &dense, slices.Repeat([]float64{0.3}, 4), ux, ur), make([]float64, 4)
	gram.Mul(image, x)
	twiceTheWay(x, ux, x)
	twiceTheWay(image, ur, image)
	require.InDeltaSlice(t, slices.Concat(x, image), slices.Concat(vx, vr), 1e-12)
}
