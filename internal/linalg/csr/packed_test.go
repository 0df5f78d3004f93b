package csr_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestPackedRowsGiveTheirProductsAndLeaveTheOthers(t *testing.T) {
	const rows, cols, untouched = 30, 12, 7
	for seed := range 20 {
		rng := testkit.Rand(seed)
		dense := testkit.Dense(rng, rows, cols, 0.2)
		x, got := make([]float32, cols), slices.Repeat([]float32{untouched}, rows)
		for j := range x {
			x[j] = float32(rng.NormFloat64())
		}
		from, to := seed%3, seed+2
		csr.View(testkit.Sparse(t, dense)).Pack(from, to).Mul(got, x)
		for i, v := range got {
			want := 0.0
			for j := range x {
				want += dense.At(i, j) * float64(x[j])
			}
			if i < from || i >= to {
				want = untouched
			}
			require.InDelta(t, want, v, 1e-5, "seed %d, row %d", seed, i)
		}
	}
}
