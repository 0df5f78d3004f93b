package rowwise

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

func TestRowsSpanPages(t *testing.T) {
	const rows, cols = 50, 1000
	want := mat.NewDense(rows, cols, nil)
	var b Builder
	for i := range rows {
		for j := range cols {
			want.Set(i, j, float64((i+j)%10))
			b.Add(j, want.At(i, j))
		}
		b.EndRow()
	}
	got, err := b.Matrix(cols)
	require.NoError(t, err)
	require.Equal(t, rows*cols*9/10, got.NonZeros())
	require.Greater(t, got.NonZeros(), 2*pageSize)
	require.True(t, mat.Equal(want, got))
}
