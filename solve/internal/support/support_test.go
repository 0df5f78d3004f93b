package support

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
)

// sensing returns basis pursuit on a planted signal, and that signal with noise on every entry.
func sensing(t *testing.T) (p *lp.Problem, signal, noisy []float64) {
	t.Helper()
	rng := testkit.Rand(1)
	signal, b := make([]float64, 100), make([]float64, 60)
	copy(signal, []float64{3, 0, -2, 0, 1})
	p = &lp.Problem{A: testkit.Sparse(t, testkit.Dense(rng, 60, 100, 1)), L1: slices.Repeat([]float64{1}, 100), RowLower: b, RowUpper: b}
	p.A.Mul(b, signal)
	return p, signal, floats.AddScaledTo(make([]float64, 100), signal, 1e-3, testkit.Normals(rng, 100))
}

func TestANoisyPointIsFinishedToTheSignalAndItsProof(t *testing.T) {
	p, signal, noisy := sensing(t)
	x, y := New(p, nil).Finish(t.Context(), noisy, make([]float64, 60), math.Inf(1))
	require.InDeltaSlice(t, signal, x, 1e-10)
	require.Equal(t, 3, floats.Count(func(v float64) bool { return v != 0 }, x))
	require.LessOrEqual(t, floats.Norm(p.ReducedCosts(y), math.Inf(1)), 1+1e-7)
	require.InDelta(t, 6, floats.Dot(y, p.RowLower), 1e-6)
}

func TestProjectionMeetsTheRowsNearby(t *testing.T) {
	p, signal, noisy := sensing(t)
	x, image := New(p, nil).Project(t.Context(), noisy), make([]float64, 60)
	p.A.Mul(image, x)
	require.InDeltaSlice(t, p.RowLower, image, 1e-9)
	require.Less(t, floats.Distance(x, noisy, 2), floats.Distance(signal, noisy, 2))
}
