package quantile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/quantile"
)

func TestVersion2StillOpensWhole(t *testing.T) {
	const path = "testdata/dated.v2.json"
	model := testkit.OpenWhole(t, path, quantile.Load)

	// Only the model knows that this is the first of February.
	data, err := datasets.Read(t.Context(), strings.NewReader("day\n01/02/2021\n"), "text", model.ReadOptions())
	require.NoError(t, err)
	got, err := model.Predict(t.Context(), data)
	require.NoError(t, err)
	require.InDelta(t, 32, got.Values[0][0], 1e-3)
}
