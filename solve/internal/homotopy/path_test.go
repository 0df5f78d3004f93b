package homotopy

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
)

func pair(t *testing.T, correlation float64) *covariance.Matrix {
	t.Helper()
	return covariance.Given(testkit.Sparse(t, mat.NewDense(2, 2, []float64{1, correlation, correlation, 1})), []float64{1, 1}, 0)
}

func TestThePathOfTwoVariablesIsTheOneWorkedByHand(t *testing.T) {
	// With correlation 1/2, the second entry is needed once (1 − λ)/2 > λ. Below that both rows bind.
	selector := &dantzig.Selector{S: pair(t, 0.5)}
	p := New(selector, 1e-9, 0)
	p.Begin(selector, 0.1)
	for _, want := range [][3]float64{{1.5, 0, 0}, {0.5, 0.5, 0}, {0.1, 0.85 / 0.75, -0.35 / 0.75}} {
		got, err := p.Descend(t.Context(), want[0])
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, got.Status)
		require.InDeltaSlice(t, want[1:], got.X, 1e-14)
		require.LessOrEqual(t, got.Iterations, 2)
	}
}

func TestAnInfeasibleLambdaGivesTheLeastFeasibleOne(t *testing.T) {
	selector := &dantzig.Selector{S: pair(t, 1)}
	p := New(selector, 1e-9, 0)
	p.Begin(selector, 0.1)
	got, err := p.Descend(t.Context(), 0.1)
	require.NoError(t, err)
	require.InDelta(t, 0.5, got.Lambda, 1e-14)
	require.InDelta(t, 0.5, got.Objective, 1e-14)
}
