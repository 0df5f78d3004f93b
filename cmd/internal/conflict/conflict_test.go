package conflict

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/internal/testkit/spelling"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/simplex"
	"github.com/sparselp/sparselp/sparse"
)

func explained(t *testing.T, b interface{ Problem() (*lp.Problem, error) }, feasibility float64) Result {
	t.Helper()
	p, err := b.Problem()
	require.NoError(t, err)
	return explain(t, p, feasibility)
}

func explain(t *testing.T, p *lp.Problem, feasibility float64) Result {
	t.Helper()
	r, err := Solve(t.Context(), p, p.A.(*sparse.Matrix), solve.Settings{Tolerance: 1e-8}, feasibility)
	require.NoError(t, err)
	return r
}

// statusOf asks the simplex method about some rows, with the bounds of some variables, or of all for nil.
func statusOf(t *testing.T, p *lp.Problem, rows, variables []int) lp.Status {
	t.Helper()
	part := lp.Problem{A: p.A, Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), RowLower: slices.Clone(p.RowLower), RowUpper: slices.Clone(p.RowUpper)}
	for i := range part.RowLower {
		if !slices.Contains(rows, i) {
			part.RowLower[i], part.RowUpper[i] = -inf, inf
		}
	}
	for j := range part.Lower {
		if variables != nil && !slices.Contains(variables, j) {
			part.Lower[j], part.Upper[j] = -inf, inf
		}
	}
	s, err := solve.Solve(t.Context(), &part, solve.Settings{Method: simplex.Method{}, Tolerance: 1e-9})
	require.NoError(t, err)
	return s.Status
}

func requireMinimal(t *testing.T, p *lp.Problem, c *Conflict) {
	t.Helper()
	require.True(t, c.Minimal)
	require.Equal(t, lp.Infeasible, statusOf(t, p, c.Rows, append([]int{}, c.Variables...)))
	for at := range c.Rows {
		require.Equal(t, lp.Optimal, statusOf(t, p, slices.Delete(slices.Clone(c.Rows), at, at+1), nil), "row %d", c.Rows[at])
	}
}

func TestAConflictByHand(t *testing.T) {
	var b lp.Builder
	x, y, z := b.Variable(1, 0, 1), b.NonNegative(1), b.Variable(1, 0, 5)
	b.AtLeast(1, z.Times(1), x.Times(1))
	b.AtLeast(4, x.Times(1), y.Times(1))
	b.AtMost(2, y.Times(1))
	// 4·(1 − t) = 1 + 2·(1 + t).
	got := explained(t, &b, 0).Conflict
	require.Equal(t, [][]int{{1, 2}, {0}}, [][]int{got.Rows, got.Variables})
	require.InDelta(t, 1.0/6, got.Size, 1e-8)
	require.InDelta(t, 1.0/6, explained(t, &b, 0.16).Conflict.Size, 1e-8)
	require.Equal(t, lp.Optimal, explained(t, &b, 0.17).Status)
}

func TestBoundsThatCross(t *testing.T) {
	var b lp.Builder
	b.AtLeast(0, b.NonNegative(1).Times(1), b.Variable(1, 1+1e-9, 1).Times(1))
	require.Equal(t, []int{1}, explained(t, &b, 0).Conflict.Variables)
	require.InDelta(t, 1, explained(t, &b, 1e-7).Objective, 1e-8)
}

func TestNoRowOfAConflictCanBeLeftOut(t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		p, err := spelling.Model{Kind: spelling.Kind(seed) % spelling.Kinds, Seed: seed, Samples: 12, Features: 5, Density: 1, Infeasible: true}.Write(&spelling.Writer{Random: rng})
		require.NoError(t, err)
		requireMinimal(t, p, explain(t, p, 0).Conflict)

		// Random labels cannot be separated, in many overlapping ways.
		var b lp.Builder
		for range 4 + seed%12 {
			b.Variable(0, []float64{-inf, -3}[seed%2], inf)
		}
		for range 80 {
			var terms []lp.Term
			for j, v := range testkit.Normals(rng, 4+seed%12) {
				terms = append(terms, lp.Variable(j).Times(v))
			}
			b.AtLeast(1, terms...)
		}
		p, err = b.Problem()
		require.NoError(t, err)
		requireMinimal(t, p, explain(t, p, 0).Conflict)
	}
}

func TestARayHasOnlyWhatItNeeds(t *testing.T) {
	var b lp.Builder
	idle, x, y, capped := b.NonNegative(0), b.NonNegative(-1), b.NonNegative(0.5), b.Variable(-1, 0, 3)
	b.AtMost(1, x.Times(1), y.Times(-1), capped.Times(1))
	b.AtLeast(1, idle.Times(1), x.Times(1))
	require.Equal(t, []int{int(x), int(y)}, explained(t, &b, 0).Ray)
}
