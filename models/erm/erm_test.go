package erm_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/erm"
	"github.com/sparselp/sparselp/solve"
)

func dataset(t testing.TB, x mat.Matrix, y []float64) *datasets.Dataset {
	t.Helper()
	data, err := datasets.New(x, y)
	require.NoError(t, err)
	return data
}

func fit(t *testing.T, data *datasets.Dataset, options erm.Options) *erm.Model {
	t.Helper()
	options.Settings.Tolerance = 1e-11
	model, err := erm.Fit(t.Context(), data, options)
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, model.Summary().Status)
	return model
}

func TestTheSquaredLossIsRidgeRegression(t *testing.T) {
	rng := testkit.Rand(1)
	x, y := testkit.Dense(rng, 30, 6, 0.7), testkit.Normals(rng, 30)
	var normal mat.Dense
	var projected, want mat.VecDense
	normal.Mul(x.T(), x)
	for j := range 6 {
		normal.Set(j, j, normal.At(j, j)+30*0.2)
	}
	projected.MulVec(x.T(), mat.NewVecDense(30, y))
	require.NoError(t, want.SolveVec(&normal, &projected))
	for _, side := range []erm.Side{erm.Primal, erm.Dual} {
		model := fit(t, dataset(t, x, y), erm.Options{Loss: erm.Squared, Lambda: 0.2, Side: side})
		_, got := model.Weights()
		require.InDeltaSlice(t, want.RawVector().Data, got, 1e-5)
		require.Empty(t, model.Classes())
	}
}

func TestEveryVariantEndsWhereTheGradientVanishes(t *testing.T) {
	slopes := map[erm.Loss]func(margin float64) float64{
		erm.Logistic:    func(m float64) float64 { return -1 / (1 + math.Exp(m)) },
		erm.SmoothHinge: func(m float64) float64 { return max(-1, min(0, m-1)) },
		erm.Squared:     func(m float64) float64 { return m - 1 },
	}
	for seed := range 24 {
		rng, loss := testkit.Rand(seed), erm.Loss(seed%3)
		x, y := testkit.Dense(rng, 40, 5+seed*3, 0.4), make([]float64, 40)
		x.Scale([]float64{1, 8}[seed/12], x)
		for i := range y {
			y[i] = float64(i%2*2 - 1)
		}
		data := dataset(t, x, y)
		model := fit(t, data, erm.Options{Loss: loss, Side: erm.Side(1 + seed%2), Sampling: erm.Sampling(seed / 6 % 2)})
		prediction, err := model.Predict(t.Context(), data)
		require.NoError(t, err)
		features, weights := model.Weights()
		for f, j := range features {
			gradient := weights[f] / 40
			for i, z := range prediction.Scores {
				gradient += slopes[loss](y[i]*z) * y[i] * x.At(i, int(j-1)) / 40
			}
			require.InDelta(t, 0, gradient, 1e-4, "seed %d", seed)
		}
	}
}

func TestNewtonsMethodFinishesOnBadlyScaledData(t *testing.T) {
	for seed := range 12 {
		rng, features := testkit.Rand(seed), []int{8, 900}[seed%2]
		x, y := testkit.Dense(rng, 60, features, 0.3), make([]float64, 60)
		x.Apply(func(_, j int, v float64) float64 { return (v + 1) * math.Pow(10, float64(j%3)) }, x)
		for i := range y {
			y[i] = float64(i%2*2 - 1)
		}
		data, options := dataset(t, x, y), erm.Options{Loss: erm.Loss(seed % 3), Settings: solve.Settings{Tolerance: 1e-8, MaxIterations: 300}}
		finished, err := erm.Fit(t.Context(), data, options)
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, finished.Summary().Status, "seed %d", seed)
		require.Contains(t, finished.Summary().Solver, "+newton")

		options.Side = finished.Side()
		alone, err := erm.Fit(t.Context(), data, options)
		require.NoError(t, err)
		require.NotContains(t, alone.Summary().Solver, "newton", "a named side is never handed over")
		require.LessOrEqual(t, alone.Summary().Bound, finished.Summary().Objective)
		require.LessOrEqual(t, finished.Summary().Bound, alone.Summary().Objective)
	}
}

func TestTheFaceOffByHand(t *testing.T) {
	// The columns have 2·(1 + 9) and 1·4, and the rows 2·(1 + 4) and 1·9.
	costs, err := erm.FaceOff(t.Context(), dataset(t, mat.NewDense(2, 2, []float64{1, 2, 3, 0}), nil), erm.Options{})
	require.NoError(t, err)
	require.Equal(t, erm.Costs{CPrimal: 24, CDual: 19, TPrimal: 3 + 24./4, TDual: 3 + 19./4, Side: erm.Dual}, costs)
}

func TestAnEarlyStopHasATrueGap(t *testing.T) {
	rng := testkit.Rand(2)
	data := dataset(t, testkit.Dense(rng, 50, 20, 1), testkit.Normals(rng, 50))
	optimum := fit(t, data, erm.Options{Loss: erm.Squared}).Summary().Objective
	model, err := erm.Fit(t.Context(), data, erm.Options{Loss: erm.Squared, Side: erm.Dual, Settings: solve.Settings{MaxIterations: 2}})
	require.NoError(t, err)
	require.Equal(t, lp.Limit, model.Summary().Status)
	require.Less(t, model.Summary().Bound, optimum)
	require.Greater(t, model.Summary().Objective, optimum)

	_, err = erm.Fit(t.Context(), data, erm.Options{})
	require.ErrorContains(t, err, "50 classes")
}

func TestVersion1StillOpensWhole(t *testing.T) {
	text, err := os.ReadFile("testdata/mail.v1.json")
	require.NoError(t, err)
	model, err := erm.Load("testdata/mail.v1.json")
	require.NoError(t, err)
	var again strings.Builder
	require.NoError(t, model.Write(&again))
	require.JSONEq(t, string(text), again.String())
	prediction, err := model.Predict(t.Context(), dataset(t, mat.NewDense(2, 2, []float64{3, 0, 0, 3}), nil))
	require.NoError(t, err)
	require.Equal(t, []string{"spam", "ham"}, prediction.Labels)
	require.Greater(t, prediction.Probabilities[0], 0.5)
}

func FuzzRead(f *testing.F) {
	text, err := os.ReadFile("testdata/mail.v1.json")
	require.NoError(f, err)
	f.Add(text)
	data := dataset(f, mat.NewDense(1, 2, []float64{1, 2}), nil)
	f.Fuzz(func(t *testing.T, text []byte) {
		if model, err := erm.Read(bytes.NewReader(text)); err == nil {
			if prediction, err := model.Predict(t.Context(), data); err == nil {
				require.Len(t, prediction.Scores, 1)
			}
		}
	})
}

func ExampleFit() {
	data, err := datasets.New(mat.NewDense(2, 1, []float64{1, 2}), []float64{2, 4})
	if err != nil {
		log.Fatal(err)
	}
	model, err := erm.Fit(context.Background(), data, erm.Options{Loss: erm.Squared, Lambda: 2.5, Settings: solve.Settings{Tolerance: 1e-10}})
	if err != nil {
		log.Fatal(err)
	}
	_, weights := model.Weights()
	fmt.Printf("%v: %.3f\n", model.Summary().Status, weights)
	// Output: optimal: [1.000]
}
