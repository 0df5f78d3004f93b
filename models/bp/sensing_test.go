package bp_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

func times(a lp.Operator, x []float64) []float64 {
	rows, _ := a.Dims()
	b := make([]float64, rows)
	a.Mul(b, x)
	return b
}

func rowsOf(t *testing.T, s bp.Sensing, rows ...int) lp.Operator {
	t.Helper()
	a, err := s.Rows(rows)
	require.NoError(t, err)
	return a
}

func TestSequencyCountsTheChangesOfSign(t *testing.T) {
	changes := func(x []float64, count, stride int) (n int) {
		for i := 1; i < count; i++ {
			if x[i*stride]*x[(i-1)*stride] < 0 {
				n++
			}
		}
		return n
	}
	for _, shape := range [][2]int{{1, 1}, {1, 2}, {1, 32}, {8, 1}, {4, 8}} {
		h, w := shape[0], shape[1]
		for k := range h * w {
			row := make([]float64, h*w)
			rowsOf(t, bp.Sensing{Transform: bp.Hadamard, Sequency: true, Height: h, Width: w}, k).MulT(row, []float64{1})
			require.Equal(t, [2]int{k / w, k % w}, [2]int{changes(row, h, w), changes(row, w, 1)}, "%v", shape)
		}
	}
}

// directDFT returns a frequency of the unitary transform of a picture.
func directDFT(x []float64, h, w, frequency int) (sum complex128) {
	for at, v := range x {
		sum += cmplx.Rect(v/math.Sqrt(float64(h*w)), -2*math.Pi*(float64(frequency/w*(at/w))/float64(h)+float64(frequency%w*(at%w))/float64(w)))
	}
	return sum
}

func TestComplexMeasurementsAreThoseOfADirectDFT(t *testing.T) {
	rng := testkit.Rand(1)
	for _, shape := range [][2]int{{1, 1}, {1, 2}, {1, 9}, {1, 12}, {6, 1}, {2, 2}, {4, 6}, {5, 7}, {4, 5}, {3, 8}} {
		h, w := shape[0], shape[1]
		s, x := bp.Sensing{Transform: bp.Fourier, Basis: bp.HaarBasis, Height: h, Width: w}, testkit.Normals(rng, h*w)
		signal, err := s.Signal(x)
		require.NoError(t, err)
		for _, count := range []int{1, (h*w + 1) / 2, h * w} {
			table := mat.NewDense(count, 3, nil)
			for i, frequency := range rng.Perm(h * w)[:count] {
				value := directDFT(signal, h, w, frequency)
				table.SetRow(i, []float64{float64(frequency), real(value), imag(value)})
			}
			data, err := datasets.New(table, nil)
			require.NoError(t, err)
			a, b, err := s.Read(data)
			require.NoError(t, err)
			require.InDeltaSlice(t, b, times(a, x), 1e-12, "%v", shape)
			require.GreaterOrEqual(t, len(b), count, "a frequency or its mirror image was lost")
		}
	}
}

func TestAMatrixTimesABasisMeasuresTheSignal(t *testing.T) {
	rng := testkit.Rand(2)
	for basis := bp.NoBasis; basis <= bp.Daubechies4Basis; basis++ {
		s, a, x := bp.Sensing{Basis: basis, Height: 9, Width: 10}, testkit.Sparse(t, testkit.Dense(rng, 7, 90, 0.5)), testkit.Normals(rng, 90)
		product, err := s.Times(a)
		require.NoError(t, err)
		signal, err := s.Signal(x)
		require.NoError(t, err)
		require.InDeltaSlice(t, times(a, signal), times(product, x), 1e-12)
	}
}

func TestALongCompressibleSignalStopsAtTheTolerance(t *testing.T) {
	const n, m, tolerance = 8192, 2500, 1e-4
	rng, x := testkit.Rand(3), make([]float64, n)
	for rank, j := range rng.Perm(n) {
		x[j] = math.Copysign(math.Pow(float64(rank+1), -1.2), rng.NormFloat64())
	}
	a := rowsOf(t, bp.Sensing{Transform: bp.DCT, Width: n}, rng.Perm(n)[:m]...)
	b := times(a, x)
	result := recovered(t, a, b, bp.Options{Settings: solve.Settings{Tolerance: tolerance, MaxIterations: 3000}})
	require.LessOrEqual(t, floats.Distance(b, times(a, result.X), math.Inf(1)), tolerance*floats.Norm(b, math.Inf(1)))
	require.LessOrEqual(t, result.Bound, floats.Norm(x, 1))
	require.InEpsilon(t, result.Bound, floats.Norm(result.X, 1), 2*tolerance)
	require.Less(t, floats.Distance(x, result.X, 2), 0.02*floats.Norm(x, 2))
}
