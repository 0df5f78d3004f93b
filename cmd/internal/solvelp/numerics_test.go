package solvelp

import (
	"math"
	"math/big"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/lp/mps"
	"github.com/sparselp/sparselp/solve"
)

func sample(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", name))
	require.NoError(t, err)
	return path
}

func TestHugeBoundsAndIllConditionedFitsAreSolved(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	for name, want := range map[string]float64{
		"box-1e12.mps": 34.05599247, "collinear-box-1e15.mps": 34.05599247, "minimax-degree4.mps": 0.1875478047, "minimax-degree11.mps": 0.01202754969,
	} {
		got := sh.Run(0, "--json", sample(t, name)).Summary()
		require.InDelta(t, want, got.Objective, 1e-6*(1+want), name)
		require.LessOrEqual(t, got.Bound, want*(1+1e-9), name)
	}
}

func TestBoundsThatABinaryVariableLosesGetAWarning(t *testing.T) {
	require.Contains(t, testkit.NewShell(t, nil).Run(0, "--relax", sample(t, "binary_bound.lp")).Stderr, "binary")
}

// The blur's equations have no negative entry, so each caps its variables. Any duals then give a bound, which is summed
// here in exact arithmetic. A solver that drops entries below 1e-12 finds 7.9923 instead, for another problem.
func TestTheBoundOfABlurHoldsInExactArithmetic(t *testing.T) {
	file, err := os.Open(sample(t, "blur.mps"))
	require.NoError(t, err)
	defer file.Close()
	model, err := mps.Read(t.Context(), file, mps.ReadOptions{})
	require.NoError(t, err)
	p := model.Problem
	s, err := solve.Solve(t.Context(), p, solve.Settings{Tolerance: 1e-6})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, s.Status)
	require.Equal(t, p.RowLower, p.RowUpper)

	exact := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	times := func(a, b *big.Rat) *big.Rat { return a.Mul(a, b) }
	bound, column := new(big.Rat), operator.Columns(p.A)
	for i, y := range s.Y {
		bound.Add(bound, times(exact(y), exact(p.RowLower[i])))
	}
	for j, cost := range p.Cost {
		require.Zero(t, p.Lower[j])
		reduced, ceiling := exact(cost), math.Inf(1)
		index, value := column(j)
		for e, i := range index {
			require.Positive(t, value[e])
			reduced.Sub(reduced, times(exact(s.Y[i]), exact(value[e])))
			ceiling = min(ceiling, 1.001*p.RowLower[i]/value[e])
		}
		if reduced.Sign() < 0 {
			bound.Add(bound, times(reduced, exact(ceiling)))
		}
	}
	proved, _ := bound.Float64()
	require.InDelta(t, s.Objective, proved, 1e-5)
}

func TestAConflictOfRoundingSizeIsNamedAndCanBeAccepted(t *testing.T) {
	sh, file := testkit.NewShell(t, nil), sample(t, "transport-float32.mps")
	got := testkit.Decode[summary[string]](sh.Run(4, "--json", file))
	require.InDelta(t, 7.5e-9, got.Conflict.Size, 1e-9)
	require.NotEmpty(t, got.Conflict.Rows)
	require.Contains(t, sh.Run(4, "", file).Stdout, "--feasibility")
	require.InDelta(t, 0.3018, sh.Run(0, "--json --feasibility 1e-7", file).Summary().Objective, 1e-4)
	sh.Run(4, "--feasibility 1e-9", file)
}
