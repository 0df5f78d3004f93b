package libsvm_test

import (
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/libsvm"
	"github.com/sparselp/sparselp/sparse"
)

func write(t *testing.T, data *libsvm.Data) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, libsvm.Write(&text, data))
	return text.String()
}

// byFeature returns each row as a map from the file's index to the value.
func byFeature(data *libsvm.Data) []map[int64]float64 {
	count, _ := data.X.Dims()
	rows := make([]map[int64]float64, count)
	for i := range rows {
		rows[i] = map[int64]float64{}
		index, value := data.X.Row(i)
		for p, j := range index {
			rows[i][data.Features[j]] = value[p]
		}
	}
	return rows
}

func requireRoundTrip(t *testing.T, data *libsvm.Data) {
	t.Helper()
	got := mustRead(t, write(t, data))
	require.Equal(t, data.Y, got.Y)
	require.Equal(t, byFeature(data), byFeature(got))
}

func randomNumber(random *rand.Rand) float64 {
	if random.IntN(2) == 0 {
		return float64(random.IntN(2000)-1000) / 8
	}
	return math.Ldexp(random.NormFloat64(), random.IntN(2000)-1050)
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		rows, cols := 1+random.IntN(8), 1+random.IntN(8)
		values := mat.NewDense(rows, cols, nil)
		for range random.IntN(rows * cols) {
			values.Set(random.IntN(rows), random.IntN(cols), randomNumber(random))
		}
		x, err := sparse.From(values)
		require.NoError(t, err)
		data := &libsvm.Data{X: x, Features: []int64{random.Int64N(2)}}
		for j := range cols - 1 {
			data.Features = append(data.Features, data.Features[j]+1+random.Int64N(1<<(trial%3*25)))
		}
		for range rows * (trial % 2) {
			data.Y = append(data.Y, randomNumber(random))
		}
		requireRoundTrip(t, data)
	}
}

func TestWritesShortNumbers(t *testing.T) {
	x, err := sparse.From(mat.NewDense(2, 3, []float64{0.1, 0, 1e-9, 0, 0, 0}))
	require.NoError(t, err)
	assert.Equal(t, "1000000 1:0.1 3:1e-09\n-1.5\n", write(t, &libsvm.Data{X: x, Y: []float64{1e6, -1.5}}))
	assert.Equal(t, "0:0.1 9:1e-09\n0:0\n", write(t, &libsvm.Data{X: x, Features: []int64{0, 4, 9}}))
}

func TestWriteRefuses(t *testing.T) {
	x := mustRead(t, "1 1:1 2:1").X
	for want, data := range map[string]*libsvm.Data{
		"no matrix":             nil,
		"2 labels for 1 rows":   {X: x, Y: []float64{1, 2}},
		"label 0 is NaN":        {X: x, Y: []float64{math.NaN()}},
		"1 feature indices":     {X: x, Features: []int64{1}},
		"the feature index 2;":  {X: x, Features: []int64{2, 2}},
		"the feature index -1;": {X: x, Features: []int64{-1, 2}},
		"blank lines":           {X: mustRead(t, "1").X},
	} {
		require.ErrorContains(t, libsvm.Write(io.Discard, data), want)
	}
	reader, closed := io.Pipe()
	require.NoError(t, reader.Close())
	require.ErrorIs(t, libsvm.Write(closed, &libsvm.Data{X: x}), io.ErrClosedPipe)
}
