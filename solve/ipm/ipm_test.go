package ipm

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func TestEachVariantKeepsUnderItsCeilingOnAWideProblem(t *testing.T) {
	p, optimum := solvetest.Planted(t, 3, testkit.Dense(testkit.Rand(3), 30, 1200, 0.5), true)
	for name, c := range map[string]struct {
		run            func(context.Context, *monitor.Monitor) error
		ceiling, inner int
	}{
		"direct":       {Method{}.Run, 12, 0},
		"sketch":       {Method{Linear: SparseSketch}.Run, 14, 200},
		"long steps":   {Plain{}.Run, 45, 0},
		"plain sketch": {Plain{Linear: SparseSketch}.Run, 45, 1200},
	} {
		got := solvetest.Optimum(t, p, 1e-7, c.ceiling, c.run)
		require.InEpsilon(t, optimum, got.Objective, 1e-6, name)
		require.LessOrEqual(t, got.InnerIterations, c.inner, name)
	}
}

func TestABandedProblemIsSolved(t *testing.T) {
	const rows = 600
	rng, a := testkit.Rand(4), mat.NewDense(rows, rows+4, nil)
	for i := range rows {
		copy(a.RawRowView(i)[i:], testkit.Normals(rng, 5))
		// A random band alone is exponentially ill-conditioned.
		a.Set(i, i+2, 8)
	}
	p, optimum := solvetest.Planted(t, 4, a, true)
	require.InEpsilon(t, optimum, solvetest.Optimum(t, p, 1e-8, 25, Method{}.Run).Objective, 1e-7)
}
