package alcd

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

func wide(t *testing.T) (*lp.Problem, float64) {
	t.Helper()
	return solvetest.Planted(t, 1, testkit.Dense(testkit.Rand(1), 20, 400, 0.5), true)
}

func prepared(t *testing.T, p *lp.Problem, side Side) *general {
	t.Helper()
	form, err := standard.New(t.Context(), p)
	require.NoError(t, err)
	return newGeneral(solvetest.Monitor(t, p, 1e-6), form, side, nil)
}

func TestTheActiveSetShedsTheCoordinatesHeldAtZero(t *testing.T) {
	p, _ := wide(t)
	g := prepared(t, p, Primal)
	require.NoError(t, g.run(t.Context()))
	g.descent.activateAll()
	_, whole := g.descent.sweep()
	g.descent.sweep()
	_, shrunk := g.descent.sweep()
	require.Less(t, 5*shrunk, whole)
	for j, z := range g.z {
		require.True(t, z == 0 || slices.Contains(g.descent.active, int32(j)), "coordinate %d is in use and not active", j)
	}
}

func TestNewtonsHessianIsTheDerivativeOfTheGradient(t *testing.T) {
	p, _ := wide(t)
	for _, side := range []Side{Primal, Dual} {
		g := prepared(t, p, side)
		require.NoError(t, g.minimise(t.Context(), true))
		n := &g.newton
		n.gather()
		require.NotEmpty(t, n.free)
		const step = 1e-7
		direction, product := testkit.Normals(testkit.Rand(2), len(n.free)), make([]float64, len(n.free))
		n.Mul(product, direction)
		for c, j := range n.free {
			g.z[j] += step * direction[c]
		}
		g.refresh()
		for c, j := range n.free {
			require.InDelta(t, product[c], (g.gradient(int(j))-n.gradients[c])/step, 1e-5)
		}
	}
}

func TestEachSideKeepsUnderItsCeiling(t *testing.T) {
	p, optimum := wide(t)
	for _, side := range []Side{Primal, Dual} {
		require.InEpsilon(t, optimum, solvetest.Optimum(t, p, 1e-6, 100, Method{Side: side}.Run).Objective, 1e-5)
	}
}

func TestPlainDescentAndBlockStepsAgreeOnAnSVM(t *testing.T) {
	p := solvetest.Stated(t, solvetest.SVM(t, 3, 60, 15, 3, 0.6))
	want := solvetest.Optimum(t, p, 1e-4, 400, Method{Side: Dual}.Run).Objective
	for _, side := range []Side{Primal, Dual} {
		require.InEpsilon(t, want, solvetest.Optimum(t, p, 1e-4, 150, Plain{Side: side}.Run).Objective, 2e-4)
	}
}
