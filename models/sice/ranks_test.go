package sice

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
)

// directScores counts, for each value, those below it and those that tie with it.
func directScores(x *mat.Dense, c Correlation) *mat.Dense {
	var scores mat.Dense
	n, _ := x.Dims()
	scores.Apply(func(_, j int, v float64) float64 {
		rank := 0.5
		for i := range n {
			if other := x.At(i, j); other < v {
				rank++
			} else if other == v {
				rank += 0.5
			}
		}
		if c == NormalScores {
			return math.Erfinv(2*rank/float64(n+1) - 1)
		}
		return rank
	}, x)
	return &scores
}

func TestRankCorrelationsMatchTheirDefinitions(t *testing.T) {
	const n, d = 50, 6
	for seed, density := range []float64{1, 0.6, 0.15} {
		x := testkit.Dense(testkit.Rand(seed), n, d, density)
		for i := range n {
			// These columns have ties, only positive values and only negative ones.
			row := x.RawRowView(i)
			row[0], row[1], row[2] = math.Round(2*row[0]), math.Abs(row[1]), -math.Ceil(math.Abs(row[2]))
		}
		for _, c := range []Correlation{Spearman, NormalScores} {
			var want, got mat.SymDense
			stat.CorrelationMatrix(&want, directScores(x, c), nil)
			stat.CovarianceMatrix(&got, c.transformed(testkit.Sparse(t, x), 2), nil)
			got.ScaleSym(float64(n-1)/n, &got)
			require.True(t, mat.EqualApprox(&want, &got, 1e-10), "correlation %d at density %v", c, density)
		}
	}
}

func TestOnlyHeavyTailsCallForRanks(t *testing.T) {
	warns := func(x *mat.Dense, c Correlation) bool {
		data, err := datasets.New(x, nil)
		require.NoError(t, err)
		estimate, err := Fit(t.Context(), data, Options{Lambda: 0.3, Correlation: c})
		require.NoError(t, err)
		return strings.Contains(strings.Join(estimate.Warnings, " "), "tails are heavy")
	}
	x := testkit.Dense(testkit.Rand(1), 200, 10, 1)
	require.False(t, warns(x, Pearson))
	x.Set(7, 3, -40)
	require.True(t, warns(x, Pearson))
	require.False(t, warns(x, Spearman))
	require.False(t, warns(testkit.Dense(testkit.Rand(1), 200, 10, 0.03), Pearson))
}
