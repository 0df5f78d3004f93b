package erm_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/erm"
	"github.com/sparselp/sparselp/solve"
)

// A constant feature of size c has the penalty λb²/2c², so a huge one is an intercept in all but name.
func TestAnInterceptIsAConstantFeatureWithNoPenalty(t *testing.T) {
	const n, d, huge = 60, 8, 1e6
	for seed, density := range []float64{1, 0.7, 0.2} {
		rng := testkit.Rand(seed)
		x, y := testkit.Dense(rng, n, d+1, density), make([]float64, n)
		for i := range y {
			y[i] = math.Copysign(1, x.At(i, 0)+rng.NormFloat64()+1)
			x.Set(i, 0, x.At(i, 0)+50)
			x.Set(i, d, huge)
		}
		for _, loss := range []erm.Loss{erm.Logistic, erm.Squared, erm.SmoothHinge} {
			settings := solve.Settings{Tolerance: 1e-8}
			want := fit(t, dataset(t, x, y), erm.Options{Loss: loss, Settings: settings})
			_, weights := want.Weights()
			for _, side := range []erm.Side{erm.EitherSide, erm.Primal, erm.Dual} {
				got := fit(t, dataset(t, x.Slice(0, n, 0, d), y), erm.Options{Loss: loss, Side: side, Intercept: true, Settings: settings})
				require.Equal(t, lp.Optimal, got.Summary().Status)
				require.InEpsilon(t, want.Summary().Objective, got.Summary().Objective, 1e-7)
				require.LessOrEqual(t, got.Summary().Bound, want.Summary().Objective*(1+1e-12))
				require.InEpsilon(t, huge*weights[d], got.Intercept(), 1e-2)
			}
		}
	}
}

func TestAnInterceptAloneIsTheMean(t *testing.T) {
	model := fit(t, dataset(t, mat.NewDense(3, 1, []float64{5, 5, 5}), []float64{1, 2, 6}), erm.Options{Loss: erm.Squared, Intercept: true})
	require.InDelta(t, 3, model.Intercept(), 0.03)
	require.Zero(t, model.NonZeros())
}

func TestASavedInterceptOpensWhole(t *testing.T) {
	const path = "testdata/intercept.v3.json"
	model := testkit.OpenWhole(t, path, erm.Load)
	require.Negative(t, model.Intercept())
}
