package svm_test

import (
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/svm"
)

func predict(t *testing.T, model *svm.Model, text string) *svm.Prediction {
	t.Helper()
	data, err := datasets.Read(t.Context(), strings.NewReader(strings.ReplaceAll(text, " / ", "\n")), "text", model.ReadOptions())
	require.NoError(t, err)
	prediction, err := model.Predict(t.Context(), data)
	require.NoError(t, err)
	return prediction
}

func TestVersion1StillOpensWhole(t *testing.T) {
	text, err := os.ReadFile("testdata/wine.v1.json")
	require.NoError(t, err)
	model, err := svm.Read(bytes.NewReader(text))
	require.NoError(t, err)
	require.JSONEq(t, string(text), saved(t, model))
	prediction, err := model.Predict(t.Context(), load(t, "example:wine"))
	require.NoError(t, err)
	require.InDelta(t, 1, prediction.Accuracy, 0.01)
}

func TestVersion2StillOpensWhole(t *testing.T) {
	text, err := os.ReadFile("testdata/fruit.v2.json")
	require.NoError(t, err)
	model, err := svm.Read(bytes.NewReader(text))
	require.NoError(t, err)
	require.JSONEq(t, string(text), saved(t, model))

	got := predict(t, model, "ripe,size,colour,kind / True,,red, / False,8,yellow,apple")
	require.InDelta(t, 7.174157+2*0.291081-6*1.126053, got.Scores[0][0], 1e-5)
	require.InDelta(t, 7.174157-8*1.126053, got.Scores[1][0], 1e-5)
	require.Equal(t, []string{"", "apple"}, got.Truth)
	require.InDelta(t, 1, got.Accuracy, 0)

	_, err = svm.Read(strings.NewReader(strings.Replace(string(text), `"column":2`, `"column":9`, 1)))
	require.ErrorContains(t, err, "damaged")
}

func TestTheIndexBaseIsKept(t *testing.T) {
	model, err := svm.Read(strings.NewReader(saved(t, fit(t, parse(t, "1 0:1 / 2 1:1"), svm.Options{Lambda: 0.1}))))
	require.NoError(t, err)
	require.Equal(t, []string{"2"}, predict(t, model, "2 1:1").Labels)
	require.Equal(t, []string{"1", "2"}, predict(t, model, "1,0 / 0,1").Labels)
	require.ErrorContains(t, model.WriteLIBLINEAR(io.Discard), "indices from 1")
}

func TestAbsentAndUnseenFeaturesCountAsZero(t *testing.T) {
	model := fit(t, parse(t, "1 5000000000:1 / 2 3:1"), svm.Options{Lambda: 0.1})
	require.Equal(t, int64(5000000000), model.Features()[1].Index)
	got := predict(t, model, "2 3:1 6000000000:9 / 2 / 1 5000000000:1")
	require.Equal(t, []string{"2", "1", "1"}, got.Labels)
	require.Equal(t, 1, got.UnseenFeatures)
	require.InDelta(t, 2./3, got.Accuracy, 1e-15)
	require.False(t, predict(t, model, "3:1").Labelled)
	require.ErrorContains(t, model.WriteLIBLINEAR(io.Discard), "renumber the features")
}

func TestNamedColumnsAreMatchedByName(t *testing.T) {
	data, err := datasets.Read(t.Context(), strings.NewReader("kind,a,b\ncat,1,0\ndog,0,1\n"), "text", datasets.Options{LabelColumn: "kind"})
	require.NoError(t, err)
	model, err := svm.Fit(t.Context(), data, svm.Options{Lambda: 0.1})
	require.NoError(t, err)
	require.Equal(t, []string{"dog", "cat"}, predict(t, model, "b,a / 1,0 / 0,1").Labels)
	require.ErrorContains(t, model.WriteLIBLINEAR(io.Discard), "integer labels")

	data.FeatureNames[0] = "other"
	_, err = model.Predict(t.Context(), data)
	require.ErrorContains(t, err, `no column named "a"`)
}

func TestDamagedFilesAreErrors(t *testing.T) {
	good := saved(t, fit(t, parse(t, "1 1:1 / 2 2:1"), svm.Options{Lambda: 0.1}))
	for want, text := range map[string]string{
		"cut short":        good[:len(good)/2],
		"upgrade sparselp": strings.Replace(good, `"version":1`, `"version":4`, 1),
		"format is":        `{"format": "other"}`,
		"1 weights":        strings.Replace(good, `"weights":[`, `"weights":[1,`, 1),
		"no classes":       `{"format": "sparselp-l1svm", "version": 1}`,
	} {
		_, err := svm.Read(strings.NewReader(text))
		require.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	text, err := os.ReadFile("testdata/wine.v1.json")
	require.NoError(f, err)
	f.Add(text)
	text, err = os.ReadFile("testdata/fruit.v2.json")
	require.NoError(f, err)
	f.Add(text)
	f.Add([]byte(`{"format":"sparselp-l1svm","version":1,"classes":["1","2"],"last_index":2,"intercepts":[0],"features":[{"index":1,"weights":[1]}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		model, err := svm.Read(bytes.NewReader(text))
		if err != nil {
			return
		}
		require.Len(t, predict(t, model, "1 1:1 2:3").Labels, 1)
		again, err := svm.Read(strings.NewReader(saved(t, model)))
		require.NoError(t, err)
		require.Equal(t, model.Features(), again.Features())
	})
}
