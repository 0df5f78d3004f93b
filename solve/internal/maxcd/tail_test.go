package maxcd

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/maxipm"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func TestTheTailsProjectionIsTheSweepsWhateverWasActive(t *testing.T) {
	for seed := range 200 {
		rng, n := testkit.Rand(seed), 2+seed%5
		pieces, terms, dual, cost := make([]halpernPiece, n), make([]term, n), make([]float64, n), 0.0
		for o := range pieces {
			terms[o], dual[o] = term{3 * rng.NormFloat64(), rng.ExpFloat64()}, rng.Float64()
			pieces[o], cost = halpernPiece{step: terms[o].theta, score: terms[o].score, now: dual[o], active: float64(rng.IntN(2))}, cost+dual[o]
		}
		pieces[seed%n].active = 1
		moveDuals(pieces, make([]float32, n), make([]float32, n), cost, 0.5)
		threshold := simplexThreshold(terms, dual)
		for o, term := range terms {
			want := 0.0
			if term.theta > 0 {
				want = dual[o] + (term.score-threshold)*term.theta
			}
			require.InDelta(t, want, pieces[o].next, 1e-12, "seed %d", seed)
		}
	}
}

func TestTheTailReachesTheOptimumOfTheInteriorPointMethod(t *testing.T) {
	for _, classes := range []int{2, 5} {
		p := solvetest.Stated(t, solvetest.SVM(t, 2, 80, 1000, classes, 0.03))
		program := maxsum.Recognise(p)
		got := solvetest.Optimum(t, p, 1e-7, 40_000, func(ctx context.Context, m *monitor.Monitor) error {
			s := newSolver(m, program)
			require.ErrorIs(t, s.run(ctx, Handover{Due: func(now Progress) bool { return now.Gap < tailGap }}), ErrSlow)
			// The working set is too small to start the tail by itself.
			require.NoError(t, s.tailRound(ctx))
			err := s.run(ctx, Handover{Due: func(Progress) bool { return false }})
			require.True(t, s.inTail())
			return err
		})
		exact := solvetest.Optimum(t, p, 1e-9, 60, func(ctx context.Context, m *monitor.Monitor) error { return maxipm.Solve(ctx, m, program, nil) })
		require.InEpsilon(t, exact.Objective, got.Objective, 1e-7)
		require.LessOrEqual(t, got.Bound, exact.Objective)
	}
}

func TestTheTailTakesTheSameStepsOnAnyNumberOfThreads(t *testing.T) {
	p := solvetest.Stated(t, solvetest.SVM(t, 3, 1000, 3000, 4, 0.02))
	s := newSolver(solvetest.Monitor(t, p, 1e-6), maxsum.Recognise(p))
	require.ErrorIs(t, s.run(t.Context(), Handover{Due: func(now Progress) bool { return now.Sweeps > 10 }}), ErrSlow)
	var ends [2]state
	for at, threads := range []int{1, 3} {
		random := *s.random
		s.monitor.Team = parallel.NewTeam(threads)
		h := s.newHalpern()
		require.Len(t, h.parts, threads)
		h.setWeight(s.eta * h.likeSweeps)
		for step := range 20 {
			h.step(float64(step+1) / float64(step+2))
		}
		ends[at].copyFrom(&s.current)
		h.result(&ends[at])
		s.monitor.Team.Close()
		*s.random = random
	}
	require.NotEqual(t, s.current.w, ends[0].w)
	require.Equal(t, ends[0], ends[1])
}
