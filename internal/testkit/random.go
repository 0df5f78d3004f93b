package testkit

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/sparse"
)

// Rand returns a seeded source.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0x5eed)) }

// Normals returns n standard normal numbers.
func Normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// Dense returns a matrix of which about the given share is standard normal, and the rest zero.
func Dense(rng *rand.Rand, rows, cols int, density float64) *mat.Dense {
	values := Normals(rng, rows*cols)
	for i := range values {
		if rng.Float64() >= density {
			values[i] = 0
		}
	}
	return mat.NewDense(rows, cols, values)
}

// Sparse compresses a matrix.
func Sparse(t testing.TB, a mat.Matrix) *sparse.Matrix {
	t.Helper()
	m, err := sparse.From(a)
	require.NoError(t, err)
	return m
}
