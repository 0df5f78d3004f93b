package factor

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/testkit"
)

// grid returns the edges of a square grid as rows, and then some rows that touch everything.
func grid(side, heavy int) *Normal {
	rng, b := testkit.Rand(side), &csr.Rows{}
	b.Clear(side * side)
	for j := range int32(side * side) {
		for _, other := range []int32{j + 1, j + int32(side)} {
			if int(other) < side*side {
				b.Append([]int32{j, other}, 0, testkit.Normals(rng, 2))
			}
		}
	}
	all := make([]int32, b.Cols)
	for j := range all {
		all[j] = int32(j)
	}
	for range heavy {
		b.Append(all, 0, testkit.Normals(rng, b.Cols))
	}
	n := &Normal{B: b, Diagonal: slices.Repeat([]float64{0.01}, b.Cols)}
	for range b.Len() {
		n.Weights = append(n.Weights, 0.1+10*rng.Float64())
	}
	return n
}

func TestSparseFactorsInvertAndStaySparse(t *testing.T) {
	for _, heavy := range []int{0, 3} {
		n := grid(40, heavy)
		inverse, cost := Direct(t.Context(), n)
		require.Less(t, 20*cost, Cost(n.B.Cols))
		require.Equal(t, heavy == 0, Exact(inverse))
		want, b, got := testkit.Normals(testkit.Rand(1), n.B.Cols), make([]float64, n.B.Cols), make([]float64, n.B.Cols)
		for range 2 {
			n.Weights[0]++
			n.Mul(b, want)
			require.NoError(t, inverse.Update(t.Context()))
			inverse.Precondition(got, b)
			require.InDeltaSlice(t, want, got, 1e-4)
		}
	}
}

func TestTheSketchPreconditionsAndAbsorbsWhatIsLeft(t *testing.T) {
	rng := testkit.Rand(5)
	n := &Normal{B: csr.View(testkit.Sparse(t, testkit.Dense(rng, 2000, 30, 0.3))), Diagonal: slices.Repeat([]float64{1e-3}, 30)}
	for _, v := range testkit.Normals(rng, 2000) {
		n.Weights = append(n.Weights, math.Exp(3*v))
	}
	for _, gaussian := range []bool{false, true} {
		sketch, err := NewSketch(n, gaussian, 1)
		require.NoError(t, err)
		require.NoError(t, sketch.Update(t.Context()))
		var cg CG
		x, b := make([]float64, 30), testkit.Normals(rng, 30)
		steps, err := cg.Solve(t.Context(), Preconditioned{n, sketch}, x, b, 1e-6, 100)
		require.NoError(t, err)
		require.Less(t, steps, 15)

		long, short, sum := make([]float64, 2000), make([]float64, 30), make([]float64, 30)
		sketch.Absorb(long, short, b)
		n.B.MulT(nil, sum, long, 1)
		kernel.Axpy(sum, 1, short)
		require.InDeltaSlice(t, b, sum, 1e-9)
	}
}
