package lift_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/lift"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/lp/mps"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/simplex"
)

var inf = math.Inf(1)

// parse takes an objective, rows and bounds in CPLEX's format, with a bar between them and semicolons for its lines.
func parse(t *testing.T, text string) *form.Form {
	t.Helper()
	parts := strings.Split(strings.ReplaceAll(text, ";", "\n"), "|")
	model, err := mps.Read(t.Context(), strings.NewReader("Minimize\n"+parts[0]+"\nSubject To\n"+parts[1]+"\nBounds\n"+parts[2]+"\nEnd\n"), mps.ReadOptions{})
	require.NoError(t, err)
	f, err := form.Write(t.Context(), model.Problem, inf)
	require.NoError(t, err)
	return f
}

// optimum solves a form by the simplex method, with a variable for each segment.
func optimum(t *testing.T, f *form.Form) form.Point {
	t.Helper()
	var b lp.Builder
	for range f.Weights() {
		b.Variable(0, -inf, inf)
	}
	for o := range f.Funcs.Len() {
		terms, g, base := []lp.Term{lp.Variable(o).Times(1)}, f.Funcs.At(o), 0.0
		if o >= f.Weights() {
			index, value := f.A.Row(o - f.Weights())
			terms = nil
			for p, j := range index {
				terms = append(terms, lp.Variable(j).Times(value[p]))
			}
		}
		if !g.Linear() {
			base = g.Knot(0)
		}
		for k := range g.Knots() + 1 {
			if from, to := g.Segment(k); !math.IsInf(g.Slope(k), 0) {
				start := min(max(base, from), to)
				terms = append(terms, b.Variable(g.Slope(k), from-start, to-start).Times(-1))
			}
		}
		b.Equal(base, terms...)
	}
	p, err := b.Problem()
	require.NoError(t, err)
	s, err := solve.Solve(t.Context(), p, solve.Settings{Method: simplex.Method{}, Tolerance: 1e-10})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, s.Status)
	point := form.NewPoint(f.Funcs.Len())
	copy(point.Value[:f.Weights()], s.X)
	for o, y := range s.Y {
		point.Slope[o] = -y
	}
	f.Complete(nil, point)
	return point
}

// requireUndone requires that the optimum of a lifted form is restored to one of the given form, in values and in slopes.
func requireUndone(t *testing.T, given *form.Form, l *lift.Lifted) {
	t.Helper()
	const rounding = 1e-9
	point := optimum(t, l.Form)
	objective := l.Objective(point.Value)
	point = l.Restore(nil, point)
	completed := point.Clone()
	given.Complete(nil, completed)
	require.InDeltaSlice(t, completed.Value, point.Value, rounding)
	require.InDeltaSlice(t, completed.Slope, point.Slope, rounding)
	// The dual has the opposite sign.
	require.InDelta(t, math.Abs(objective), math.Abs(given.Objective(point.Value)), rounding)
	for o, value := range point.Value {
		g, slope := given.Funcs.At(o), point.Slope[o]
		least, most := g.Slopes()
		require.InDelta(t, g.Clamp(value), value, rounding, "argument %d", o)
		require.InDelta(t, min(max(slope, least), most), slope, rounding, "argument %d", o)
		require.InDelta(t, g.Minimum(slope), g.Value(value)-slope*value, rounding, "argument %d", o)
	}
}

