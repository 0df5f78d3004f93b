package sift

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/lift"
	"github.com/sparselp/sparselp/internal/testkit/spelling"
	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func TestASmallWorkingSetReachesTheOptimumOfTheWhole(t *testing.T) {
	for _, model := range []spelling.Model{
		{Kind: spelling.Monotone, Samples: 12_000, Features: 4},
		{Kind: spelling.Chebyshev, Samples: 5000, Features: 10},
		{Kind: spelling.Budget, Samples: 30, Features: 2500},
		{Kind: spelling.SVM, Samples: 40, Features: 2500, Extra: true},
		{Kind: spelling.Multiclass, Samples: 2500, Features: 12, Extra: true},
	} {
		model.Seed, model.Density = 1, 1
		p, err := model.Write(&spelling.Writer{Style: 1})
		require.NoError(t, err)
		f, err := form.Write(t.Context(), p, math.Inf(1))
		require.NoError(t, err)
		l, err := lift.Lift(t.Context(), f, lift.Full, nil)
		require.NoError(t, err)
		task := barrier.Task{Form: l.Form, Restore: func(point form.Point) (x, y []float64) { return f.Solution(p, l.Restore(nil, point)) }}

		whole := solvetest.Monitor(t, p, 1e-7)
		require.NoError(t, barrier.Solve(t.Context(), whole, task, barrier.Options{}))
		s := &sifter{Task: task, monitor: solvetest.Monitor(t, p, 1e-7), units: l.FindUnits(t.Context(), nil), a: csr.View(l.A)}
		require.NoError(t, s.sift(t.Context()), model.Kind)

		want, _ := whole.Best()
		got, _ := s.monitor.Best()
		require.InDelta(t, want, got, 2e-7*(1+want), model.Kind)
		require.Less(t, len(s.members), l.Funcs.Len()/2, model.Kind)
	}
}
