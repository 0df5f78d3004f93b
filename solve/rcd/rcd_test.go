package rcd

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

// ridge returns a regression with its minimiser, from the normal equations.
func ridge(t *testing.T, samples, features int) (*Problem, []float64) {
	t.Helper()
	rng := testkit.Rand(1)
	x := testkit.Dense(rng, samples, features, 0.7)
	p := &Problem{X: testkit.Sparse(t, x), Y: testkit.Normals(rng, samples), Loss: Squared, Lambda: 0.5}
	var system mat.Dense
	system.Mul(x.T(), x)
	for j := range features {
		system.Set(j, j, system.At(j, j)+p.strength())
	}
	rhs := make([]float64, features)
	p.X.MulT(rhs, p.Y)
	return p, solvetest.SolveDensely(t, &system, rhs)
}

func TestEachDescentReachesTheRidgeSolutionUnderItsCeiling(t *testing.T) {
	p, want := ridge(t, 60, 15)
	for _, method := range []Method{{}, {Dual: true}, {Uniform: true}, {Dual: true, Uniform: true}} {
		got, err := method.Solve(t.Context(), p, solve.Settings{Tolerance: 1e-12, MaxIterations: 40})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, got.Status)
		require.InDeltaSlice(t, want, got.X, 1e-5)
		again, err := method.Solve(t.Context(), p, solve.Settings{Start: got})
		require.NoError(t, err)
		require.Zero(t, again.Iterations)
	}
}

func TestOneNewtonStepSolvesAQuadraticOnEitherSide(t *testing.T) {
	for _, shape := range [][2]int{{60, 15}, {10, 400}} {
		p, want := ridge(t, shape[0], shape[1])
		base := newState(p, nil)
		s := newNewton(base, planSystem(t.Context(), base.x, csr.View(p.X.Transpose())), make([]float64, shape[1]))
		_, wide := s.system.Inverse.(*onSamples)
		require.Equal(t, shape[0] < shape[1], wide)
		require.NoError(t, s.advance(t.Context()))
		require.InDeltaSlice(t, want, s.w, 1e-10)
	}
}
