package maxcd

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/maxipm"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func TestTheBlockStepProjectsOnTheSimplex(t *testing.T) {
	// From duals (1, 0, 0), scores (0, 3, −5) at θ = 1/4 move 3/8 from the first piece to the second.
	terms := []term{{0, 0.25}, {3, 0.25}, {-5, 0.25}}
	require.InDelta(t, 1.5, simplexThreshold(terms, []float64{1, 0, 0}), 1e-15)
	require.Equal(t, []term{{0, 0.25}, {3, 0.25}, {-5, 0}}, terms)
}

func TestTheActiveSetShrinksTheProblemAndKeepsUnderTheCeiling(t *testing.T) {
	for classes := 2; classes <= 5; classes += 3 {
		p := solvetest.Stated(t, solvetest.SVM(t, 1, 200, 3000, classes, 0.05))
		program := maxsum.Recognise(p)
		got := solvetest.Optimum(t, p, 1e-3, 450, func(ctx context.Context, m *monitor.Monitor) error {
			s := newSolver(m, program)
			err := s.run(ctx, Handover{Due: func(Progress) bool { return false }})
			require.Less(t, 4*len(s.set.columns), program.Weights())
			return err
		})
		exact := solvetest.Optimum(t, p, 1e-7, 60, func(ctx context.Context, m *monitor.Monitor) error { return maxipm.Solve(ctx, m, program, nil) })
		require.InEpsilon(t, exact.Objective, got.Objective, 1e-3)
		require.LessOrEqual(t, got.Bound, exact.Objective)
	}
}

// Uncentred, these rows take 1,900 and 2,700 sweeps.
func TestRowsFarFromTheOriginTakeFewSweeps(t *testing.T) {
	const rows, cols = 120, 300
	for classes, ceiling := range map[int]int{2: 500, 12: 2400} {
		rng := testkit.Rand(classes)
		x, means, labels := testkit.Dense(rng, rows, cols, 1), testkit.Dense(rng, classes, cols, 0.2), make([]int, rows)
		x.Apply(func(i, j int, v float64) float64 {
			labels[i] = i % classes
			return 1 + (v+means.At(labels[i], j))/10
		}, x)
		p := solvetest.Stated(t, formulate.SVM{X: testkit.Sparse(t, x), Class: labels, Classes: classes, Lambda: 0.05})
		program := maxsum.Recognise(p)
		got := solvetest.Optimum(t, p, 1e-3, ceiling, func(ctx context.Context, m *monitor.Monitor) error {
			return newSolver(m, program).run(ctx, Handover{Due: func(Progress) bool { return false }})
		})
		exact := solvetest.Optimum(t, p, 1e-7, 80, func(ctx context.Context, m *monitor.Monitor) error { return maxipm.Solve(ctx, m, program, nil) })
		require.InEpsilon(t, exact.Objective, got.Objective, 1e-3)
		require.LessOrEqual(t, got.Bound, exact.Objective)
	}
}
