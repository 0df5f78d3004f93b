package solve

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/internal/testkit/spelling"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/simplex"
)

func spelt(t *testing.T, model spelling.Model, seed, style int, decades float64) *lp.Problem {
	t.Helper()
	random := testkit.Rand(seed)
	p, err := model.Write(&spelling.Writer{Random: random, Style: style})
	require.NoError(t, err)
	p, err = spelling.Scramble(p, random, decades)
	require.NoError(t, err)
	return p
}

// requireKKT checks a solution by the textbook conditions, with none of the monitor's code.
func requireKKT(t *testing.T, p *lp.Problem, s *lp.Solution, name string) {
	t.Helper()
	const slack = 1e-5
	activity, gap := make([]float64, len(s.Y)), 0.0
	p.A.Mul(activity, s.X)
	check := func(value, dual, lower, upper float64) {
		require.InDelta(t, min(max(value, lower), upper), value, slack*(1+math.Abs(value)), name)
		bound := lower
		if dual < 0 {
			bound = upper
		}
		if math.IsInf(bound, 0) {
			require.InDelta(t, 0, dual, slack, name)
		} else {
			gap += math.Abs(dual * (value - bound))
		}
	}
	for i, y := range s.Y {
		lower, upper := p.RowBounds(i)
		check(activity[i], y, lower, upper)
	}
	for j, reduced := range p.ReducedCosts(s.Y) {
		lower, upper := p.Bounds(j)
		check(s.X[j], reduced, lower, upper)
	}
	require.Less(t, gap, slack*(1+math.Abs(s.Objective)), name)
	require.InDelta(t, p.Objective(s.X), s.Objective, 1e-12*(1+math.Abs(s.Objective)), name)
}

// The simplex method lifts nothing, and so is the general route.
func TestAnySpellingHasTheAnswerOfTheGeneralRoute(t *testing.T) {
	seeds := 330
	if testing.Short() {
		seeds = 66
	}
	for seed := range seeds {
		random := testkit.Rand(seed)
		model := spelling.Model{
			Kind: spelling.Kind(seed) % spelling.Kinds, Seed: seed / 2, Samples: 8 + random.IntN(20), Features: 3 + random.IntN(7),
			Density: []float64{1, 0.4}[random.IntN(2)], Extra: random.IntN(3) == 0, Infeasible: seed%13 == 0, Unbounded: seed%17 == 0,
		}
		want, err := Solve(t.Context(), spelt(t, model, seed, 1, 0), Settings{Method: simplex.Method{}, Tolerance: 1e-8})
		require.NoError(t, err)
		for variant, method := range []Method{nil, nil, ipm.Method{}} {
			p, sign, name := spelt(t, model, seed+variant, seed*(variant%2), float64(seed%3)), 1.0, fmt.Sprintf("%+v, variant %d of seed %d", model, variant, seed)
			if want.Status == lp.Optimal && random.IntN(4) == 0 {
				p, err = spelling.Dual(p)
				require.NoError(t, err)
				sign = -1
			}
			var log strings.Builder
			got, err := Solve(t.Context(), p, Settings{Method: method, Tolerance: 1e-8, Log: func(line string) { log.WriteString(line) }})
			require.NoError(t, err, name)
			require.Equal(t, want.Status, got.Status, name)
			if want.Status == lp.Optimal {
				require.InDelta(t, sign*want.Objective, got.Objective, 1e-7*(1+math.Abs(want.Objective)), name)
				require.LessOrEqual(t, got.Bound, sign*want.Objective+1e-10*(1+math.Abs(want.Objective)), name)
				// A rescue would hide a rule that changes the problem.
				require.NotContains(t, log.String(), "stalled", name)
				requireKKT(t, p, got, name)
			}
		}
	}
}

func firstEngine(t *testing.T, p *lp.Problem) route {
	t.Helper()
	routes, err := plan(t.Context(), solvetest.Monitor(t, p, 1e-6))
	require.NoError(t, err)
	return routes[0]
}

func TestEverySpellingIsLiftedToTheSameSize(t *testing.T) {
	const n, d = 40, 6
	for kind, want := range map[spelling.Kind]struct {
		engine
		weights, scores int
	}{
		spelling.SVM: {hinges, d + 1, n}, spelling.Insensitive: {hinges, d + 1, n}, spelling.Fused: {hinges, d + 1, n + d - 1},
		spelling.Multiclass: {hinges, 4*d + n, 4 * n}, spelling.Budget: {interior, 2*d + 1, n + 1}, spelling.Monotone: {interior, d + 1, n + d - 1},
	} {
		for style := range 40 {
			got := firstEngine(t, spelt(t, spelling.Model{Kind: kind, Seed: 1, Samples: n, Features: d, Density: 1}, style, style, 1))
			name := fmt.Sprintf("%v in style %d: %s", kind, style, got.model.Describe().Description)
			if want.engine != got.engine || got.model.Weights() > want.weights || got.model.Scores() > want.scores {
				t.Error(name, got.engine, got.model.Weights(), got.model.Scores())
			}
		}
	}
}
