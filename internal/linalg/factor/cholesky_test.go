package factor

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

func randomDense(rng *rand.Rand, rows, cols int) *mat.Dense {
	a := mat.NewDense(rows, cols, nil)
	a.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, a)
	return a
}

func load(c *Cholesky, a mat.Matrix) {
	n, _ := a.Dims()
	c.Reset(n)
	for i := range n {
		for j := i; j < n; j++ {
			c.Row(i)[j] = a.At(i, j)
		}
	}
}

func TestCholeskySolvesConsistentSystemsOfAnyRank(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	team := parallel.NewTeam(3)
	defer team.Close()
	var c Cholesky
	for _, shape := range [][2]int{{1, 3}, {7, 20}, {8, 20}, {250, 400}, {sharedCholesky + 21, 600}, {97, 200}, {30, 11}} {
		n, depth := shape[0], shape[1]
		var a mat.SymDense
		a.SymOuterK(1, randomDense(rng, n, depth))
		var b, got mat.Dense
		b.Mul(&a, randomDense(rng, n, 1))

		load(&c, &a)
		require.NoError(t, c.Factor(t.Context(), team))
		x := make([]float64, kernel.Pad(n))
		copy(x, b.RawMatrix().Data)
		c.Solve(x)
		got.Mul(&a, mat.NewDense(n, 1, x[:n]))
		require.InDeltaSlice(t, b.RawMatrix().Data, got.RawMatrix().Data, 1e-8, "order %d", n)
	}
}

func TestCholeskyReportsOverflowAndCancellation(t *testing.T) {
	var c Cholesky
	load(&c, mat.NewDense(1, 1, []float64{math.Inf(1)}))
	require.ErrorIs(t, c.Factor(t.Context(), nil), ErrNotFinite)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	load(&c, mat.NewDense(1, 1, []float64{1}))
	require.ErrorIs(t, c.Factor(ctx, nil), context.Canceled)
}

func BenchmarkCholesky(b *testing.B) {
	team := parallel.NewTeam(0)
	defer team.Close()
	for _, n := range []int{100, 300, 600, 2000, 4000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			var c Cholesky
			for b.Loop() {
				b.StopTimer()
				c.Reset(n)
				for i := range n {
					for j := i; j < n; j++ {
						c.Row(i)[j] = 1 / float64(1+j-i)
					}
				}
				b.StartTimer()
				require.NoError(b, c.Factor(b.Context(), team))
			}
			b.ReportMetric(math.Pow(float64(n), 3)/3*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
	}
}
