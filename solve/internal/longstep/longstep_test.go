package longstep_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/longstep"
)

func requireSubgradient(t *testing.T, f longstep.Func, value, slope float64) {
	t.Helper()
	slopeAt := func(v float64) float64 {
		switch {
		case v < f.Lower:
			return f.Below
		case v > f.Upper:
			return f.Above
		}
		return f.Between
	}
	require.GreaterOrEqual(t, slope, slopeAt(value-1e-9))
	require.LessOrEqual(t, slope, slopeAt(value+1e-9))
}

// Subgradients that add up to zero prove a minimum. Each problem after a seed's first starts from the last one's vertex.
func TestEveryStartEndsAtAMinimum(t *testing.T) {
	var tableau longstep.Tableau
	for seed := range 60 {
		rng := testkit.Rand(seed)
		rows, variables := 1+rng.IntN(30), 1+rng.IntN(30)
		a := testkit.Dense(rng, rows, variables, 0.6)
		var last []longstep.Place
		for range 3 {
			tableau.Reset(rows, variables)
			for p := range rows {
				copy(tableau.Row(p), a.RawRowView(p))
			}
			for at := range tableau.Funcs {
				lower, width := rng.NormFloat64(), []float64{0, rng.Float64(), math.Inf(1)}[rng.IntN(3)]
				tableau.Funcs[at] = longstep.Func{Lower: lower, Upper: lower + width, Below: -rng.Float64(), Between: rng.Float64(), Above: 1 + rng.Float64()}
			}
			copy(tableau.Places, last)
			tableau.Solve(t.Context())
			last = append(last[:0], tableau.Places...)

			values, slopes := make([]float64, variables+rows), make([]float64, variables+rows)
			tableau.Each(func(quantity int, value, slope float64) {
				requireSubgradient(t, tableau.Funcs[quantity], value, slope)
				values[quantity], slopes[quantity] = value, slope
			})
			for p := range rows {
				for q, entry := range a.RawRowView(p) {
					values[variables+p] -= entry * values[q]
					slopes[q] += entry * slopes[variables+p]
				}
			}
			require.InDeltaSlice(t, make([]float64, rows), values[variables:], 1e-8)
			require.InDeltaSlice(t, make([]float64, variables), slopes[:variables], 1e-8)
		}
	}
}
