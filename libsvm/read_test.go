package libsvm_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/sparselp/sparselp/libsvm"
)

// read takes " / " for the end of a line.
func read(t *testing.T, text string, threads int) (*libsvm.Data, error) {
	t.Helper()
	text = strings.ReplaceAll(text, " / ", "\n")
	return libsvm.Read(t.Context(), strings.NewReader(text), libsvm.Options{Name: "a.svm", Threads: threads})
}

func mustRead(t *testing.T, text string) *libsvm.Data {
	t.Helper()
	data, err := read(t, text, 0)
	require.NoError(t, err)
	return data
}

func dense(data *libsvm.Data) (values [][]float64) {
	rows, cols := data.X.Dims()
	for i := range rows {
		row := make([]float64, cols)
		for j := range row {
			row[j] = data.X.At(i, j)
		}
		values = append(values, row)
	}
	return values
}

func TestReads(t *testing.T) {
	for _, c := range []struct {
		name, text string
		x          [][]float64
		y          []float64
		features   []int64
	}{
		{"index base is kept", "1 0:1 / 2 1:1", [][]float64{{1, 0}, {0, 1}}, []float64{1, 2}, []int64{0, 1}},
		{"comments and qid", "# header / 2 qid:9000000000 1:0.5 # note 7:7", [][]float64{{0.5}}, []float64{2}, []int64{1}},
		{"comments that touch", "1 1:2#a / 3#b", [][]float64{{2}, {0}}, []float64{1, 3}, []int64{1}},
		{"unsorted", "1 5:2 2:1", [][]float64{{1, 2}}, []float64{1}, []int64{2, 5}},
		{"only a label", "1 / 2 4:3", [][]float64{{0}, {3}}, []float64{1, 2}, []int64{4}},
		{"no pairs at all", "1 / 2", [][]float64{{}, {}}, []float64{1, 2}, nil},
		{"no labels", "1:1 2:2 /  qid:3 2:-.5e1", [][]float64{{1, 2}, {0, -5}}, nil, []int64{1, 2}},
		{"label spellings", "+1 / 1 / 1.0 / 1.2 / 1.7", [][]float64{{}, {}, {}, {}, {}}, []float64{1, 1, 1, 1.2, 1.7}, nil},
		{"hashed", "1 5000000000:1 / 2 3:1", [][]float64{{0, 1}, {1, 0}}, []float64{1, 2}, []int64{3, 5000000000}},
		{"largest index", "1 9223372036854775807:2", [][]float64{{2}}, []float64{1}, []int64{math.MaxInt64}},
	} {
		t.Run(c.name, func(t *testing.T) {
			data := mustRead(t, c.text)
			assert.Equal(t, c.x, dense(data))
			assert.Equal(t, c.y, data.Y)
			assert.Equal(t, c.features, data.Features)
		})
	}
}

func TestZeros(t *testing.T) {
	data := mustRead(t, "-0 1:0 2:-0.0 3:4")
	assert.Equal(t, []int64{1, 2, 3}, data.Features)
	assert.Equal(t, 1, data.X.NonZeros())
	assert.False(t, math.Signbit(data.Y[0]))
}

func TestUntidyFilesReadAsTheCleanOne(t *testing.T) {
	const clean = "1 1:0.5 3:2\n-1 2:1.25\n"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	require.NoError(t, err)
	for _, text := range []string{
		strings.ReplaceAll(clean, " ", "\t"), strings.ReplaceAll(clean, " ", "  "), strings.ReplaceAll(clean, "\n", " \n"),
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, "\n", "\n\n \t\n"),
		strings.TrimSpace(clean), "\ufeff" + clean, "# caf\xe9\n " + clean, wide,
	} {
		assert.Equal(t, mustRead(t, clean), mustRead(t, text), "%q", text)
	}
}

func TestLongLinesAreReadWhole(t *testing.T) {
	const features = 60_000
	var line strings.Builder
	for j := range features {
		fmt.Fprintf(&line, " %d:%d", j+1, j+1)
	}
	data := mustRead(t, "1 1:1\n2"+line.String()+"\n3"+line.String())
	assert.Equal(t, []float64{1, 2, 3}, data.Y)
	assert.Equal(t, 2*features+1, data.X.NonZeros())
	assert.InDelta(t, features, data.X.At(2, features-1), 0)
}

