package datasets_test

import (
	"context"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
)

// vectorFile is the .npy file of the bytes 1, 0 and 3.
const vectorFile = "\x93NUMPY\x01\x00\x38\x00{'descr': '|u1', 'fortran_order': False, 'shape': (3,)}\n\x01\x00\x03"

// lines takes " / " for the end of a line.
func lines(text string) *strings.Reader {
	return strings.NewReader(strings.ReplaceAll(text, " / ", "\n"))
}

func read(t *testing.T, text string, options datasets.Options) (*datasets.Dataset, error) {
	t.Helper()
	return datasets.Read(t.Context(), lines(text), "data", options)
}

func mustRead(t *testing.T, text string, options datasets.Options) *datasets.Dataset {
	t.Helper()
	data, err := read(t, text, options)
	require.NoError(t, err, text)
	return data
}

// values returns X row by row.
func values(data *datasets.Dataset) (all []float64) {
	rows, cols := data.X.Dims()
	for at := range rows * cols {
		all = append(all, data.X.At(at/cols, at%cols))
	}
	return all
}

// samplesOf leaves out how the data was read.
func samplesOf(data *datasets.Dataset) *datasets.Dataset {
	samples := *data
	samples.Input, samples.Encoding = datasets.Input{}, nil
	return &samples
}

func shape(data *datasets.Dataset) [3]int {
	rows, cols := data.X.Dims()
	return [3]int{rows, cols, data.X.NonZeros()}
}

func TestRecognisesFormats(t *testing.T) {
	for want, texts := range map[string][]string{
		"LIBSVM": {
			"1 1:1", "3:1", "1:1 2:1", "1:10 2:30", "1 12:30", "# a,b / 1 / 2 qid:1 1:1", "1 qid:1",
			strings.Repeat("1\n", 50_000) + "1 1:1", strings.Repeat("# note\n", 20_000) + "1 1:1",
		},
		"table":         {"1 / 2", "1 2", "12:30 1 2", "Exported 12:30 / a / 1", "12:30:15;1"},
		"NumPy":         {vectorFile},
		"Matrix Market": {array, "\ufeff\n" + strings.ToUpper(array)},
	} {
		for _, text := range texts {
			assert.Equal(t, want, mustRead(t, text, datasets.Options{Labels: datasets.Unlabelled}).Format.String())
		}
	}
}

func TestFaultyFilesGetTheirOwnFormatsError(t *testing.T) {
	for text, want := range map[string]string{
		"1,3 2:1": "multi-label", "1 2:nan": `"2:nan"`, "1 2:": `"2:"`, "1 2:1,5": "comma", "1 a:1": `"a:1"`, "1 1:1 x": `"x"`,
		"cat 1:1": `the label "cat"`, "1 1:1 / 1 2": `line 2: "2"`, "% note / " + array: "line 1: this is not a whole banner",
	} {
		_, err := read(t, text, datasets.Options{})
		assert.ErrorContains(t, err, want, text)
	}
}

func TestExamples(t *testing.T) {
	for source, want := range map[string][3]int{"example:digits": {1797, 61, 58736}, "example:wine": {178, 13, 2314}} {
		data, err := datasets.Load(t.Context(), source, datasets.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, shape(data))
		assert.Len(t, data.Y, want[0])
	}
	sonar, err := datasets.Load(t.Context(), "example:sonar", datasets.Options{Labels: datasets.Unlabelled})
	require.NoError(t, err)
	assert.Equal(t, [3]int{208, 60, 12471}, shape(sonar))
	_, err = datasets.Load(t.Context(), "example:sonar", datasets.Options{})
	require.ErrorContains(t, err, "example:sonar: this set has no labels")
	_, err = datasets.Load(t.Context(), "example:iris", datasets.Options{})
	require.ErrorContains(t, err, "no such example; choose example:digits")
}

