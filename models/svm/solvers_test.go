package svm_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/svm"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/alcd"
	"github.com/sparselp/sparselp/solve/lpadmm"
)

func TestEverySolverProvesTheSameOptimum(t *testing.T) {
	for seed, classes := range []int{2, 3, 2, 4} {
		data := randomData(t, 2+5*seed, 30, 10, classes)
		options := svm.Options{Lambda: 0.5, Intercept: seed > 1}
		want := fit(t, data, options).Summary().Objective
		for _, method := range solve.Methods() {
			t.Run(fmt.Sprint(method, seed), func(t *testing.T) {
				options.Settings = solve.Settings{Method: method, Tolerance: 1e-5}
				got := fit(t, data, options).Summary()
				require.InEpsilon(t, want, got.Objective, 2e-5)
				if method.String() != "auto" {
					require.Contains(t, got.Solver, method.String())
				}
			})
		}
	}
}

func TestFirstOrderSolversReachTheReferences(t *testing.T) {
	testkit.SkipSlow(t)
	cases := testkit.Cases(t, "l1svm")
	primal, dual := alcd.Method{Side: alcd.Primal}, alcd.Method{Side: alcd.Dual}
	factored, descent := lpadmm.Method{Step: lpadmm.Factorisation}, lpadmm.Method{Step: lpadmm.CoordinateDescent}
	for _, c := range []struct {
		name      string
		method    solve.Method
		tolerance float64
	}{
		{"heart", primal, 1e-8}, {"colon", primal, 1e-6}, {"a1a", primal, 1e-6},
		{"heart", dual, 1e-8}, {"colon", dual, 1e-6}, {"a1a", dual, 1e-6}, {"sector", dual, 1e-3}, {"news20", nil, 1e-3},
		{"heart", factored, 1e-6}, {"colon", factored, 1e-4}, {"heart", descent, 1e-4},
	} {
		t.Run(fmt.Sprint(c.name, c.method), func(t *testing.T) {
			known := cases[c.name]
			low, high := known.Optimum, known.Optimum
			if known.Bracket != nil {
				low, high = known.Bracket[0], known.Bracket[1]
			}
			got := fit(t, load(t, known.File), svm.Options{Lambda: known.Lambda, Settings: solve.Settings{Method: c.method, Tolerance: c.tolerance}}).Summary()
			require.GreaterOrEqual(t, got.Objective, low*(1-1e-9))
			require.LessOrEqual(t, got.Bound, high*(1+1e-9))
		})
	}
}

// Here the noise of single sweeps holds the gap level, above the tolerance, without ever raising it much.
func TestALCDLeavesAPlateauOfNoise(t *testing.T) {
	testkit.SkipSlow(t)
	data := load(t, testkit.Cases(t, "l1svm")["news20"].File)
	got := fit(t, data, svm.Options{Lambda: 10, Settings: solve.Settings{Tolerance: 1e-4, MaxIterations: 1500}}).Summary()
	require.Equal(t, lp.Optimal, got.Status)
}

func TestAutoSaysWhatItChoseAndRepeats(t *testing.T) {
	testkit.SkipSlow(t)
	var log []string
	options := svm.Options{Settings: solve.Settings{Seed: 7, Log: func(line string) { log = append(log, line) }}}
	data := load(t, "example:digits")
	first := saved(t, fit(t, data, options))
	require.Len(t, log, 2)
	require.Contains(t, log[0], "running alcd-dual, since")
	require.Contains(t, log[1], "finishing with ipm")
	require.Equal(t, first, saved(t, fit(t, data, options)))
}

// On rows like text with signed values, one sweep for each subproblem does not settle.
func TestALCDSettlesOnSignedSparseRows(t *testing.T) {
	testkit.SkipSlow(t)
	const rows, cols = 4000, 8000
	rng, labels := testkit.Rand(1), make([]float64, rows)
	var x operator.Builder
	for i := range labels {
		columns := make([]int, 30)
		for p := range columns {
			columns[p] = int(math.Pow(cols, rng.Float64())) - 1
		}
		slices.Sort(columns)
		for _, j := range slices.Compact(columns) {
			x.Add(j, rng.NormFloat64())
		}
		x.EndRow()
		labels[i] = float64(rng.IntN(2))
	}
	matrix, err := x.Matrix(cols)
	require.NoError(t, err)
	data, err := datasets.New(matrix, labels)
	require.NoError(t, err)
	model, err := svm.Fit(t.Context(), data, svm.Options{Settings: solve.Settings{Method: alcd.Method{Side: alcd.Dual}, MaxIterations: 20000}})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, model.Summary().Status)
}
