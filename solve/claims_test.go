package solve_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func solveByDefault(t *testing.T, p *lp.Problem, method solve.Method) *lp.Solution {
	t.Helper()
	got, err := solve.Solve(t.Context(), p, solve.Settings{Method: method})
	require.NoError(t, err)
	return got
}

func TestASmallRowIsMetBesideAHugeOne(t *testing.T) {
	identity := testkit.Sparse(t, mat.NewDense(2, 2, []float64{1, 0, 0, 1}))
	got := solveByDefault(t, solvetest.Stated(t, formulate.BasisPursuit{A: identity, B: []float64{1e12, 1}, Weights: []float64{0, 1}}), nil)
	require.Equal(t, lp.Optimal, got.Status)
	require.InDelta(t, 1, got.Objective, 1e-9)
}

func TestNoMethodProvesABoundAboveAFreeOptimum(t *testing.T) {
	a := testkit.Sparse(t, mat.NewDense(2, 3, []float64{1e10, 1e10, 0, 1, 0, 1}))
	for _, method := range solve.Methods() {
		got := solveByDefault(t, solvetest.Stated(t, formulate.BasisPursuit{A: a, B: []float64{0, 1}, Weights: []float64{0, 0, 1}}), method)
		require.LessOrEqual(t, got.Bound, 0.0, "%v", method)
	}
}

func TestAFaintRayIsNotTakenForAnOptimum(t *testing.T) {
	var b lp.Builder
	x, w, y, z := b.NonNegative(1), b.NonNegative(2), b.NonNegative(-1e-5), b.NonNegative(0)
	b.AtLeast(1, x.Times(1), w.Times(1))
	b.AtMost(0, y.Times(1), z.Times(-1))
	require.Equal(t, lp.Unbounded, solveByDefault(t, solvetest.Stated(t, &b), nil).Status)
}

func TestAChangedProblemIsSolvedAsItNowIs(t *testing.T) {
	p := solvetest.Stated(t, solvetest.SVM(t, 1, 30, 5, 3, 1))
	before := solveByDefault(t, p, nil).Objective
	p.Offset = 100
	require.InEpsilon(t, before+100, solveByDefault(t, p, nil).Objective, 2e-4)
}

func TestTallDataWithATimestampIsProved(t *testing.T) {
	s := solvetest.SVM(t, 2, 5000, 12, 2, 1)
	x, rng := mat.DenseCopyOf(s.X), testkit.Rand(2)
	for i := range s.Class {
		x.Set(i, 11, 1.7e12+float64(rng.IntN(1e9)))
	}
	s.X = testkit.Sparse(t, x)
	stamped := solveByDefault(t, solvetest.Stated(t, s), nil)
	require.Equal(t, lp.Optimal, stamped.Status)

	// A column that is nearly constant, and nearly free, does nearly what an intercept does.
	s.X, s.Intercept = testkit.Sparse(t, x.Slice(0, 5000, 0, 11)), true
	require.InEpsilon(t, solveByDefault(t, solvetest.Stated(t, s), nil).Objective, stamped.Objective, 1e-3)
}

// On a line, the cheapest plan moves each quantile of one histogram to the same quantile of the other.
func TestTransportBetweenHistogramsWithFaintTailsIsSolved(t *testing.T) {
	const bins = 50
	histogram := func(mean, deviation float64) []float64 {
		mass := make([]float64, bins)
		for i := range mass {
			mass[i] = math.Exp(-math.Pow((float64(i)-mean)/deviation, 2) / 2)
		}
		floats.Scale(1/floats.Sum(mass), mass)
		return mass
	}
	from, to := histogram(10, 2.5), histogram(30, 5)
	var b lp.Builder
	sent, received := make([][]lp.Term, bins), make([][]lp.Term, bins)
	for i := range bins {
		for j := range bins {
			flow := b.NonNegative(float64((i - j) * (i - j))).Times(1)
			sent[i], received[j] = append(sent[i], flow), append(received[j], flow)
		}
	}
	for i := range bins {
		b.Equal(from[i], sent[i]...)
		b.Equal(to[i], received[i]...)
	}
	got, err := solve.Solve(t.Context(), solvetest.Stated(t, &b), solve.Settings{Tolerance: 1e-6, MaxIterations: 100})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, got.Status)
	require.InEpsilon(t, from[bins-1], floats.Sum(got.X[bins*(bins-1):]), 1e-6)

	want := 0.0
	for i, j := 0, 0; i < bins && j < bins; {
		moved := min(from[i], to[j])
		want, from[i], to[j] = want+moved*float64((i-j)*(i-j)), from[i]-moved, to[j]-moved
		if from[i] == 0 {
			i++
		} else {
			j++
		}
	}
	require.InEpsilon(t, want, got.Objective, 2e-6)
}