func TestLoadsPaths(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "misnamed.csv.gz")
	_, err := datasets.Load(t.Context(), path, datasets.Options{})
	require.ErrorIs(t, err, fs.ErrNotExist)
	require.ErrorContains(t, err, path)
	_, err = datasets.Load(t.Context(), folder, datasets.Options{})
	require.ErrorContains(t, err, "this is a folder")

	require.NoError(t, os.WriteFile(path, []byte("1 7:2\n"), 0o600))
	data, err := datasets.Load(t.Context(), path, datasets.Options{})
	require.NoError(t, err)
	assert.Equal(t, []int64{7}, data.Features)
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{"1,2", "1 1:1", array, vectorFile} {
		_, err := datasets.Read(ctx, lines(text), "data", datasets.Options{})
		require.ErrorIs(t, err, context.Canceled)
	}
}

func TestLoadVector(t *testing.T) {
	for _, text := range []string{
		"1 / 0 / 3", "weight / 1 / 0 / 3", "sample weight / 1 / 0 / 3", `A title / "" / w / 1 / 0 / 3`,
		"1,0,3", "1 0 3", "id,w / a,1 / b,0 / c,3", vectorFile,
	} {
		vector, err := datasets.LoadVector(t.Context(), "-", datasets.Options{Stdin: lines(text)})
		require.NoError(t, err, text)
		assert.Equal(t, []float64{1, 0, 3}, vector, text)
	}
	for text, want := range map[string]string{
		"1,5 / 2,5": "there are 2 rows of 2 columns", "1 1:1": "this is LIBSVM text", "1 / NA": "line 2, column 1", `1 / ""`: "line 2, column 1",
		"1.5x / 2": "line 1, column 1", `w / "" / 2`: "line 2, column 1", `"" / 2`: "line 1, column 1", "w / - / 2": "line 2, column 1",
		"w / oops / 2": "line 2: both", "": "the file is empty",
	} {
		_, err := datasets.LoadVector(t.Context(), "-", datasets.Options{Stdin: lines(text)})
		assert.ErrorContains(t, err, "standard input: "+want, text)
	}
}

func TestNew(t *testing.T) {
	x := mat.NewDense(2, 2, []float64{1, 0, 3, 4})
	data, err := datasets.New(x, []float64{5, 6})
	require.NoError(t, err)
	assert.Equal(t, samplesOf(mustRead(t, "1,0,5 / 3,4,6", datasets.Options{})), data)
	data, err = datasets.New(x, nil)
	require.NoError(t, err)
	assert.Nil(t, data.Y)

	_, err = datasets.New(x, []float64{1})
	require.ErrorContains(t, err, "1 labels for 2 rows")
	_, err = datasets.New(x, []float64{1, math.NaN()})
	require.ErrorContains(t, err, "label 1 is NaN")
	_, err = datasets.New(mat.NewDense(1, 1, []float64{math.Inf(1)}), nil)
	require.ErrorContains(t, err, "must be finite")
	_, err = datasets.New(new(mat.Dense), nil)
	require.ErrorContains(t, err, "empty")
	_, err = datasets.New(nil, nil)
	require.ErrorContains(t, err, "nil")
}

// The rows and non-zeros are those that scikit-learn and NumPy find.
func TestPublishedData(t *testing.T) {
	folder := os.Getenv("SPARSELP_DATA")
	if folder == "" {
		t.Skip("SPARSELP_DATA does not name the folder of benchmark data")
	}
	for name, want := range map[string][2]int{
		"classify/news20.svm.bz2": {15935, 1272569},
		"classify/w8a.svm.gz":     {49749, 579586},
		"classify/dna.svm.gz":     {2000, 91233},
		"matrix/stocks.csv.gz":    {1257, 561745},
		"matrix/samson-300.npy":   {300, 46756},
	} {
		data, err := datasets.Load(t.Context(), filepath.Join(folder, name), datasets.Options{Labels: datasets.Unlabelled})
		require.NoError(t, err)
		got := shape(data)
		assert.Equal(t, want, [2]int{got[0], got[2]}, name)
	}
}
