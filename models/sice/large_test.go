package sice_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/sice"
)

// Few columns of 2,100 variables are solved on working sets, and more on a matrix that is formed.
func TestWorkingSetsReachTheOptimaOfTheWholeMatrix(t *testing.T) {
	testkit.SkipSlow(t)
	const variables = 2100
	for seed, density := range []float64{0.1, 1} {
		x := testkit.Dense(testkit.Rand(seed), 150, variables, density)
		data, err := datasets.New(x, nil)
		require.NoError(t, err)
		for _, options := range []sice.Options{
			{Lambda: 0.15, Ridge: 0.1}, {Lambda: 0.25}, {Lambda: 0.15, Method: sice.Neighborhood}, {Lambda: 0.2, Unstandardized: true, Ridge: 0.01},
		} {
			objective := func(from, to int) float64 {
				options.Columns = nil
				for j := from; j < to; j++ {
					options.Columns = append(options.Columns, 150*j)
				}
				got, err := sice.Fit(t.Context(), data, options)
				require.NoError(t, err)
				require.Equal(t, lp.Optimal, got.Status)
				return got.Objective
			}
			require.InEpsilon(t, objective(0, 12), objective(0, 6)+objective(6, 12), 1e-8)
		}
	}
}

func TestALimitThatIsNotReachedChangesNothing(t *testing.T) {
	data, err := datasets.New(testkit.Dense(testkit.Rand(1), 60, 30, 1), nil)
	require.NoError(t, err)
	options := sice.Options{Lambda: 0.1}
	want, err := sice.Fit(t.Context(), data, options)
	require.NoError(t, err)
	options.Settings.TimeLimit = time.Hour
	got, err := sice.Fit(t.Context(), data, options)
	require.NoError(t, err)
	require.Equal(t, want.Summary, got.Summary)
	require.Equal(t, want.Precision, got.Precision)
}
