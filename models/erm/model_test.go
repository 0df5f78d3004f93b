package erm_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/erm"
)

func TestVersion2StillOpensWhole(t *testing.T) {
	text, err := os.ReadFile("testdata/fruit.v2.json")
	require.NoError(t, err)
	model, err := erm.Read(bytes.NewReader(text))
	require.NoError(t, err)
	var again strings.Builder
	require.NoError(t, model.Write(&again))
	require.JSONEq(t, string(text), again.String())

	data, err := datasets.Read(t.Context(), strings.NewReader("5,green,NA,True\n"), "text", model.ReadOptions())
	require.NoError(t, err)
	got, err := model.Predict(t.Context(), data)
	require.NoError(t, err)
	require.InDelta(t, -0.167670-6*0.203953+0.546128, got.Scores[0], 1e-5)
}
