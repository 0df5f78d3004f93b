package formulate

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
)

func randomSVM(t *testing.T, seed int) (SVM, *lp.Problem) {
	t.Helper()
	rng := testkit.Rand(seed)
	s := SVM{X: testkit.Sparse(t, testkit.Dense(rng, 12, 4, 0.7)), Classes: 2 + seed%4, Lambda: 0.3, Intercept: seed%3 > 0}
	for range 12 {
		s.Class, s.SampleWeights = append(s.Class, rng.IntN(s.Classes)), append(s.SampleWeights, 0.5+rng.Float64())
	}
	problem, err := s.Problem()
	require.NoError(t, err)
	return s, problem
}

func TestSVMProductsAgreeWithTheColumns(t *testing.T) {
	for seed := range 12 {
		_, p := randomSVM(t, seed)
		rows, cols := p.A.Dims()
		transposed, err := operator.Transposed(t.Context(), p.A, cols)
		require.NoError(t, err)
		x, y := testkit.Normals(testkit.Rand(seed), cols), testkit.Normals(testkit.Rand(seed), rows)
		got, want := make([]float64, rows), make([]float64, rows)
		p.A.Mul(got, x)
		transposed.MulT(want, x)
		require.InDeltaSlice(t, want, got, 1e-12)
		got, want = make([]float64, cols), make([]float64, cols)
		p.A.MulT(got, y)
		transposed.Mul(want, y)
		require.InDeltaSlice(t, want, got, 1e-12)
	}
}

// Feasibility on both sides is all that weak duality asks for, so this makes every bound true.
func TestSVMProofRepairsAnyPointIntoAFeasibleOne(t *testing.T) {
	for seed := range 200 {
		_, p := randomSVM(t, seed)
		rows, cols := p.A.Dims()
		x, y := testkit.Normals(testkit.Rand(seed), cols), testkit.Normals(testkit.Rand(-seed), rows)
		if seed%10 == 0 {
			y[0], y[1] = math.NaN(), math.Inf(1)
		}
		objective, bound := p.Certifier.Primal(x), p.Certifier.Dual(y)
		require.InDelta(t, p.Objective(x), objective, 1e-10)
		require.InDelta(t, floats.Sum(y), bound, 1e-10)

		activity, correlation := make([]float64, rows), make([]float64, cols)
		p.A.Mul(activity, x)
		p.A.MulT(correlation, y)
		require.GreaterOrEqual(t, slices.Min(activity), 1-1e-12)
		require.GreaterOrEqual(t, slices.Min(y), 0.0)
		for j, g := range correlation {
			require.GreaterOrEqual(t, x[j], p.Lower[j])
			require.LessOrEqual(t, math.Abs(g), p.L1[j]+p.Cost[j]+1e-12, "seed %d, column %d", seed, j)
		}
	}
}

func TestSVMRefusesWhatItCannotState(t *testing.T) {
	for want, spoil := range map[string]func(*SVM){
		"lambda is NaN":          func(s *SVM) { s.Lambda = math.NaN() },
		"11 labels for 12":       func(s *SVM) { s.Class = s.Class[1:] },
		"sample 2 has class 9":   func(s *SVM) { s.Class[1] = 9 },
		"sample 1 has weight -1": func(s *SVM) { s.SampleWeights[0] = -1 },
		"every sample has":       func(s *SVM) { clear(s.SampleWeights) },
		"4 positive numbers":     func(s *SVM) { s.Scales = make([]float64, 4) },
	} {
		s, _ := randomSVM(t, 1)
		spoil(&s)
		_, err := s.Problem()
		require.ErrorContains(t, err, want)
	}
}
