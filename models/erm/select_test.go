package erm_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/erm"
	"github.com/sparselp/sparselp/models/selection"
)

func TestTheSearchDoesAsWellAsTheBestOfAWideGrid(t *testing.T) {
	draw := func(seed, n int) *datasets.Dataset {
		rng := testkit.Rand(seed)
		x, y := testkit.Dense(rng, n, 60, 1), testkit.Normals(rng, n)
		for i := range y {
			y[i] = 3*y[i] + floats.Sum(x.RawRowView(i))/2
		}
		x.Scale(1e3, x)
		data, err := datasets.New(x, y)
		require.NoError(t, err)
		return data
	}
	train, test := draw(1, 100), draw(2, 2000)
	testError := func(model *erm.Model, err error) float64 {
		require.NoError(t, err)
		prediction, err := model.Predict(t.Context(), test)
		require.NoError(t, err)
		return prediction.MeanSquaredError
	}
	least := math.Inf(1)
	for lambda := 1.0; lambda < 1e9; lambda *= 2 {
		least = min(least, testError(erm.Fit(t.Context(), train, erm.Options{Loss: erm.Squared, Lambda: lambda})))
	}
	model, _, err := erm.Select(t.Context(), train, erm.Options{Loss: erm.Squared}, selection.Options{Folds: 5})
	require.Less(t, testError(model, err), 1.1*least)
}
