package bp_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/ipm"
)

func recovered(t *testing.T, a lp.Operator, b []float64, options bp.Options) *bp.Result {
	t.Helper()
	result, err := bp.Recover(t.Context(), a, b, options)
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, result.Status, "%+v", result.Summary)
	return result
}

func requireSignal(t *testing.T, want, got []float64, tolerance float64) {
	t.Helper()
	require.LessOrEqual(t, floats.Distance(want, got, 2), tolerance*floats.Norm(want, 2), "%.9g", got[:min(9, len(got))])
	for j := range want {
		require.Equal(t, want[j] == 0, got[j] == 0, "entry %d is %g", j, got[j])
	}
}

func TestEverySolverGetsTheHandSolvedCases(t *testing.T) {
	two := testkit.Sparse(t, mat.NewDense(2, 3, []float64{1, 0, 1, 0, 1, 1}))
	three := testkit.Sparse(t, mat.NewDense(3, 3, []float64{1, 0, 1, 0, 1, 1, 1, 0, 1}))
	for i, c := range []struct {
		a       lp.Operator
		b, want []float64
		options bp.Options
	}{
		{two, []float64{1, 1}, []float64{0, 0, 1}, bp.Options{}},
		{two, []float64{1e-8, 1e-8}, []float64{0, 0, 1e-8}, bp.Options{}},
		{two, []float64{0, 0}, []float64{0, 0, 0}, bp.Options{}},
		{two, []float64{1, 1}, []float64{0, 0, 0.9}, bp.Options{Noise: 0.1}},
		{two, []float64{1, 1}, []float64{0, 0, 0}, bp.Options{Noise: 2}},
		{two, []float64{1, 1}, []float64{0, 0, 0.95}, bp.Options{Noise: 0.1, NoiseNorm: formulate.SumNorm}},
		{two, []float64{1, -1}, []float64{1, -1, 0}, bp.Options{}},
		{two, []float64{1, -1}, nil, bp.Options{NonNegative: true}},
		{two, []float64{1, 1}, []float64{1, 1, 0}, bp.Options{Weights: []float64{1, 1, 3}}},
		{two, []float64{1, 2}, []float64{-1, 0, 2}, bp.Options{Weights: []float64{0, 2, 1}}},
		{three, []float64{1, 1, 1}, []float64{0, 0, 1}, bp.Options{}},
		{three, []float64{1, 1, 2}, nil, bp.Options{}},
	} {
		for _, method := range solve.Methods() {
			t.Run(fmt.Sprint(method, "/", i), func(t *testing.T) {
				c.options.Settings = solve.Settings{Method: method, Tolerance: 1e-7}
				if c.want != nil {
					requireSignal(t, c.want, recovered(t, c.a, c.b, c.options).X, 1e-6)
					return
				}
				result, err := bp.Recover(t.Context(), c.a, c.b, c.options)
				require.NoError(t, err)
				require.Equal(t, lp.Infeasible, result.Status)
			})
		}
	}
}

// entry is the definition of each transform.
func entry(kind bp.Transform, n, row, j int) float64 {
	size, k := math.Sqrt(2/float64(n)), float64((row+1)/2)
	if row == 0 || kind == bp.Hadamard || kind == bp.Fourier && 2*int(k) == n {
		size = 1 / math.Sqrt(float64(n))
	}
	switch {
	case kind == bp.Hadamard:
		return size * float64(1-2*(bits.OnesCount(uint(row&j))%2))
	case kind == bp.DCT:
		return size * math.Cos(math.Pi*float64(row*(2*j+1))/float64(2*n))
	case row%2 == 1 || row == 0:
		return size * math.Cos(2*math.Pi*k*float64(j)/float64(n))
	}
	return -size * math.Sin(2*math.Pi*k*float64(j)/float64(n))
}

