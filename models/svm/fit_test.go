package svm_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/svm"
	"github.com/sparselp/sparselp/solve"
)

// digitsOptimum is HiGHS's, at λ = 1.
const digitsOptimum = 211.9073962

func parse(t *testing.T, text string) *datasets.Dataset {
	t.Helper()
	data, err := datasets.Read(t.Context(), strings.NewReader(strings.ReplaceAll(text, " / ", "\n")), "text", datasets.Options{Labels: datasets.MaybeLabelled})
	require.NoError(t, err)
	return data
}

func load(t *testing.T, source string) *datasets.Dataset {
	t.Helper()
	data, err := datasets.Load(t.Context(), source, datasets.Options{})
	require.NoError(t, err)
	return data
}

// fit requires a proved optimum, at 1e-6 unless the options say otherwise, whose objective is that of the model.
func fit(t *testing.T, data *datasets.Dataset, options svm.Options) *svm.Model {
	t.Helper()
	if options.Settings.Tolerance == 0 {
		options.Settings.Tolerance = 1e-6
	}
	model, err := svm.Fit(t.Context(), data, options)
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, model.Summary().Status, "%+v", model.Summary())
	require.LessOrEqual(t, model.Summary().Gap, options.Settings.Tolerance)
	if !options.Balanced && options.ClassWeights == nil && options.Scale == svm.ScaleNone {
		require.InEpsilon(t, objective(t, model, data, options.SampleWeights), model.Summary().Objective, 1e-7)
	}
	return model
}

// objective evaluates the formula from the model's public face.
func objective(t *testing.T, model *svm.Model, data *datasets.Dataset, weights []float64) float64 {
	t.Helper()
	total := 0.0
	for _, f := range model.Features() {
		for _, w := range f.Weights {
			total += model.Lambda() * math.Abs(w)
		}
	}
	prediction, err := model.Predict(t.Context(), data)
	require.NoError(t, err)
	for i, scores := range prediction.Scores {
		if len(scores) == 1 {
			scores = []float64{0, scores[0]}
		}
		own, loss := slices.Index(model.Classes(), strconv.FormatFloat(data.Y[i], 'f', -1, 64)), 0.0
		for m, score := range scores {
			if m != own {
				loss = max(loss, 1+score-scores[own])
			}
		}
		if weights != nil {
			loss *= weights[i]
		}
		total += loss
	}
	return total
}

func saved(t *testing.T, model *svm.Model) string {
	t.Helper()
	var text bytes.Buffer
	require.NoError(t, model.Write(&text))
	return text.String()
}

func TestHandSolvedCases(t *testing.T) {
	model := fit(t, parse(t, "1 1:1 / -1 1:-1"), svm.Options{})
	require.InDelta(t, 1, model.Summary().Objective, 1e-6)
	require.InDelta(t, 1, model.Features()[0].Weights[0], 1e-6)

	model = fit(t, parse(t, "1 1:1 / -1 1:-1"), svm.Options{Lambda: 4})
	require.InDelta(t, 2, model.Summary().Objective, 0)
	require.Zero(t, model.NonZeros())

	model = fit(t, parse(t, "-1 1:100 / 1 1:102"), svm.Options{Lambda: 0.1, Intercept: true})
	require.InDelta(t, 0.1, model.Summary().Objective, 1e-7)
	require.InDelta(t, 1, model.Features()[0].Weights[0], 1e-6)
	require.InDelta(t, -101, model.Intercepts()[0], 1e-4)

	require.InDelta(t, 3, fit(t, parse(t, "1 / 1 / 2"), svm.Options{}).Summary().Objective, 0)
	require.InDelta(t, 2, fit(t, parse(t, "1 / 1 / 2"), svm.Options{Intercept: true}).Summary().Objective, 1e-5)
}

func TestReferenceOptima(t *testing.T) {
	for name, c := range testkit.Cases(t, "l1svm") {
		if c.Suite == "large" || testing.Short() && c.Suite != "small" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			data := load(t, c.File)
			exact := fit(t, data, svm.Options{Lambda: c.Lambda})
			require.InEpsilon(t, c.Optimum, exact.Summary().Objective, 1e-6)
			require.LessOrEqual(t, exact.Summary().Bound, c.Optimum*(1+1e-9))

			// The zeros are settled whatever the tolerance, up to a few that are all but tied.
			loose := fit(t, data, svm.Options{Lambda: c.Lambda, Settings: solve.Settings{Tolerance: 1e-4}})
			require.InEpsilon(t, exact.NonZeros(), loose.NonZeros(), 0.02)
		})
	}
}

// randomData has classes that depend on the first features, with ties and empty rows when sparse.
func randomData(t *testing.T, seed, rows, cols, classes int) *datasets.Dataset {
	t.Helper()
	rng := testkit.Rand(seed)
	x := testkit.Dense(rng, rows, cols, []float64{1, 0.3, 0.05}[seed%3])
	y := make([]float64, rows)
	for i := range y {
		y[i] = float64(i % classes)
		if rng.IntN(4) > 0 {
			x.Set(i, i%classes%cols, 1+rng.Float64())
		}
	}
	for j := range cols {
		scale := []float64{1e6, 1, 1e-3}[j%3]
		for i := range rows {
			switch seed % 5 {
			case 0:
				x.Set(i, j, math.Round(x.At(i, j)))
			case 1:
				x.Set(i, j, scale*x.At(i, j))
			}
		}
	}
	data, err := datasets.New(x, y)
	require.NoError(t, err)
	return data
}

