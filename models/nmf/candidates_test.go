package nmf

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestErrorsOfSparseAndDenseRowsMatchTheirDefinition(t *testing.T) {
	const n, d = 60, 200
	for seed, density := range []float64{0.005, 0.04, 0.5} {
		x := testkit.Dense(testkit.Rand(seed), n, d, density)
		x.Apply(func(_, _ int, v float64) float64 { return math.Abs(v) }, x)
		c, err := newCandidates(testkit.Sparse(t, x), nil)
		require.NoError(t, err)
		anchors, _ := c.project(t.Context(), 10)
		errors, weights := c.explain(c.spread(n), anchors)
		for i := range n {
			residual := c.dense(i)
			for a, anchor := range anchors {
				floats.AddScaled(residual, -weights[i*len(anchors)+a], c.dense(anchor))
			}
			require.InDelta(t, floats.Norm(residual, 1), errors[i], 1e-13)
		}
	}
}
