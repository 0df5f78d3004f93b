package ddsimplex_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/ddsimplex"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/solve/ipm"
)

func TestItReachesPlantedOptimaFromTheOrigin(t *testing.T) {
	for seed := range 20 {
		rng := testkit.Rand(seed)
		p, optimum := solvetest.Planted(t, seed, testkit.Dense(rng, 5+rng.IntN(20), 5+rng.IntN(20), 0.6), seed%2 == 0)
		require.InDelta(t, optimum, solvetest.Optimum(t, p, 1e-10, 300, ddsimplex.Finish).Objective, 1e-9*(1+math.Abs(optimum)))
	}
}

func TestItAgreesWithTheInteriorPointMethodOnAnSVM(t *testing.T) {
	p := solvetest.Stated(t, solvetest.SVM(t, 1, 40, 6, 3, 1))
	require.InEpsilon(t, solvetest.Optimum(t, p, 1e-8, 50, ipm.Method{}.Run).Objective, solvetest.Optimum(t, p, 1e-10, 500, ddsimplex.Finish).Objective, 1e-7)
}