func TestRandomProblemsOfEveryShapeAreProved(t *testing.T) {
	seeds := 420
	if testing.Short() {
		seeds = 42
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			shape := [][2]int{{6, 2}, {40, 8}, {600, 12}, {20, 300}, {60, 60}, {250, 900}, {8, 40}}[seed%7]
			rng := testkit.Rand(-seed)
			data := randomData(t, seed, shape[0], shape[1], 2+rng.IntN(3)*rng.IntN(3))
			fit(t, data, svm.Options{Lambda: math.Pow(10, 3*rng.Float64()-2), Intercept: rng.IntN(2) == 0})
		})
	}
}

func TestAWeightOfThreeIsTheRowThreeTimes(t *testing.T) {
	rows := []string{"1 1:1 2:0.5", "2 1:0.8 2:1", "3 1:-1", "1 2:-2", "2 1:1.5 2:0.4"}
	weighted := fit(t, parse(t, strings.Join(rows, " / ")), svm.Options{SampleWeights: []float64{3, 1, 1, 1, 0}})
	repeated := fit(t, parse(t, strings.Join(append(rows[:4], rows[0], rows[0]), " / ")), svm.Options{})
	require.InEpsilon(t, repeated.Summary().Objective, weighted.Summary().Objective, 2e-6)
}

func TestClassWeightsAreSampleWeights(t *testing.T) {
	data := parse(t, "1 1:1 / 1 1:2 / 1 1:-1 / 2 1:0.5")
	want := fit(t, data, svm.Options{SampleWeights: []float64{2. / 3, 2. / 3, 2. / 3, 2}}).Summary().Objective
	require.InEpsilon(t, want, fit(t, data, svm.Options{Balanced: true}).Summary().Objective, 2e-6)
	require.InEpsilon(t, want, fit(t, data, svm.Options{ClassWeights: map[string]float64{"+1.0": 2. / 3, "2": 2}}).Summary().Objective, 2e-6)

	_, err := svm.Fit(t.Context(), data, svm.Options{ClassWeights: map[string]float64{"3": 1}})
	require.ErrorContains(t, err, "the labels are 1, 2")
}

func TestMaxAbsScalingIsTrainingOnScaledData(t *testing.T) {
	scaled := fit(t, parse(t, "1 1:1 2:0.5 / 2 1:-0.5 2:1 / 2 2:0.25"), svm.Options{Lambda: 0.2})
	raw := fit(t, parse(t, "1 1:100 2:2 / 2 1:-50 2:4 / 2 2:1"), svm.Options{Lambda: 0.2, Scale: svm.ScaleMaxAbs})
	require.InEpsilon(t, scaled.Summary().Objective, raw.Summary().Objective, 2e-6)
	require.InEpsilon(t, scaled.Features()[0].Weights[0]/100, raw.Features()[0].Weights[0], 1e-4)
}

func TestRowOrderChangesNeitherClassesNorSigns(t *testing.T) {
	for _, text := range []string{"10 1:1 / 9 1:-1", "9 1:-1 / 10 1:1"} {
		model := fit(t, parse(t, text), svm.Options{})
		require.Equal(t, []string{"9", "10"}, model.Classes())
		require.Positive(t, model.Features()[0].Weights[0])
	}
}

func TestTheSameThreadsGiveTheSameBytes(t *testing.T) {
	testkit.SkipSlow(t)
	data := load(t, "example:digits")
	for _, threads := range []int{1, 3} {
		quiet := svm.Options{Settings: solve.Settings{Threads: threads}}
		watched := svm.Options{Settings: solve.Settings{Threads: threads, Verbose: true, Progress: func(lp.Summary) {}}}
		model := fit(t, data, quiet)
		require.InEpsilon(t, digitsOptimum, model.Summary().Objective, 1e-6)
		require.Equal(t, saved(t, model), saved(t, fit(t, data, watched)))
	}
}

func TestAnEarlyStopKeepsATrueBound(t *testing.T) {
	data := load(t, "example:wine")
	optimum := fit(t, data, svm.Options{Intercept: true}).Summary()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupt := func(s lp.Summary) {
		if s.Iterations == 8 {
			cancel()
		}
	}
	for _, c := range []struct {
		settings solve.Settings
		want     lp.Status
	}{
		{solve.Settings{TimeLimit: time.Nanosecond}, lp.Limit},
		{solve.Settings{MaxIterations: 5}, lp.Limit},
		{solve.Settings{Verbose: true, Progress: interrupt}, lp.Interrupted},
	} {
		model, err := svm.Fit(ctx, data, svm.Options{Intercept: true, Settings: c.settings})
		require.NoError(t, err)
		got := model.Summary()
		require.Equal(t, c.want, got.Status)
		require.InEpsilon(t, objective(t, model, data, nil), got.Objective, 1e-9)
		require.LessOrEqual(t, got.Bound, optimum.Objective)
		require.InDelta(t, (got.Objective-got.Bound)/got.Objective, got.Gap, 1e-12)
	}
}

func TestUnusableDataIsAnError(t *testing.T) {
	unlabelled, err := datasets.New(mat.NewDense(1, 1, nil), nil)
	require.NoError(t, err)
	for want, data := range map[string]*datasets.Dataset{
		"only one class (7)": parse(t, "7 1:1 / 7.0 1:2"),
		"has no labels":      unlabelled,
		"has no matrix":      {},
		"2 labels":           {X: unlabelled.X, Features: unlabelled.Features, Y: []float64{1, 2}},
	} {
		_, err := svm.Fit(t.Context(), data, svm.Options{})
		require.ErrorContains(t, err, want)
	}
}
