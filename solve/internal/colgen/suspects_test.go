package colgen

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func TestPartialChecksKeepTheOptimum(t *testing.T) {
	testkit.SkipSlow(t)
	data, _, err := datasets.Separable{Rows: 3300, Columns: 8, Anchors: 8, Noise: 0.3}.Generate(1)
	require.NoError(t, err)
	p := solvetest.Stated(t, formulate.SeparableNMF{M: data.X, Rank: 5})
	partial := 0
	solve := func(alwaysFull bool) *lp.Solution {
		return solvetest.Optimum(t, p, 1e-3, 1000, func(ctx context.Context, m *monitor.Monitor) error {
			s := newSearch(m, hottopixx.Recognise(p))
			for {
				if alwaysFull {
					s.lastMisfits = nil
				}
				if err := s.round(ctx); err != nil || m.Solved() {
					return err
				}
				partial += min(1, s.partialRounds)
				require.True(t, s.refine())
			}
		})
	}
	want, got := solve(true), solve(false)
	require.Positive(t, partial)
	require.LessOrEqual(t, got.Bound, want.Objective)
	require.LessOrEqual(t, want.Bound, got.Objective)
}
