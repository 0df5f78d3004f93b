package quantile_test

import (
	"bytes"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/quantile"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/solve"
)

func table(t *testing.T, text string) *datasets.Dataset {
	t.Helper()
	data, err := datasets.Read(t.Context(), strings.NewReader(text), "test", datasets.Options{})
	require.NoError(t, err)
	return data
}

// planted has three features that count, of very different sizes, and noise that grows with the first.
func planted(t *testing.T, seed, n, d int) *datasets.Dataset {
	t.Helper()
	rng := testkit.Rand(seed)
	x, y := testkit.Dense(rng, n, d, 1), testkit.Normals(rng, n)
	for i := range y {
		y[i] = 5 + 3*x.At(i, 0) - 2*x.At(i, 1) + x.At(i, 2) + y[i]*math.Exp(x.At(i, 0)/3)
		x.Set(i, 0, 1e4*x.At(i, 0))
	}
	data, err := datasets.New(x, y)
	require.NoError(t, err)
	return data
}

func TestEachCategoryGetsItsOwnQuantile(t *testing.T) {
	data := table(t, "size,price\nsmall,1\nsmall,2\nsmall,9\nsmall,3\nsmall,4\nlarge,10\nlarge,30\nlarge,20\n")
	model, err := quantile.Fit(t.Context(), data, quantile.Options{Quantiles: []float64{0.9, 0.5}, Settings: solve.Settings{Tolerance: 1e-9}})
	require.NoError(t, err)
	require.Equal(t, []float64{0.5, 0.9}, model.Quantiles())
	require.InDeltaSlice(t, []float64{3, 9}, model.Intercepts(), 1e-6)
	require.Len(t, model.Features(), 1)
	require.Equal(t, "size=large", model.Features()[0].Name)
	require.InDeltaSlice(t, []float64{17, 21}, model.Features()[0].Weights, 1e-6)
	require.InDelta(t, (10+20)/2.0+(26+30)/10.0, model.Summary().Objective, 1e-6)
}

func TestDiamondsReachTheirOptima(t *testing.T) {
	testkit.SkipSlow(t)
	for _, c := range testkit.Cases(t, "quantile") {
		data, err := datasets.Load(t.Context(), c.File, datasets.Options{})
		require.NoError(t, err)
		model, err := quantile.Fit(t.Context(), data, quantile.Options{Quantiles: []float64{c.Quantile}, Settings: solve.Settings{Tolerance: 1e-6}})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, model.Summary().Status)
		require.LessOrEqual(t, model.Summary().Bound, c.Optimum+0.01)
		prediction, err := model.Predict(t.Context(), data)
		require.NoError(t, err)
		require.InEpsilon(t, c.Optimum, prediction.Losses[0]*float64(len(data.Y)), 1e-6)
	}
}

func TestPredictionsNeverCrossAndCoverTheirShare(t *testing.T) {
	model, err := quantile.Fit(t.Context(), planted(t, 1, 2000, 3), quantile.Options{Quantiles: []float64{0.1, 0.5, 0.51, 0.9}})
	require.NoError(t, err)
	prediction, err := model.Predict(t.Context(), planted(t, 2, 5000, 3))
	require.NoError(t, err)
	require.InDeltaSlice(t, model.Quantiles(), prediction.Coverages, 0.03)
	for _, values := range prediction.Values {
		require.True(t, slices.IsSorted(values))
	}
}

func TestAPathStartsWhereTheFirstWeightIsAboutToEnter(t *testing.T) {
	data := planted(t, 1, 101, 8)
	models, err := quantile.Path(t.Context(), data, quantile.Options{Quantiles: []float64{0.3}}, nil)
	require.NoError(t, err)
	require.Zero(t, models[0].NonZeros())
	require.GreaterOrEqual(t, models[len(models)-1].NonZeros(), 3)
	below, err := quantile.Fit(t.Context(), data, quantile.Options{Quantiles: []float64{0.3}, Lambda: 0.99 * models[0].Lambda()})
	require.NoError(t, err)
	require.Positive(t, below.NonZeros())
}

func TestTheSearchCrossesThePlateauOfOneHugeFeature(t *testing.T) {
	data, test := planted(t, 1, 150, 300), planted(t, 2, 2000, 300)
	model, result, err := quantile.Select(t.Context(), data, quantile.Options{}, selection.Options{Folds: 5})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, model.Summary().Status)
	prediction, err := model.Predict(t.Context(), test)
	require.NoError(t, err)
	// The noise alone costs 0.42, and the first feature alone leaves 1.
	require.Less(t, prediction.Losses[0], 0.6, "%+v", result)

	sparser, _, err := quantile.Select(t.Context(), data, quantile.Options{}, selection.Options{Folds: 5, OneStandardError: true})
	require.NoError(t, err)
	require.GreaterOrEqual(t, sparser.Lambda(), model.Lambda())
	three, _, err := quantile.Select(t.Context(), data, quantile.Options{}, selection.Options{MaxFeatures: 3})
	require.NoError(t, err)
	require.Len(t, three.Features(), 3)
	require.Equal(t, int64(3), three.Features()[2].Index)
}

func TestVersionOneOpensWhole(t *testing.T) {
	model, err := quantile.Load("testdata/version1.json")
	require.NoError(t, err)
	var saved bytes.Buffer
	require.NoError(t, model.Write(&saved))
	want, err := os.ReadFile("testdata/version1.json")
	require.NoError(t, err)
	require.Equal(t, string(want), saved.String())
	_, err = quantile.Read(strings.NewReader(strings.Replace(string(want), "0.9", "1.9", 1)))
	require.ErrorContains(t, err, "damaged")
}
