package sice_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/sice"
)

// chain has samples in which each variable depends on the one before it alone.
func chain(t *testing.T, n, d int) *datasets.Dataset {
	t.Helper()
	x := testkit.Dense(testkit.Rand(1), n, d, 1)
	for i := range n {
		for row, j := x.RawRowView(i), 1; j < d; j++ {
			row[j] += 0.5 * row[j-1]
		}
	}
	data, err := datasets.New(x, nil)
	require.NoError(t, err)
	return data
}

func TestMoreVariablesThanSamplesGiveTheirGraphWithNoOptions(t *testing.T) {
	const d = 300
	estimate, err := sice.Fit(t.Context(), chain(t, 100, d), sice.Options{})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, estimate.Status)
	require.InDelta(t, math.Sqrt(math.Log(d)/100), estimate.Ridge, 0.01)
	edges := estimate.Edges()
	right := len(slices.DeleteFunc(slices.Clone(edges), func(e sice.Edge) bool { return e.To != e.From+1 }))
	require.Greater(t, 2*float64(right)/float64(len(edges)+d-1), 0.85)
}

func TestALimitOnTheEdgesIsNearlyReached(t *testing.T) {
	estimate, err := sice.Fit(t.Context(), chain(t, 200, 60), sice.Options{MaxEdges: 30})
	require.NoError(t, err)
	require.LessOrEqual(t, len(estimate.Edges()), 30)
	require.GreaterOrEqual(t, len(estimate.Edges()), 24)
}

func TestAnEndedContextStillGivesTheDiagonal(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	estimate, err := sice.Fit(ctx, chain(t, 50, 20), sice.Options{})
	require.NoError(t, err)
	require.Equal(t, lp.Interrupted, estimate.Status)
	require.Equal(t, 20, estimate.Precision.NonZeros())
	require.Contains(t, strings.Join(estimate.Warnings, "\n"), "only their diagonal")
}
