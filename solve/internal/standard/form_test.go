package standard

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

// reducible has a fixed variable, rows of one entry, an empty and a free row, and bad scales. At its
// optimum x = (2, 3, 4000, 0.5), and the duals are (2, 500, 0, 0, 0.001, 1).
func reducible(t *testing.T) *lp.Problem {
	t.Helper()
	var b lp.Builder
	fixed, held, large, slack := b.Variable(1, 2, 2), b.NonNegative(3), b.NonNegative(3e-3+1e-3), b.NonNegative(1)
	b.AtLeast(9, fixed.Times(1), held.Times(1), large.Times(1e-3))
	b.AtLeast(6e-3, held.Times(2e-3))
	b.AtMost(1)
	b.Between(math.Inf(-1), math.Inf(1), held.Times(5), large.Times(1))
	b.AtLeast(4006, fixed.Times(3), large.Times(1))
	b.AtLeast(4.5, large.Times(1e-3), slack.Times(1))
	p, err := b.Problem()
	require.NoError(t, err)
	return p
}

func TestPresolveGoesThereAndBack(t *testing.T) {
	p := reducible(t)
	optimum := &lp.Solution{X: []float64{2, 3, 4000, 0.5}, Y: []float64{2, 500, 0, 0, 1e-3, 1}}
	require.True(t, solvetest.Monitor(t, p, 1e-12).Offer(slices.Clone(optimum.X), slices.Clone(optimum.Y)))
	for columns, prepare := range map[int]func(context.Context, *lp.Problem) (*Form, error){3: New, 2: NewFolded} {
		f, err := prepare(t.Context(), p)
		require.NoError(t, err)
		require.Len(t, f.Rows, 2)
		require.Len(t, f.Columns, columns)
		// The duals of the rows that became bounds are lost on the way there, and must be found again.
		x, y := f.Restore(f.Start(optimum))
		require.InDeltaSlice(t, optimum.X, x, 1e-9)
		require.InDeltaSlice(t, optimum.Y, y, 1e-9)
	}
}

func TestScalingBringsEntriesNearOneAndRoundsNothing(t *testing.T) {
	rng := testkit.Rand(1)
	a := testkit.Dense(rng, 20, 30, 0.5)
	a.Apply(func(i, j int, v float64) float64 { return v * math.Pow(10, float64(i%7-j%9)) }, a)
	p, _ := solvetest.Planted(t, 1, a, true)
	f, err := New(t.Context(), p)
	require.NoError(t, err)
	for i := range f.Rows {
		_, value := f.A.Row(i)
		require.InDelta(t, 1, floats.Norm(value, math.Inf(1)), 0.5)
	}
	given := &lp.Solution{X: floats.Span(make([]float64, 30), 0.1, 7), Y: floats.Span(make([]float64, 20), 0.3, 5)}
	x, y := f.Restore(f.Start(given))
	require.Equal(t, slices.Concat(given.X, given.Y), slices.Concat(x, y))
}
