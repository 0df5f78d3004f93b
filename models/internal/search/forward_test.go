package search

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/models/selection"
)

func TestFoldsInTimeTrainOnlyOnThePast(t *testing.T) {
	times := []float64{3, 1, 2, 2, 2, 4, 1, 3, 9}
	weights := []float64{1, 1, 1, 1, 1, 1, 1, 1, 0}
	folds, err := Split(&selection.Options{Folds: 2, Times: times}, make([]int, 9), weights, 1)
	require.NoError(t, err)
	require.Equal(t, [][]int32{{0, 5, 7}, {2, 3, 4}}, folds.Held)
	require.Equal(t, []float64{0, 1.6, 1.6, 1.6, 1.6, 0, 1.6, 0, 0}, folds.Training(0))
	require.Equal(t, []float64{0, 4, 0, 0, 0, 0, 4, 0, 0}, folds.Training(1))

	_, err = Split(&selection.Options{Folds: 4, Times: times}, make([]int, 9), weights, 1)
	require.ErrorContains(t, err, "4 folds for 4 distinct times")
}

func TestACrowdedTimeLeavesNoFoldEmpty(t *testing.T) {
	folds, err := forward([]float64{1, 1, 1, 1, 1, 1, 2, 3, 4}, nil, 3)
	require.NoError(t, err)
	require.Equal(t, [][]int32{{8}, {7}, {6}}, folds.Held)
}
