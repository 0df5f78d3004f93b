package search

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/models/selection"
)

// curve is a task whose items all score f(λ), and which counts its fits.
func curve(fits *atomic.Int64, items int, f func(lambda float64) float64) Task {
	return Task{
		Top: 1e6, Floor: 1, Step: 4, Patience: 2, Threads: 2, Weights: slices.Repeat([][]float64{slices.Repeat([]float64{1}, items)}, 5),
		Fit: func(_ context.Context, _ int, lambda float64, _ int) (Outcome, error) {
			fits.Add(1)
			return Outcome{Scores: slices.Repeat([]float64{f(lambda)}, items)}, nil
		},
	}
}

func TestItFindsAPeakBeyondAPlateauAndStops(t *testing.T) {
	var fits atomic.Int64
	result, err := Run(t.Context(), curve(&fits, 1000, func(lambda float64) float64 { return max(0.6, 1-0.1*math.Abs(math.Log(lambda/0.5))) }), selection.Options{})
	require.NoError(t, err)
	require.InDelta(t, 0, math.Log(result.Lambda/0.5), math.Log(1.5))
	require.Greater(t, result.Points[len(result.Points)-1].Lambda, 0.01)
	require.Less(t, int(fits.Load()), 3*len(result.Points), "clear losers must not get all folds")
	chosen, _ := result.Chosen()
	require.Equal(t, 5, chosen.Folds)
}

func TestAStoppedSearchKeepsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := Run(ctx, curve(new(atomic.Int64), 10, func(lambda float64) float64 {
		if lambda < 1e4 {
			cancel()
		}
		return -math.Abs(math.Log(lambda / 62500))
	}), selection.Options{})
	require.NoError(t, err)
	require.True(t, result.Stopped)
	require.InDelta(t, 62500, result.Lambda, 0)
}

func TestScoresAreThoseOfTheirDefinitions(t *testing.T) {
	class, scores := []int{0, 0, 0, 1, 1}, []float64{-2, -1, 1, 1, 3}
	folds := &Folds{Held: [][]int32{{0, 1, 2, 3, 4}}, samples: 5}
	for score, want := range map[selection.Score]float64{selection.Accuracy: 0.8, selection.BalancedAccuracy: 5.0 / 6, selection.AUC: 5.5 / 6} {
		c := Classifier{Folds: folds, Class: class, Score: score}
		require.InDelta(t, want, stat.Mean(c.Items(0, scores), c.ItemWeights()[0]), 1e-12, "%v", score)
	}
}

func TestFoldsHaveEachClassInProportion(t *testing.T) {
	class := append(make([]int, 20), 1, 1, 1, 1, 1, 1)
	weights := append(slices.Repeat([]float64{1}, 25), 0)
	folds, err := Stratify(class, weights, 5, 1)
	require.NoError(t, err)
	for k, held := range folds.Held {
		require.Len(t, held, 5)
		require.Equal(t, []int{0, 1}, []int{class[held[3]], class[held[4]]})
		require.InDelta(t, 25, floats.Sum(folds.Training(k)), 1e-12)
	}
}

func TestGroupsStayInOneFold(t *testing.T) {
	how := &selection.Options{Folds: 2, Groups: []int{7, -1, 7, 3, 7, 3, 9}}
	folds, err := Split(how, make([]int, 7), []float64{1, 1, 1, 1, 1, 1, 0}, 1)
	require.NoError(t, err)
	require.Equal(t, [][]int32{{0, 2, 4}, {1, 3, 5}}, folds.Held)
	how.Folds = 5
	_, err = Split(how, make([]int, 7), nil, 1)
	require.ErrorContains(t, err, "5 folds for 4 groups")
	_, err = Split(how, make([]int, 8), nil, 1)
	require.ErrorContains(t, err, "7 numbers for 8 samples")
}

func TestSmallestKeepsToTheLimitFromEitherSide(t *testing.T) {
	for _, guess := range []float64{1e-3, 1e3} {
		lambda, err := Smallest(t.Context(), guess, 4, 7, func(lambda float64) (int, bool, error) { return int(8 / lambda), false, nil })
		require.NoError(t, err)
		require.Greater(t, lambda, 1.0)
		require.LessOrEqual(t, lambda, resolution)
	}
}
