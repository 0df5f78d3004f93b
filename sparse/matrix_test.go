package sparse_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/sparse"
)

func randomValues(random *rand.Rand, count int, density float64) []float64 {
	values := make([]float64, count)
	for i := range values {
		if random.Float64() < density {
			values[i] = random.NormFloat64()
		}
	}
	return values
}

func TestAgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		rows, cols := 1+random.IntN(12), 1+random.IntN(12)
		dense := mat.NewDense(rows, cols, randomValues(random, rows*cols, random.Float64()))
		m, err := sparse.From(dense)
		require.NoError(t, err)
		require.True(t, mat.Equal(dense, m))
		require.True(t, mat.Equal(dense.T(), m.T()))
		require.True(t, mat.Equal(dense.T(), m.Transpose()))
		require.True(t, mat.Equal(dense, m.Transpose().Transpose()))

		x, y := randomValues(random, cols, 0.7), randomValues(random, rows, 0.7)
		var want, wantT mat.VecDense
		want.MulVec(dense, mat.NewVecDense(cols, x))
		wantT.MulVec(dense.T(), mat.NewVecDense(rows, y))
		got, gotT := randomValues(random, rows, 1), randomValues(random, cols, 1)
		m.Mul(got, x)
		m.MulT(gotT, y)
		require.InDeltaSlice(t, want.RawVector().Data, got, 1e-13)
		require.InDeltaSlice(t, wantT.RawVector().Data, gotT, 1e-13)
	}
}

func TestFromStoresOnlyNonZeros(t *testing.T) {
	m, err := sparse.From(mat.NewDense(3, 3, []float64{0, 2, 3, 0, 0, 0, 4, 0, 0}))
	require.NoError(t, err)
	assert.Equal(t, 3, m.NonZeros())
	start, index, value := m.Raw()
	assert.Equal(t, []int{0, 2, 2, 3}, start)
	assert.Equal(t, []int32{1, 2, 0}, index)
	assert.Equal(t, []float64{2, 3, 4}, value)

	index, _ = m.Row(0)
	assert.Equal(t, 2, cap(index), "appending to a row must not overwrite the next")
	same, err := sparse.From(m)
	require.NoError(t, err)
	assert.Same(t, m, same)
}

func TestEmptyShapes(t *testing.T) {
	m, err := sparse.New(4, []int{0}, nil, nil)
	require.NoError(t, err)
	rows, cols := m.Transpose().Dims()
	assert.Equal(t, [2]int{4, 0}, [2]int{rows, cols})
	rows, cols = new(sparse.Matrix).Dims()
	assert.Equal(t, [2]int{0, 0}, [2]int{rows, cols})
}

func TestNewRefuses(t *testing.T) {
	for _, c := range []struct {
		cols  int
		start []int
		index []int32
		value []float64
		want  string
	}{
		{-1, []int{0}, nil, nil, "-1 columns"},
		{2, []int{0, 1}, []int32{0}, nil, "1 indices for 0 values"},
		{2, nil, nil, nil, "row starts"},
		{2, []int{1, 1}, []int32{0}, []float64{1}, "row starts"},
		{2, []int{0, 2, 1}, []int32{0}, []float64{1}, "row starts"},
		{2, []int{0, 2}, []int32{1, 1}, []float64{1, 1}, "must ascend"},
		{2, []int{0, 1}, []int32{-1}, []float64{1}, "column -1"},
		{2, []int{0, 1}, []int32{2}, []float64{1}, "below 2"},
		{2, []int{0, 1}, []int32{1}, []float64{math.NaN()}, "column 1 is NaN"},
		{2, []int{0, 1}, []int32{1}, []float64{math.Inf(1)}, "must be finite"},
	} {
		_, err := sparse.New(c.cols, c.start, c.index, c.value)
		assert.ErrorContains(t, err, c.want)
	}
}

func ExampleNew() {
	// The rows are (1, 0, 2) and (0, 3, 0).
	m, err := sparse.New(3, []int{0, 2, 3}, []int32{0, 2, 1}, []float64{1, 2, 3})
	if err != nil {
		fmt.Println(err)
		return
	}
	product := make([]float64, 2)
	m.Mul(product, []float64{1, 10, 100})
	fmt.Println(product)
	// Output: [201 30]
}
