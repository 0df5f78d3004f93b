package solve

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

// fixedEffects is a median regression on a category of uneven sizes, one among them, and two features.
func fixedEffects(t *testing.T, rows, groups int) *lp.Problem {
	t.Helper()
	rng := testkit.Rand(1)
	var x operator.Builder
	for i := range rows {
		if i >= groups {
			i = rng.IntN(groups)
		}
		x.Add(i, 1)
		x.Add(groups, rng.NormFloat64())
		x.Add(groups+1, rng.NormFloat64())
		x.EndRow()
	}
	a, err := x.Matrix(groups + 2)
	require.NoError(t, err)
	return solvetest.Stated(t, formulate.Model{Intercept: true, Terms: []formulate.Term{formulate.Absolute{X: a, Y: testkit.Normals(rng, rows)}}})
}

func TestFixedEffectsAreFactoredSparselyAndProved(t *testing.T) {
	p := fixedEffects(t, 8000, 4000)
	require.Equal(t, interior, firstEngine(t, p).engine)
	got, err := Solve(t.Context(), p, Settings{Tolerance: 1e-6, MaxIterations: 30})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, got.Status)
}

// countdown is a context that ends at a given look, so that a test can stop a solve anywhere without a clock.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	looks  int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestASolveThatIsStoppedAnywhereReturnsItsBestPoint(t *testing.T) {
	p := fixedEffects(t, 3000, 1000)
	for looks := 0; ; looks += 1 + looks/4 {
		ctx, cancel := context.WithCancel(t.Context())
		got, err := solveOn(&countdown{ctx, cancel, looks}, nil, p, Settings{Method: auto{}, Tolerance: 1e-6})
		cancel()
		require.NoError(t, err, looks)
		require.LessOrEqual(t, got.Bound, got.Objective)
		if got.Status == lp.Optimal {
			require.Greater(t, looks, 30, "the context is looked at too seldom")
			return
		}
		require.Equal(t, lp.Interrupted, got.Status, looks)
	}
}

func TestSparseTextIsNotTakenForFixedEffects(t *testing.T) {
	const documents, words = 6000, 4000
	for _, length := range []int{3, 12, 60} {
		rng, labels := testkit.Rand(length), make([]float64, documents)
		var x operator.Unsorted
		for i := range labels {
			for range length {
				x.Add(int(math.Pow(words, rng.Float64()))-1, 1)
			}
			x.EndRow()
			labels[i] = float64(2*rng.IntN(2) - 1)
		}
		a, err := x.Matrix(words)
		require.NoError(t, err)
		losses := []formulate.Term{formulate.Hinge{X: a, Y: labels}, formulate.Absolute{X: a, Y: labels}}
		if length == 3 {
			// A regression on so few words is one on fixed effects.
			losses = losses[:1]
		}
		for _, loss := range losses {
			p := solvetest.Stated(t, formulate.Model{Terms: []formulate.Term{loss, formulate.L1{Lambda: 1}}})
			require.Equal(t, hinges, firstEngine(t, p).engine, "%T on %d words", loss, length)
		}
	}
}