var faulty = map[string]string{
	"1 2:1 2:3":               "line 1: index 2 is repeated",
	"1 2:0 1:1 2:0":           "line 1: index 2 is repeated",
	"1,3 2:1":                 `line 1: "1,3" is a list of labels, and multi-label data is not supported`,
	"# a /  / 1 2:nan":        `line 3: "2:nan" has a value that is not a finite number`,
	"1 2:inf":                 `line 1: "2:inf" has a value`,
	"1 2:1e999":               `line 1: "2:1e999" has a value`,
	"1 2:0x10":                `line 1: "2:0x10" has a value`,
	"1 2:.":                   `line 1: "2:." has a value`,
	"1 2:":                    `line 1: "2:" has no value`,
	"1 2:1,5":                 `line 1: "2:1,5" has a comma`,
	"1 -2:1":                  `line 1: "-2:1" has a negative index`,
	"1 1:1 / a:1":             `line 2: "a:1" has an index that is not a whole number`,
	"1 9223372036854775808:1": `line 1: "9223372036854775808:1" has an index above`,
	"1 2:1 7":                 `line 1: "7" is not index:value`,
	"1 2:1 qid:3":             `line 1: "qid:3" is not a valid query id`,
	"1\u00a02:1":              `line 1: "1\u00a02:1" holds a no-break space`,
	"nan 1:1":                 `line 1: the label "nan" is not a finite number`,
	"1 1:1 / 2:1 / 1 x":       "line 2: line 1 has a label but line 2 has none",
	"2:1 / 1":                 "line 2: line 2 has a label but line 1 has none",
	"":                        "the file is empty",
	"# nothing /  / ":         "the file is empty",
}

func TestRefuses(t *testing.T) {
	for text, want := range faulty {
		_, err := read(t, text, 0)
		assert.ErrorContains(t, err, "a.svm: "+want)
	}
}

func manyLines() []string {
	lines := make([]string, 50_000)
	for i := range lines {
		lines[i] = fmt.Sprintf("%d %d:%d 2000:0.5", i%3, i%1000, i)
	}
	return lines
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	text := strings.Join(manyLines(), "\r\n")
	want, err := read(t, text, 1)
	require.NoError(t, err)
	require.Len(t, want.Y, 50_000)
	require.InDelta(t, 49_999, want.X.At(49_999, 999), 0)
	for _, threads := range []int{-1, 2, 4, math.MaxInt} {
		got, err := read(t, text, threads)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

func TestThreadsDoNotChangeTheError(t *testing.T) {
	for first, want := range map[string]string{"1 1:x": `line 20001: "1:x"`, "1:1": "line 20001: line 1 has a label"} {
		lines := manyLines()
		lines[20_000], lines[24_000], lines[28_000] = first, "1 1:y", "1:1"
		for _, threads := range []int{1, 2, 4} {
			_, err := read(t, strings.Join(lines, "\n"), threads)
			require.ErrorContains(t, err, want)
		}
	}
}

func TestACompressedFileCutShortIsAnError(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(strings.Join(manyLines(), "\n")))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	require.Len(t, mustRead(t, packed.String()).Y, 50_000)
	for _, length := range []int{5, 100, packed.Len() / 2, packed.Len() - 1} {
		_, err := read(t, packed.String()[:length], 0)
		require.ErrorContains(t, err, "the gzip data is cut short")
	}
}

// cancelling supplies rows for ever, and cancels after a few reads.
type cancelling struct {
	reads  int
	cancel context.CancelFunc
}

func (c *cancelling) Read(p []byte) (int, error) {
	if c.reads++; c.reads == 100 {
		c.cancel()
	}
	return copy(p, "1 1:1\n"), nil
}

func TestCancellationStopsEndlessInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := libsvm.Read(ctx, &cancelling{cancel: cancel}, libsvm.Options{})
	require.ErrorIs(t, err, context.Canceled)
}

func FuzzRead(f *testing.F) {
	for text := range faulty {
		f.Add(text)
	}
	f.Add("# a\n+1 qid:4 9:1e-3 2:0 # b\r\n-1")
	f.Fuzz(func(t *testing.T, text string) {
		data, err := read(t, text, 2)
		if err != nil {
			require.ErrorContains(t, err, "a.svm: ")
		} else if len(data.Features) > 0 {
			requireRoundTrip(t, data)
		}
	})
}
