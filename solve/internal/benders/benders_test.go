package benders_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/benders"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/solve/ipm"
)

func TestCutsReachTheOptimumOfTheWholeProgram(t *testing.T) {
	const n = 16
	for seed := range 18 {
		m := testkit.Dense(testkit.Rand(seed), n, 4+seed, []float64{1, 0.5, 0.25}[seed%3])
		m.Apply(func(_, _ int, v float64) float64 { return math.Ceil(math.Abs(v) * float64(1+seed%2*100)) }, m)
		// A copy and an empty candidate are ordinary input.
		m.SetRow(1, m.RawRowView(0))
		clear(m.RawRowView(2))
		for i := range n {
			floats.Scale(1/max(1, floats.Sum(m.RawRowView(i))), m.RawRowView(i))
		}
		for at, stated := range []formulate.SeparableNMF{{}, {Noise: 0.05}, {Noise: 0.4}, {Noise: 0.3}, {Rank: 2}, {Rank: 3}} {
			var start []float64
			if at >= 3 {
				start = slices.Repeat([]float64{0.1}, n)
			}
			if at == 5 {
				// A reduced matrix has both signs.
				m.Apply(func(i, j int, v float64) float64 { return v * float64(1-(i+j)%3) }, m)
			}
			stated.M = testkit.Sparse(t, m)
			p := solvetest.Stated(t, stated)
			whole, _, err := p.Recourse.Extensive()
			require.NoError(t, err)
			whole.Certifier = nil
			want := solvetest.Optimum(t, whole, 1e-8, 100, ipm.Method{}.Run).Objective
			got := solvetest.Optimum(t, p, 1e-7, 100, func(ctx context.Context, m *monitor.Monitor) error {
				return benders.New(m, hottopixx.Recognise(p)).Solve(ctx, start)
			})
			require.InEpsilon(t, want, got.Objective, 1e-6, "seed %d, program %d", seed, at)
			require.LessOrEqual(t, got.Bound, want*(1+1e-7))
		}
	}
}
