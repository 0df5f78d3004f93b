package golearn_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sjwhitworth/golearn/base"
	"github.com/sjwhitworth/golearn/evaluation"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/adapters/golearn"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/svm"
)

// clouds has three classes that lie far apart, so any mistake comes from rows that were mixed up.
func clouds(t *testing.T) *base.DenseInstances {
	t.Helper()
	rng := testkit.Rand(1)
	var text strings.Builder
	text.WriteString("x,y,noise,class\n")
	for range 300 {
		class := rng.IntN(3)
		fmt.Fprintf(&text, "%.3f,%.3f,%.3f,%c\n", float64(20*(class%2))+rng.Float64(), float64(20*(class/2))+rng.Float64(), rng.Float64(), 'c'-class)
	}
	grid, err := base.ParseCSVToInstancesFromReader(strings.NewReader(text.String()), true)
	require.NoError(t, err)
	return grid
}

func TestCrossValidation(t *testing.T) {
	folds, err := evaluation.GenerateCrossFoldValidationConfusionMatrices(clouds(t), &golearn.SVM{Options: svm.Options{Intercept: true}}, 5)
	require.NoError(t, err)
	mean, _ := evaluation.GetCrossValidatedMetric(folds, evaluation.GetAccuracy)
	require.InDelta(t, 1, mean, 1e-12)
}

func TestSavedModelsComeBack(t *testing.T) {
	grid, trained := clouds(t), &golearn.SVM{}
	_, err := trained.Predict(grid)
	require.ErrorContains(t, err, "Fit")
	require.NoError(t, trained.Fit(grid))

	path, alone, archived := filepath.Join(t.TempDir(), "model"), &golearn.SVM{}, &golearn.SVM{}
	require.NoError(t, trained.Save(path))
	require.NoError(t, alone.Load(path))
	require.Equal(t, trained.Model.Features(), alone.Model.Features())

	require.NoError(t, os.Remove(path))
	writer, err := base.CreateSerializedClassifierStub(path, trained.GetMetadata())
	require.NoError(t, err)
	require.NoError(t, trained.SaveWithPrefix(writer, "first"))
	require.NoError(t, writer.Close())
	reader, err := base.ReadSerializedClassifierStub(path)
	require.NoError(t, err)
	defer reader.Close()
	require.NoError(t, archived.LoadWithPrefix(reader, "first"))
	require.Equal(t, trained.Model.Features(), archived.Model.Features())
}

func TestNumericClassesAreSavedAsTheCommandReadsThem(t *testing.T) {
	for _, classes := range [][]string{{"1", "2"}, {"9", "10"}, {"-1", "0.25"}} {
		text := fmt.Sprintf("a,b,y\n2.5,0.5,%[1]s\n3.5,0.1,%[1]s\n0.5,2.5,%[2]s\n0.1,3.5,%[2]s\n", classes[0], classes[1])
		grid, err := base.ParseCSVToInstancesFromReader(strings.NewReader(text), true)
		require.NoError(t, err)
		trained, path := &golearn.SVM{Options: svm.Options{Lambda: 0.1}}, filepath.Join(t.TempDir(), "model")
		require.NoError(t, trained.Fit(grid))
		predicted, err := trained.Predict(grid)
		require.NoError(t, err)
		for row := range 4 {
			require.Equal(t, base.GetClass(grid, row), base.GetClass(predicted, row))
		}

		require.NoError(t, trained.Save(path))
		model, err := svm.Load(path)
		require.NoError(t, err)
		data, err := datasets.Load(t.Context(), "-", datasets.Options{Stdin: strings.NewReader(text), Labels: datasets.Labelled})
		require.NoError(t, err)
		prediction, err := model.Predict(t.Context(), data)
		require.NoError(t, err)
		require.Equal(t, []string{classes[0], classes[0], classes[1], classes[1]}, prediction.Labels)
	}
}

func TestTextClassesDoNotFitANumericAttribute(t *testing.T) {
	trained := &golearn.SVM{}
	require.NoError(t, trained.Fit(clouds(t)))
	grid, err := base.ParseCSVToInstancesFromReader(strings.NewReader("x,y,noise,class\n0.5,0.5,0.5,1\n"), true)
	require.NoError(t, err)
	_, err = trained.Predict(grid)
	require.ErrorContains(t, err, "CategoricalAttribute")
}
