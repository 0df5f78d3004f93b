package operator

import (
	"math"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// RowMagnitudes returns the size of the largest term in each entry of A·x: the scale against which
// that entry's error is judged.
func RowMagnitudes(a lp.Operator, x []float64) []float64 {
	rows, _ := a.Dims()
	m, explicit := a.(*sparse.Matrix)
	if !explicit {
		return probe(a.Mul, rows, x)
	}
	sizes := make([]float64, rows)
	for i := range sizes {
		index, value := m.Row(i)
		for p, j := range index {
			if size := math.Abs(value[p] * x[j]); size > sizes[i] {
				sizes[i] = size
			}
		}
	}
	return sizes
}

// ColumnMagnitudes is RowMagnitudes for Aᵀ·y.
func ColumnMagnitudes(a lp.Operator, y []float64) []float64 {
	_, cols := a.Dims()
	m, explicit := a.(*sparse.Matrix)
	if !explicit {
		return probe(a.MulT, cols, y)
	}
	sizes := make([]float64, cols)
	for i, scale := range y {
		index, value := m.Row(i)
		for p, j := range index {
			if size := math.Abs(value[p] * scale); size > sizes[j] {
				sizes[j] = size
			}
		}
	}
	return sizes
}

// probe estimates the size of the terms from products in which they are scrambled, so that they
// do not cancel. The estimate never exceeds the sum of their sizes.
func probe(product func(dst, x []float64), n int, x []float64) []float64 {
	sizes, result, scrambled := make([]float64, n), make([]float64, n), make([]float64, len(x))
	state := uint64(1)
	for range 2 {
		for j, v := range x {
			state = state*6364136223846793005 + 1442695040888963407
			scrambled[j] = v * float64(int64(state)) / (1 << 63)
		}
		product(result, scrambled)
		for i, v := range result {
			sizes[i] = max(sizes[i], math.Abs(v))
		}
	}
	return sizes
}
