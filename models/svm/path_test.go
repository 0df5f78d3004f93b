package svm_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/svm"
)

func TestPathMatchesColdFits(t *testing.T) {
	for seed := range 12 {
		rng := testkit.Rand(seed)
		labels := make([]float64, 30)
		for i := range labels {
			labels[i] = float64(i % 7 % (2 + seed%3))
		}
		data, err := datasets.New(testkit.Dense(rng, len(labels), []int{5, 60}[seed%2], 0.7), labels)
		require.NoError(t, err)
		options := svm.Options{Intercept: seed%4 > 1, Balanced: seed > 8, Scale: svm.Scaling(seed / 6)}
		models, err := svm.Path(t.Context(), data, options, nil)
		require.NoError(t, err)
		require.Len(t, models, 20)
		require.Zero(t, models[0].NonZeros(), seed)
		require.Nil(t, models[0].Weights())
		require.Equal(t, models[19].Features()[0].Weights, models[19].Weights().RawRowView(0), seed)
		for _, warm := range models {
			options.Lambda = warm.Lambda()
			cold, err := svm.Fit(t.Context(), data, options)
			require.NoError(t, err)
			require.Equal(t, lp.Optimal, warm.Summary().Status, seed)
			require.InEpsilon(t, cold.Summary().Objective, warm.Summary().Objective, 1e-4, seed)
			require.LessOrEqual(t, warm.Summary().Bound, cold.Summary().Objective*(1+1e-12), seed)
		}
	}
}

func TestCrossValidationHoldsSamplesOut(t *testing.T) {
	wine, err := datasets.Load(t.Context(), "example:wine", datasets.Options{})
	require.NoError(t, err)
	learnt, err := svm.CrossValidate(t.Context(), wine, svm.Options{Scale: svm.ScaleMaxAbs}, 4, nil)
	require.NoError(t, err)
	require.Greater(t, learnt.Accuracies[19], 0.9)
	require.Contains(t, learnt.Lambdas, learnt.Model.Lambda())

	// Wide noise can be fitted exactly, so only a leak would score well on it.
	labels := make([]float64, 80)
	for i := range 40 {
		labels[i] = 1
	}
	noise, err := datasets.New(testkit.Dense(testkit.Rand(1), len(labels), 300, 1), labels)
	require.NoError(t, err)
	guessed, err := svm.CrossValidate(t.Context(), noise, svm.Options{}, 5, []float64{0.1})
	require.NoError(t, err)
	require.Less(t, guessed.Accuracies[0], 0.7)

	_, err = svm.CrossValidate(t.Context(), noise, svm.Options{}, 81, nil)
	require.ErrorContains(t, err, "81 folds for 80 samples")
}

func TestOneWeightedClassNeedsOnlyAnIntercept(t *testing.T) {
	for _, labels := range [][]float64{{1, 2, 2}, {2, 1, 1}, {2, 1, 3}} {
		data, err := datasets.New(testkit.Dense(testkit.Rand(1), 3, 2, 1), labels)
		require.NoError(t, err)
		model, err := svm.Fit(t.Context(), data, svm.Options{Intercept: true, SampleWeights: []float64{1, 0, 0}})
		require.NoError(t, err)
		require.Equal(t, lp.Summary{Status: lp.Optimal, Solver: "none", Strict: true}, model.Summary())
	}
}

func TestAPathStartsWithNoWeightsForAnyClasses(t *testing.T) {
	for seed := range 12 {
		rng := testkit.Rand(seed)
		y := make([]float64, 40)
		for i := range y {
			y[i] = float64(min(rng.IntN(2+seed%4), rng.IntN(6)))
		}
		data, err := datasets.New(testkit.Dense(rng, 40, 5, 0.8), y)
		require.NoError(t, err)
		options := svm.Options{Intercept: seed%3 > 0, Lambda: 1e9}
		null, err := svm.Fit(t.Context(), data, options)
		require.NoError(t, err)
		options.Lambda = 0
		models, err := svm.Path(t.Context(), data, options, nil)
		require.NoError(t, err)
		require.Zero(t, models[0].NonZeros(), "seed %d", seed)
		require.InEpsilon(t, null.Summary().Objective, models[0].Summary().Objective, 1e-5)
	}
}
