package nmf_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/nmf"
	"github.com/sparselp/sparselp/solve"
)

func Example() {
	data, err := datasets.New(mat.NewDense(3, 2, []float64{2, 0, 1, 1, 0, 4}), nil)
	if err != nil {
		panic(err)
	}
	result, err := nmf.Fit(context.Background(), data, nmf.Options{Rank: 2})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v %v %.2f\n", result.Status, result.Anchors(), result.Mixture.Weights.RawRowView(1))
	// Output: optimal [0 2] [0.50 0.25]
}

func generate(t *testing.T, s datasets.Separable, seed int) (*datasets.Dataset, [][]int) {
	t.Helper()
	data, anchors, err := s.Generate(uint64(seed))
	require.NoError(t, err)
	return data, anchors
}

func TestReferences(t *testing.T) {
	testkit.SkipSlow(t)
	for name, c := range testkit.Cases(t, "nmf") {
		t.Run(name, func(t *testing.T) {
			data, err := datasets.Load(t.Context(), c.File, datasets.Options{Labels: datasets.Unlabelled})
			require.NoError(t, err)
			result, err := nmf.Fit(t.Context(), data, nmf.Options{Noise: c.Noise, Rank: c.Rank, Settings: solve.Settings{Tolerance: 1e-6}})
			require.NoError(t, err)
			require.Equal(t, lp.Optimal, result.Status)
			if c.Optimum > 0 {
				require.InEpsilon(t, c.Optimum, result.Objective, 1e-6)
				require.LessOrEqual(t, result.Bound, c.Optimum*(1+1e-9))
			}
			for a, number := range c.Anchors {
				require.Len(t, result.Anchors(), len(c.Anchors))
				require.Equal(t, number-1, result.Anchors()[a])
			}
		})
	}
}

// The general solver sees the whole program, with none of the working sets or their proof.
func TestWorkingSetsMatchTheWholeProgram(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		x := testkit.Dense(rng, 4+rng.IntN(14), 2+rng.IntN(8), []float64{0.4, 1}[seed%2])
		x.Apply(func(_, _ int, v float64) float64 { return v * v }, x)
		x.SetRow(1, x.RawRowView(seed%3))
		data, err := datasets.New(x, nil)
		require.NoError(t, err)
		options := []nmf.Options{{Noise: 0.02 + 0.5*rng.Float64()}, {Rank: 2}, {Rank: 3, Unreduced: true}, {Noiseless: true}, {}}[seed%5]
		options.Settings.Tolerance = 1e-6
		got, err := nmf.Fit(t.Context(), data, options)
		require.NoError(t, err)
		problem, err := nmf.Formulate(t.Context(), data, options)
		require.NoError(t, err)
		want, err := solve.Solve(t.Context(), problem, solve.Settings{Tolerance: 1e-8})
		require.NoError(t, err)
		if got.Status != lp.Optimal {
			// A relative gap on an objective next to zero can be beyond the arithmetic, and must then be said so.
			require.Equal(t, lp.Stalled, got.Status, seed)
			require.InDelta(t, got.Objective, got.Bound, 1e-9, seed)
		}
		require.InDelta(t, want.Objective, got.Objective, 2e-6*want.Objective+1e-7, seed)
		require.LessOrEqual(t, got.Bound, want.Objective+1e-7*(1+want.Objective), seed)
	}
}

func TestEverySolverAgrees(t *testing.T) {
	testkit.SkipSlow(t)
	data, _ := generate(t, datasets.Separable{Rows: 10, Columns: 5, Anchors: 3, Noise: 0.03}, 1)
	for _, options := range []nmf.Options{{Noise: 0.06}, {Rank: 2, Unreduced: true}} {
		want, err := nmf.Fit(t.Context(), data, options)
		require.NoError(t, err)
		for _, options.Settings.Method = range solve.Methods() {
			got, err := nmf.Fit(t.Context(), data, options)
			require.NoError(t, err, options.Settings.Method)
			require.Equal(t, lp.Optimal, got.Status, "%+v", got.Summary)
			require.InEpsilon(t, want.Objective, got.Objective, 2e-4, options.Settings.Method)
		}
	}
}

func TestOneRowForEachPlantedAnchor(t *testing.T) {
	plain := datasets.Separable{Rows: 150, Columns: 30, Anchors: 5, Noise: 0.02}
	copies, outliers := plain, plain
	copies.Copies, outliers.Outliers = 3, 4
	for place, c := range []struct {
		shape   datasets.Separable
		options nmf.Options
	}{
		{plain, nmf.Options{}}, {plain, nmf.Options{Rank: 5}}, {plain, nmf.Options{Rank: 5, Method: nmf.SPA}}, {plain, nmf.Options{Noise: 0.05, Method: nmf.SPA}},
		{copies, nmf.Options{Noise: 0.04}}, {copies, nmf.Options{Rank: 5}}, {copies, nmf.Options{Noise: 0.02, Rank: 5}},
		{outliers, nmf.Options{Noise: 0.04}}, {outliers, nmf.Options{Noise: 0.04, Rank: 5}},
	} {
		data, planted := generate(t, c.shape, place)
		result, err := nmf.Fit(t.Context(), data, c.options)
		require.NoError(t, err)
		require.Len(t, result.Anchors(), len(planted), "%+v", c)
		require.Len(t, result.Outliers, c.shape.Outliers, "%+v", c)
		for _, rows := range planted {
			require.True(t, slices.ContainsFunc(result.Anchors(), func(i int) bool { return slices.Contains(rows, i) }), "%+v", c)
		}
	}
}

func TestCancelledFitKeepsATrueBound(t *testing.T) {
	data, _ := generate(t, datasets.Separable{Rows: 100, Columns: 20, Anchors: 4, Noise: 0.05}, 1)
	whole, err := nmf.Fit(t.Context(), data, nmf.Options{Noise: 0.05})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	early, err := nmf.Fit(ctx, data, nmf.Options{Noise: 0.05})
	require.NoError(t, err)
	require.Equal(t, lp.Interrupted, early.Status)
	require.LessOrEqual(t, early.Bound, whole.Objective)
	require.GreaterOrEqual(t, early.Objective, whole.Bound)
}

func TestModelOfVersion1Opens(t *testing.T) {
	model, err := nmf.Load("testdata/mixtures.v1.json")
	require.NoError(t, err)
	require.Equal(t, []int{0, 1}, model.Anchors())
	data, err := datasets.New(mat.NewDense(1, 2, []float64{1, 1}), nil)
	require.NoError(t, err)
	mixture, err := model.Transform(t.Context(), data)
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{0.5, 0.25}, mixture.Weights.RawRowView(0), 1e-12)
}

func FuzzRead(f *testing.F) {
	sample, err := os.ReadFile("testdata/mixtures.v1.json")
	require.NoError(f, err)
	f.Add(sample)
	data, err := datasets.New(mat.NewDense(1, 2, []float64{1, 1}), nil)
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, text []byte) {
		if model, err := nmf.Read(bytes.NewReader(text)); err == nil {
			if mixture, err := model.Transform(t.Context(), data); err == nil {
				require.Len(t, mixture.Weights.RawRowView(0), len(model.Names()))
			}
		}
	})
}
