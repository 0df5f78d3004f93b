package nmf_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/nmf"
)

func table(t *testing.T, x mat.Matrix) *datasets.Dataset {
	t.Helper()
	data, err := datasets.New(x, nil)
	require.NoError(t, err)
	return data
}

// plantScene mixes three spectra. Every other pixel is pure, band 0 is dead, and band 1 is noise around zero.
func plantScene(seed int) (pixels, spectra, abundances *mat.Dense) {
	const n, r, bands = 90, 3, 20
	rng := testkit.Rand(seed)
	pixels, spectra, abundances = &mat.Dense{}, mat.NewDense(r, bands, nil), mat.NewDense(n, r, nil)
	spectra.Apply(func(_, j int, _ float64) float64 { return float64(min(1, j/2)) * rng.Float64() }, spectra)
	for i := range n {
		row := abundances.RawRowView(i)
		for a := range r * (i % 2) {
			row[a] = 0.3 + rng.Float64()
		}
		row[i%r]++
		floats.Scale(1/floats.Sum(row), row)
	}
	pixels.Mul(abundances, spectra)
	pixels.Apply(func(_, j int, v float64) float64 { return v + float64(min(1, j))*0.003*rng.NormFloat64() }, pixels)
	return pixels, spectra, abundances
}

func unmixed(t *testing.T, pixels mat.Matrix) *nmf.Scene {
	t.Helper()
	scene, err := nmf.Unmix(t.Context(), table(t, pixels), nmf.Options{Rank: 3})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, scene.Status)
	for i := range scene.Abundances.RawMatrix().Rows {
		if slices.Max(mat.Row(nil, i, pixels)) <= 0 {
			require.True(t, math.IsNaN(scene.Abundances.At(i, 0)))
			continue
		}
		require.InDelta(t, 1, floats.Sum(scene.Abundances.RawRowView(i)), 1e-12)
		require.GreaterOrEqual(t, slices.Min(scene.Abundances.RawRowView(i)), 0.0)
	}
	return scene
}

func TestAPlantedSceneIsUnmixedInAnyUnitAndBesideVoidPixels(t *testing.T) {
	const void = 10
	for seed, unit := range []float64{1, 1e-9, 1e4} {
		pixels, spectra, abundances := plantScene(seed)
		pixels.Scale(unit, pixels)
		for i := range void {
			pixels.SetRow(i, slices.Repeat([]float64{-9999 * float64(i%2)}, pixels.RawMatrix().Cols))
		}
		scene := unmixed(t, pixels)
		rows, degrees, err := scene.Match(spectra)
		require.NoError(t, err)
		require.Less(t, slices.Max(degrees), 0.5)
		require.Less(t, scene.RelativeError, 0.01)
		require.Len(t, scene.Warnings, 1)
		for a, row := range rows {
			want := mat.Col(nil, row, abundances)
			require.InDeltaSlice(t, want[void:], mat.Col(nil, a, scene.Abundances)[void:], 0.02)
			require.InDelta(t, floats.Sum(want[void:])/float64(len(want)-void), scene.Shares[a], 0.005)
			require.InDelta(t, 1, want[scene.Anchors[a]], 0)
			require.InEpsilon(t, unit*mat.Sum(spectra.RowView(row)), mat.Sum(scene.Spectra.RowView(a)), 0.01)
		}
	}
}

func TestAPixelFarOutsideStillHasAbundances(t *testing.T) {
	pixels, _, _ := plantScene(1)
	pixels.Set(1, 5, -1e9)
	require.False(t, math.IsNaN(unmixed(t, pixels).RelativeError))
}

func TestThePathFlattensAtThePlantedRank(t *testing.T) {
	pixels, _, _ := plantScene(2)
	data, _, err := nmf.Clip(table(t, pixels))
	require.NoError(t, err)
	path, err := nmf.Path(t.Context(), data, nmf.Options{Rank: 4})
	require.NoError(t, err)
	require.Len(t, path, 4)
	require.Greater(t, path[1].Mixture.RelativeError, 0.1)
	require.Less(t, path[2].Mixture.RelativeError, 0.01)
	require.Greater(t, path[3].Mixture.RelativeError, path[2].Mixture.RelativeError/2)
}

func TestAFillValueInADeadBandChangesNothing(t *testing.T) {
	pixels, _, _ := plantScene(1)
	want := unmixed(t, pixels)
	pixels.SetCol(0, slices.Repeat([]float64{-9999}, pixels.RawMatrix().Rows))
	got := unmixed(t, pixels)
	require.InEpsilon(t, want.RelativeError, got.RelativeError, 1e-6)
	require.True(t, mat.EqualApprox(want.Abundances, got.Abundances, 1e-9))
}

func TestEmptyFeaturesLeaveTheReducedProgramAsItIs(t *testing.T) {
	pixels, _, _ := plantScene(2)
	pixels.Apply(func(_, _ int, v float64) float64 { return max(0, v) }, pixels)
	n, bands := pixels.Dims()
	var objectives []float64
	for _, x := range []mat.Matrix{pixels.Slice(0, n, 1, bands), pixels.Grow(0, 500)} {
		result, err := nmf.Fit(t.Context(), table(t, x), nmf.Options{Rank: 3})
		require.NoError(t, err)
		objectives = append(objectives, result.Objective)
	}
	require.InEpsilon(t, objectives[0], objectives[1], 2e-4)
}
