package nmf

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestAssignmentIsTheCheapestOfAll(t *testing.T) {
	for seed := range 100 {
		rng := testkit.Rand(seed)
		rows := 1 + rng.IntN(5)
		cols := rows + rng.IntN(3)
		costs := mat.NewDense(rows, cols, nil)
		costs.Apply(func(int, int, float64) float64 { return float64(rng.IntN(20)) }, costs)
		total := func(columns []int) (sum float64) {
			for row, k := range columns {
				sum += costs.At(row, k)
			}
			return sum
		}
		least := math.Inf(1)
		for _, columns := range combin.Permutations(cols, rows) {
			least = min(least, total(columns))
		}
		columns := assign(costs)
		require.InDelta(t, least, total(columns), 0, "seed %d", seed)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(columns))), rows)
	}
}

func TestMaterialsAreFoundInLibrariesLargeAndSmall(t *testing.T) {
	library := testkit.Dense(testkit.Rand(1), 3000, 12, 1)
	scene := &Scene{Anchors: make([]int, 3), Spectra: mat.NewDense(3, 12, slices.Concat(library.RawRowView(2999), library.RawRowView(0), library.RawRowView(1)))}
	rows, degrees, err := scene.Match(library)
	require.NoError(t, err)
	require.Equal(t, []int{2999, 0, 1}, rows)
	require.Less(t, slices.Max(degrees), 1e-5)

	rows, degrees, err = scene.Match(library.Slice(0, 2, 0, 12))
	require.NoError(t, err)
	require.Equal(t, []int{-1, 0, 1}, rows)
	require.True(t, math.IsNaN(degrees[0]))
}