func TestEachRuleMatchesItsPatternAndNoNearMiss(t *testing.T) {
	const magnitude = "u - x - 2 y >= -3; u + x + 2 y >= 3; x + y <= 1"
	for name, c := range map[string]struct {
		step lift.Step
		// The near miss is the program with one text replaced by another.
		program, from, to string
		weights, scores   int
	}{
		"a bound as a row":      {lift.FoldScores, "x + y | 2 x >= 3; x + y >= 2 |", "2 x >=", "2 x + 1e-30 y >=", 2, 1},
		"a residual":            {lift.FoldSlacks, "x + 3 p + n | x + p - n = 4 | x <= 9", "= 4", ">= 4", 0, 1},
		"the slack of a hinge":  {lift.FoldWeights, "x + 0.4 s | 2 x + s >= 1; x + y <= 5; x - y >= -1 |", "x - y >=", "x - y + s >=", 2, 3},
		"a fixed weight":        {lift.FixWeights, "x + y | x + 2 y >= 3 | y = 1", "y = 1", "1 <= y <= 1.000001", 1, 1},
		"a dominated weight":    {lift.FixWeights, "x + y | x - y >= 3; x - 2 y >= 1 |", "x - 2 y", "x + 2 y", 1, 2},
		"a free row":            {lift.DropScores, "x + y | x + y >= -inf; x + 2 y >= 1 |", "-inf", "-1e9", 2, 1},
		"a magnitude":           {lift.FoldEpigraphs, "u + 0.1 x | " + magnitude + " | u free", "u + x + 2 y", "u + x + 2.000001 y", 2, 2},
		"a magnitude and floor": {lift.FoldEpigraphs, "u + 0.1 x | " + magnitude + " | 1.5 <= u <= 2.5", "x + y <=", "x + y + 0.1 u <=", 2, 2},
		"a nested maximum":      {lift.FoldNested, "t | t - u >= 0; u - x >= 1; u + x >= 2; t + x >= 0; t - 2 x >= 0 | u free; t free; x free", "t |", "t + 0.1 u |", 2, 4},
		"parallel rows":         {lift.JoinParallelScores, "- x - y | x + 3 y >= 1; -2 x - 6 y >= -8 |", "6 y", "6.000001 y", 2, 1},
		"a split weight":        {lift.JoinSplitWeights, "p + n + y | p - n + y >= 1; 2 p - 2 n - y >= 1 |", "p + n", "p + 2 n", 2, 2},
		"opposite weights":      {lift.JoinOppositeWeights, "p + 5 n + y | p - 3 n + y <= -1; 2 p - 6 n - y <= 1 |", "6 n", "6.000001 n", 2, 2},
		"a defined weight":      {lift.SubstituteDefined, "x + y | r - x + y = 1; r + 3 x >= 4 | r free", "r free", "r <= 9", 3, 2},
		"a maximum of two":      {lift.SubstituteShared, "u | u - x >= 1; u + x - y >= 2; x + y >= 3 | u free", "x + y >=", "x + y + u >=", 3, 3},
		"parts under a maximum": {lift.UnsplitMagnitudes, "t + x | x - p + n = 2; p + n - t <= 0 | x <= 1", "p + n - t <=", "p + n - t =", 4, 2},
		"a nested maximum, and no weight in a norm": {
			lift.FoldNested, "t | t - u >= 0; u - x >= 1; u + x >= 2; t + x >= 0; t - 2 x >= 0 | u free; t free; x free", "u - x >=", "u + t >=", 2, 4,
		},
		"a budget": {
			lift.SplitBudgets, "- x - 2 y | u - x >= 0; u + x >= 0; v - y >= 0; v + y >= 0; u + v + z <= 1 | x free; y free; u free; v free",
			"x free; y free", "x <= 7; y <= 7", 5, 1,
		},
		"a dual": {
			func(f *form.Form) *lift.Lifted { return lift.TryDual(t.Context(), &lift.Lifted{Form: f}) },
			"- a - 2 b - c | a + b - c = 0.5; a - b + 2 c = 1 | a <= 1; b <= 1; c <= 1", "a <= 1; b <= 1; c <= 1", "c >= 0", 2, 3,
		},
	} {
		t.Run(name, func(t *testing.T) {
			given := parse(t, c.program)
			l := c.step(given)
			require.NotSame(t, given, l.Form)
			require.Equal(t, [2]int{c.weights, c.scores}, [2]int{l.Weights(), l.Scores()})
			requireUndone(t, given, l)

			require.Contains(t, c.program, c.from)
			near := parse(t, strings.Replace(c.program, c.from, c.to, 1))
			require.Same(t, near, c.step(near).Form)
			for _, f := range []*form.Form{given, near} {
				all, err := lift.Lift(t.Context(), f, lift.Full, nil)
				require.NoError(t, err)
				if all.Weights() > 0 {
					requireUndone(t, f, all)
				}
			}
		})
	}
}

func TestNoFormIsOfferedOnceTheContextHasEnded(t *testing.T) {
	given := parse(t, "e + f | e - w >= -3; e + w >= 3; f - w >= -1; f + w >= 1 | w free")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	offers := 0
	stop := func(lift.Stage, *form.Form) bool {
		offers++
		cancel()
		return false
	}
	for range 2 {
		_, err := lift.Lift(ctx, given, lift.Full, stop)
		require.ErrorIs(t, err, context.Canceled)
		require.Equal(t, 1, offers)
	}
}
