package colgen_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/solve/internal/colgen"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/solve/ipm"
)

func TestWorkingSetsReachTheOptimumOfTheWholeProgramFromAnyGuess(t *testing.T) {
	data, _, err := datasets.Separable{Rows: 24, Columns: 8, Anchors: 3, Noise: 0.02}.Generate(1)
	require.NoError(t, err)
	for _, stated := range []formulate.SeparableNMF{{M: data.X, Noise: 0.05}, {M: data.X, Rank: 3}} {
		whole, _, err := solvetest.Stated(t, stated).Recourse.Extensive()
		require.NoError(t, err)
		whole.Certifier = nil
		want := solvetest.Optimum(t, whole, 1e-9, 50, ipm.Method{}.Run).Objective
		for _, stated.Guess = range [][]int{nil, {23}, {5, 6, 7, 8}} {
			p := solvetest.Stated(t, stated)
			got := solvetest.Optimum(t, p, 1e-6, 150, func(ctx context.Context, m *monitor.Monitor) error {
				return colgen.Solve(ctx, m, hottopixx.Recognise(p))
			})
			require.InEpsilon(t, want, got.Objective, 2e-6)
			require.LessOrEqual(t, got.Bound, want+1e-8)
			require.InEpsilon(t, got.Objective, p.Objective(got.X), 1e-12)
		}
	}
}
