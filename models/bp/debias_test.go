package bp_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
)

// leastSquares fits b by some columns of a.
func leastSquares(t *testing.T, a lp.Operator, b []float64, support []int) []float64 {
	t.Helper()
	rows, cols := a.Dims()
	columns, x := mat.NewDense(rows, len(support), nil), make([]float64, cols)
	for c, j := range support {
		x[j] = 1
		columns.SetCol(c, times(a, x))
		x[j] = 0
	}
	var fit mat.VecDense
	require.NoError(t, fit.SolveVec(columns, mat.NewVecDense(rows, b)))
	for c, j := range support {
		x[j] = fit.AtVec(c)
	}
	return x
}

// The errors are added up over some draws, since in one draw a single false entry can outweigh the rest.
func TestSigmaComesNearLeastSquaresOnTheTrueSupport(t *testing.T) {
	testkit.SkipSlow(t)
	const sigma, draws = 0.02, 4
	rng := testkit.Rand(4)
	uneven := testkit.Dense(rng, 100, 200, 1)
	uneven.Apply(func(_, j int, v float64) float64 { return v * (0.5 + float64(j)/200) }, uneven)
	for name, a := range map[string]lp.Operator{
		"dct":      rowsOf(t, bp.Sensing{Transform: bp.DCT, Width: 500}, rng.Perm(500)[:150]...),
		"hadamard": rowsOf(t, bp.Sensing{Transform: bp.Hadamard, Width: 256}, rng.Perm(256)[:120]...),
		"gaussian": testkit.Sparse(t, testkit.Dense(rng, 100, 200, 1)),
		"uneven":   testkit.Sparse(t, uneven),
	} {
		for _, norm := range []formulate.Norm{formulate.DantzigNorm, formulate.MaxNorm, formulate.SumNorm} {
			rows, cols := a.Dims()
			ours, best := 0.0, 0.0
			for seed := range draws {
				rng := testkit.Rand(seed)
				x, support := make([]float64, cols), rng.Perm(cols)[:rows/12]
				for _, j := range support {
					x[j] = math.Copysign(0.5+rng.Float64(), rng.NormFloat64())
				}
				b := times(a, x)
				floats.AddScaled(b, sigma, testkit.Normals(rng, rows))
				ours = math.Hypot(ours, floats.Distance(x, recovered(t, a, b, bp.Options{Sigma: sigma, NoiseNorm: norm}).X, 2))
				best = math.Hypot(best, floats.Distance(x, leastSquares(t, a, b, support), 2))
			}
			require.Less(t, 20*math.Log10(ours/best), 4.0, "%s, norm %d", name, norm)
		}
	}
}

func TestTheDantzigBoundSoftThresholdsUnderAWholeTransform(t *testing.T) {
	a := rowsOf(t, bp.Sensing{Transform: bp.DCT, Width: 5}, 0, 1, 2, 3, 4)
	b, options := times(a, []float64{3, -0.2, 0, -1, 0.4}), bp.Options{Noise: 0.5, NoiseNorm: formulate.DantzigNorm}
	requireSignal(t, []float64{2.5, 0, 0, -0.5, 0}, recovered(t, a, b, options).X, 1e-4)
	options.Debias = true
	result := recovered(t, a, b, options)
	requireSignal(t, []float64{3, 0, 0, -1, 0}, result.X, 1e-9)
	require.InEpsilon(t, 3, result.Objective, 1e-4)
}

func TestSigmaWithAZeroMatrixGivesZero(t *testing.T) {
	zero := testkit.Sparse(t, mat.NewDense(2, 3, nil))
	for _, b := range [][]float64{{0, 0}, {0.1, -0.1}} {
		require.Equal(t, []float64{0, 0, 0}, recovered(t, zero, b, bp.Options{Sigma: 0.1, NoiseNorm: formulate.DantzigNorm}).X)
	}
}