func TestTransformsMatchTheirDefinitions(t *testing.T) {
	anyLength := []int{1, 2, 3, 8, 15, 101, 202, 360, 1009}
	for kind, lengths := range map[bp.Transform][]int{bp.Hadamard: {1, 2, 32, 64, 1024, 1 << 14, 1 << 17}, bp.DCT: anyLength, bp.Fourier: anyLength} {
		for _, n := range lengths {
			rng := testkit.Rand(n)
			rows := rng.Perm(n)[:min(n, 1+300_000/n)]
			a, err := kind.Rows(n, rows)
			require.NoError(t, err)
			x, y := testkit.Normals(rng, n), testkit.Normals(rng, len(rows))
			wantY, wantX, gotY, gotX := make([]float64, len(y)), make([]float64, n), make([]float64, len(y)), make([]float64, n)
			for i, row := range rows {
				for j := range n {
					v := entry(kind, n, row, j)
					wantY[i], wantX[j] = wantY[i]+v*x[j], wantX[j]+v*y[i]
				}
			}
			a.Mul(gotY, x)
			a.MulT(gotX, y)
			require.True(t, floats.EqualApprox(wantY, gotY, 1e-9) && floats.EqualApprox(wantX, gotX, 1e-9), "transform %d of length %d", kind, n)
		}
	}
}

func TestBadTransformsSayWhatToDo(t *testing.T) {
	_, err := bp.Hadamard.Rows(1000, nil)
	require.ErrorContains(t, err, "the next is 1024")
	_, err = bp.DCT.Rows(10, []int{3, 10})
	require.ErrorContains(t, err, "rows 0 to 9")
	_, err = bp.DCT.Rows(10, []int{3, 4, 3})
	require.ErrorContains(t, err, "measurements 1 and 3")
}

func TestPlantedSignalsComeBackExactly(t *testing.T) {
	for seed := range 12 {
		kind, n := bp.Transform(seed%3), []int{1024, 600, 509}[seed%3]
		signal, measured, err := bp.Generate(kind, n, n/4, n/40, uint64(seed))
		require.NoError(t, err)
		a, err := kind.Rows(n, measured.Rows)
		require.NoError(t, err)
		result := recovered(t, a, measured.Values, bp.Options{})
		require.Equal(t, "lpadmm", result.Solver)
		requireSignal(t, signal, result.X, 1e-8)
	}
}

func TestTheFastPathAgreesWithTheInteriorPointMethod(t *testing.T) {
	// This signal is too full to be recovered, so the optimum is some other vertex.
	_, measured, err := bp.Generate(bp.Hadamard, 512, 64, 40, 1)
	require.NoError(t, err)
	a, err := bp.Hadamard.Rows(512, measured.Rows)
	require.NoError(t, err)
	weights := make([]float64, 512)
	for j := range weights {
		weights[j] = 1 + float64(j%7)/10
	}
	for _, options := range []bp.Options{{}, {Noise: 0.2}, {Noise: 3, NoiseNorm: formulate.SumNorm}, {NonNegative: true, Noise: 0.01}, {Weights: weights}} {
		options.Settings.Tolerance = 1e-6
		fast := recovered(t, a, measured.Values, options)
		options.Settings.Method = ipm.Method{}
		exact := recovered(t, a, measured.Values, options)
		require.InEpsilon(t, exact.Objective, fast.Objective, 2e-6)
		require.LessOrEqual(t, fast.Bound, exact.Objective*(1+1e-7))
		require.LessOrEqual(t, fast.Violation, 1e-7+1e-7*options.Noise)
	}
}

// ownOperator hides everything about a matrix but its products.
type ownOperator struct{ lp.Operator }

func TestAUsersOperatorNeedsOnlyItsProducts(t *testing.T) {
	a := ownOperator{testkit.Sparse(t, testkit.Dense(testkit.Rand(1), 80, 300, 1))}
	signal, b := make([]float64, 300), make([]float64, 80)
	signal[3], signal[70], signal[299] = 1, -20, 0.5
	a.Mul(b, signal)
	requireSignal(t, signal, recovered(t, a, b, bp.Options{}).X, 1e-8)
}

func TestAnEarlyStopGivesAFeasiblePointAndATrueGap(t *testing.T) {
	signal, measured, err := bp.Generate(bp.Hadamard, 2048, 512, 300, 1)
	require.NoError(t, err)
	a, err := bp.Hadamard.Rows(2048, measured.Rows)
	require.NoError(t, err)
	got, err := bp.Recover(t.Context(), a, measured.Values, bp.Options{Settings: solve.Settings{MaxIterations: 3}})
	require.NoError(t, err)
	require.Equal(t, lp.Limit, got.Status)
	require.Less(t, got.Violation, 1e-8)
	require.Less(t, got.Bound, floats.Norm(signal, 1))
	require.InDelta(t, 1-got.Bound/floats.Norm(got.X, 1), got.Gap, 1e-9)
}

