package quantile_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/quantile"
	"github.com/sparselp/sparselp/solve"
)

// coverage simulates y = 1 + 2a − b + (1 + a)·e, where e is standard normal. The rows of a group share b and half of e's variance.
func coverage(t *testing.T, how quantile.Inference, groupSize, trials int) float64 {
	t.Helper()
	const n, level = 300, 0.7
	z := distuv.UnitNormal.Quantile(level)
	truth, covered := []float64{1 + z, 2 + z, -1}, 0
	for trial := range trials {
		rng, x, y := testkit.Rand(trial), mat.NewDense(n, 2, nil), make([]float64, n)
		var b, shared float64
		for i := range y {
			if i%groupSize == 0 {
				b, shared = rng.NormFloat64(), rng.NormFloat64()
			}
			a := 2 * rng.Float64()
			x.SetRow(i, []float64{a, b})
			y[i] = 1 + 2*a - b + (1+a)*(shared+rng.NormFloat64())/math.Sqrt2
		}
		data, err := datasets.New(x, y)
		require.NoError(t, err)
		model, err := quantile.Fit(t.Context(), data, quantile.Options{Quantiles: []float64{level}, Inference: how, Settings: solve.Settings{Seed: uint64(trial)}})
		require.NoError(t, err)
		for at, c := range model.Errors().Coefficients {
			if *c.Lower <= truth[at] && truth[at] <= *c.Upper {
				covered++
			}
		}
	}
	return float64(covered) / float64(len(truth)*trials)
}

func TestIntervalsCoverTheirLevel(t *testing.T) {
	testkit.SkipSlow(t)
	boot := quantile.Inference{Method: quantile.Bootstrap, Resamples: 60}
	require.InDelta(t, 0.95, coverage(t, quantile.Inference{Method: quantile.Sandwich}, 1, 400), 0.03)
	require.InDelta(t, 0.95, coverage(t, boot, 1, 120), 0.03)

	const groupSize = 6
	require.Less(t, coverage(t, quantile.Inference{Method: quantile.Sandwich}, groupSize, 120), 0.9)
	for i := range 300 {
		boot.Groups = append(boot.Groups, i/groupSize)
	}
	require.InDelta(t, 0.95, coverage(t, boot, groupSize, 120), 0.03)
}

func TestOnlyCollinearWeightsLackErrors(t *testing.T) {
	rng := testkit.Rand(1)
	x := testkit.Dense(rng, 100, 4, 1)
	for i := range 100 {
		x.Set(i, 3, x.At(i, 0)-2*x.At(i, 1))
	}
	data, err := datasets.New(x, testkit.Normals(rng, 100))
	require.NoError(t, err)
	for _, method := range []quantile.ErrorMethod{quantile.Sandwich, quantile.Bootstrap} {
		model, err := quantile.Fit(t.Context(), data, quantile.Options{Inference: quantile.Inference{Method: method}})
		require.NoError(t, err)
		require.Equal(t, []string{"1", "2", "4"}, model.Errors().Collinear)
		for _, c := range model.Errors().Coefficients {
			require.Equal(t, c.Name == "3" || c.Name == "(intercept)", c.StdError != nil, c.Name)
		}
	}
}
