package simplex

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func TestItEndsAtThePlantedVertex(t *testing.T) {
	for seed := range 5 {
		p, optimum := solvetest.Planted(t, seed, testkit.Dense(testkit.Rand(seed), 30, 60, 0.7), false)
		got := solvetest.Optimum(t, p, 1e-10, 150, Method{}.Run)
		require.InDelta(t, optimum, got.Objective, 1e-9)
		require.Equal(t, 15, floats.Count(func(v float64) bool { return v != 0 }, got.X))
	}
}

func TestTheViewOfAnSVMGivesMinusTheOptimumOfItsDual(t *testing.T) {
	for classes := 2; classes <= 3; classes++ {
		svm := solvetest.SVM(t, classes, 50, 12, classes, 1)
		dual, err := svm.Dual()
		require.NoError(t, err)
		want := -solvetest.Optimum(t, dual, 1e-9, 250, Method{}.Run).Objective
		require.InEpsilon(t, want, solvetest.Optimum(t, solvetest.Stated(t, svm), 1e-9, 250, Method{}.Run).Objective, 1e-9)
	}
}
