package homotopy

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
)

// randomCovariance has variables whose deviations differ by up to a factor of three.
func randomCovariance(t *testing.T, seed, samples, variables int) *covariance.Matrix {
	t.Helper()
	rng, units := testkit.Rand(seed), make([]float64, variables)
	for j := range units {
		units[j] = 1 + 2*rng.Float64()
	}
	s, err := covariance.New(testkit.Sparse(t, mat.NewDense(samples, variables, testkit.Normals(rng, samples*variables))), units, 0)
	require.NoError(t, err)
	require.NoError(t, s.Prepare(t.Context(), nil, variables))
	return s
}

func TestTheTableauTakesThePivotsOfTheRevisedMethod(t *testing.T) {
	for _, c := range []struct {
		name               string
		samples, variables int
		neighborhood       bool
		lambdas            []float64
		lastStage          stage
	}{
		{"clime", 200, 75, false, []float64{0.3, 0.05, 0.02, 0.02, 1e-3}, onTableau},
		{"neighborhood", 200, 64, true, []float64{0.01, 2e-3, 1e-4}, onTableau},
		{"singular, past the least feasible λ", 50, 70, false, []float64{0.5, 1e-3}, revisedOnly},
	} {
		t.Run(c.name, func(t *testing.T) {
			selector := &dantzig.Selector{S: randomCovariance(t, c.variables, c.samples, c.variables), Neighborhood: c.neighborhood}
			both, revised := New(selector, 1e-9, 0), New(selector, 1e-9, 0)
			for selector.Variable = range 4 {
				both.Begin(selector, c.lambdas[len(c.lambdas)-1])
				revised.Begin(selector, c.lambdas[len(c.lambdas)-1])
				revised.stage = revisedOnly
				for _, lambda := range c.lambdas {
					want, err := revised.Descend(t.Context(), lambda)
					require.NoError(t, err)
					got, err := both.Descend(t.Context(), lambda)
					require.NoError(t, err)
					require.Equal(t, lp.Optimal, got.Status)
					require.InEpsilon(t, want.Lambda, got.Lambda, 1e-9)
					require.InDeltaSlice(t, want.X, got.X, 1e-7)
					require.Equal(t, want.Iterations, got.Iterations)
				}
				require.NotNil(t, both.tableau)
				require.Equal(t, c.lastStage, both.stage, "the tableau's basis needs no mending")
			}
		})
	}
}

func TestThePivotLimitStopsTheTableau(t *testing.T) {
	selector := &dantzig.Selector{S: randomCovariance(t, 1, 200, 75)}
	p := New(selector, 1e-9, 70)
	p.Begin(selector, 1e-3)
	got, err := p.Descend(t.Context(), 1e-3)
	require.NoError(t, err)
	require.NotNil(t, p.tableau)
	require.Equal(t, lp.Limit, got.Status)
	require.Equal(t, 70, got.Iterations)
}
