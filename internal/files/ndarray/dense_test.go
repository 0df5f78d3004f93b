package ndarray

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

func TestEveryOrderGivesAPixelPerRow(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		shape := Shape{1 + rng.IntN(4), 1 + rng.IntN(4), 1 + rng.IntN(4)}
		order := []Order{RowMajor, ColumnMajor, ByBand, ByLine}[rng.IntN(4)]
		want := mat.NewDense(shape[0]*shape[1], shape[2], nil)
		var file []float64
		var holes []Cell
		var at [3]int
		for at[order[0]] = range shape[order[0]] {
			for at[order[1]] = range shape[order[1]] {
				for at[order[2]] = range shape[order[2]] {
					value, row := []float64{0, rng.Float64(), math.NaN()}[rng.IntN(3)], at[0]*shape[1]+at[1]
					if math.IsNaN(value) {
						holes = append(holes, Cell{row, at[2]})
					} else {
						want.Set(row, at[2], value)
					}
					file = append(file, value)
				}
			}
		}
		content, err := binary.Append(nil, binary.BigEndian, file)
		require.NoError(t, err)
		array, err := ReadDense(bytes.NewReader(content), Float64.In(binary.BigEndian), shape, order)
		require.NoError(t, err)
		got, missing, err := array.Incomplete()
		require.NoError(t, err)
		require.Equal(t, want, mat.DenseCopyOf(got))
		require.ElementsMatch(t, holes, missing)
	}
}

func TestEntriesInAnyOrderAreAdded(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	want := mat.NewDense(7, 5, nil)
	var rows, columns, values []float64
	for range 60 {
		i, j, value := rng.IntN(7), rng.IntN(5), float64(rng.IntN(5)-2)
		want.Set(i, j, want.At(i, j)+value)
		rows, columns, values = append(rows, float64(i)), append(columns, float64(j)), append(values, value)
	}
	array, err := FromEntries(Shape{7, 5}, rows, columns, values)
	require.NoError(t, err)
	got, err := array.Matrix()
	require.NoError(t, err)
	require.Equal(t, want, mat.DenseCopyOf(got))
}