func TestReferenceOptima(t *testing.T) {
	testkit.SkipSlow(t)
	for name, c := range testkit.Cases(t, "bp") {
		table, err := datasets.Load(t.Context(), c.File, datasets.Options{Labels: datasets.Unlabelled})
		require.NoError(t, err)
		measured, err := bp.MeasurementsIn(table)
		require.NoError(t, err)
		a, err := bp.Hadamard.Rows(c.Length, measured.Rows)
		require.NoError(t, err)
		got := recovered(t, a, measured.Values, bp.Options{Settings: solve.Settings{Tolerance: 1e-6}})
		if c.Bracket != nil {
			c.Optimum = c.Bracket[1]
		}
		require.InEpsilon(t, c.Optimum, got.Objective, 1e-6, name)
		require.LessOrEqual(t, got.Bound, c.Optimum*(1+1e-9), name)
	}
}

func ExampleRecover() {
	signal := make([]float64, 64)
	signal[5], signal[40] = 3, -1.5
	a, err := bp.DCT.Rows(len(signal), []int{1, 2, 7, 11, 16, 19, 23, 30, 34, 41, 47, 52, 58, 61})
	if err != nil {
		log.Fatal(err)
	}
	measured := make([]float64, 14)
	a.Mul(measured, signal)

	result, err := bp.Recover(context.Background(), a, measured, bp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %d non-zeros, %.4f and %.4f\n", result.Status, result.NonZeros(), result.X[5], result.X[40])
	// Output: optimal: 2 non-zeros, 3.0000 and -1.5000
}

func TestTinyRowsAndColumnsGiveNoWrongOptimum(t *testing.T) {
	for _, c := range []struct {
		a       *mat.Dense
		b       []float64
		weights []float64
		optimum float64
	}{
		{mat.NewDense(2, 2, []float64{1, 0, 0, 1e-12}), []float64{1, 1e-10}, nil, 101},
		{mat.NewDense(1, 2, []float64{1, 1e-11}), []float64{1}, []float64{1, 0}, 0},
	} {
		solved := 0
		for _, method := range solve.Methods() {
			options := bp.Options{Weights: c.weights, Settings: solve.Settings{Method: method, MaxIterations: 2000}}
			result, err := bp.Recover(t.Context(), testkit.Sparse(t, c.a), c.b, options)
			require.NoError(t, err)
			require.NotEqual(t, lp.Infeasible, result.Status, method)
			require.LessOrEqual(t, result.Bound, c.optimum+1e-6, method)
			if result.Status == lp.Optimal {
				require.InDelta(t, c.optimum, result.Objective, 1e-4*c.optimum+1e-9, method)
				solved++
			}
		}
		require.Positive(t, solved)
	}
}

// recoveredFromGaussian requires that auto finds a planted signal from a random matrix.
func recoveredFromGaussian(t *testing.T, seed, rows, cols, nonZeros int, density float64) *bp.Result {
	t.Helper()
	rng := testkit.Rand(seed)
	a, signal, b := testkit.Sparse(t, testkit.Dense(rng, rows, cols, density)), make([]float64, cols), make([]float64, rows)
	copy(signal, testkit.Normals(rng, nonZeros))
	a.Mul(b, signal)
	result := recovered(t, a, b, bp.Options{})
	requireSignal(t, signal, result.X, 1e-8)
	return result
}

func TestAutoSketchesAWideMatrixWhoseSystemIsDearToForm(t *testing.T) {
	testkit.SkipSlow(t)
	require.Equal(t, "ipm-sketch", recoveredFromGaussian(t, 5, 700, 14_000, 20, 0.2).Solver)
}

func TestAutoDoesNotPivotOnDenseEquations(t *testing.T) {
	require.Less(t, recoveredFromGaussian(t, 6, 100, 400, 10, 1).Iterations, 15)
}
