package sice_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/sice"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/ipm"
)

func Example() {
	data, truth, err := datasets.GaussianGraph(datasets.Band, 2000, 10, 1)
	if err != nil {
		panic(err)
	}
	estimate, err := sice.Fit(context.Background(), data, sice.Options{Lambda: 0.15})
	if err != nil {
		panic(err)
	}
	strongest := estimate.Edges()[0]
	fmt.Println(estimate.Status, "and its strongest edge is real:", truth.At(strongest.From, strongest.To) != 0)
	// Output: optimal and its strongest edge is real: true
}

func TestReferences(t *testing.T) {
	testkit.SkipSlow(t)
	for name, c := range testkit.Cases(t, "sice") {
		t.Run(name, func(t *testing.T) {
			data, err := datasets.Load(t.Context(), c.File, datasets.Options{Labels: datasets.Unlabelled})
			require.NoError(t, err)
			options := sice.Options{Lambda: c.Lambda, Ridge: c.Ridge, Settings: solve.Settings{Tolerance: 1e-6}}
			estimate, err := sice.Fit(t.Context(), data, options)
			if c.InfeasibleColumns > 0 {
				var infeasible *sice.InfeasibleError
				require.ErrorAs(t, err, &infeasible)
				require.Len(t, infeasible.Columns, c.InfeasibleColumns)
				require.InEpsilon(t, c.SmallestLambda, infeasible.Smallest, 1e-6)
				return
			}
			require.NoError(t, err)
			require.Equal(t, lp.Optimal, estimate.Status)
			require.InEpsilon(t, c.Optimum, estimate.Objective, 1e-6)
		})
	}
}

func TestEverySolverAgrees(t *testing.T) {
	data, _, err := datasets.GaussianGraph(datasets.Hub, 30, 12, 2)
	require.NoError(t, err)
	for _, method := range []sice.Method{sice.CLIME, sice.Neighborhood} {
		options := sice.Options{Method: method, Lambda: 0.2, Ridge: 0.05, Columns: []int{0, 5}}
		want, err := sice.Fit(t.Context(), data, options)
		require.NoError(t, err)
		for _, options.Settings.Method = range solve.Methods() {
			for _, options.Storage = range []sice.Storage{sice.Dense, sice.Factored} {
				got, err := sice.Fit(t.Context(), data, options)
				require.NoError(t, err)
				require.Equal(t, lp.Optimal, got.Status, "%+v", options)
				require.InEpsilon(t, want.Objective, got.Objective, 2e-4, "%+v", options)
				require.LessOrEqual(t, got.Bound, want.Objective*(1+1e-9))
			}
		}
	}
}

// Few samples of zeros and ones give equal variables and many ties.
func TestSimplexMatchesInteriorPointOnTies(t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		x := mat.NewDense(6, 10, nil)
		x.Apply(func(i, _ int, _ float64) float64 { return float64([]int{0, 1, rng.IntN(2)}[min(i, 2)]) }, x)
		data, err := datasets.New(x, nil)
		require.NoError(t, err)
		options := sice.Options{Lambda: 0.125, Ridge: 0.25, Settings: solve.Settings{Tolerance: 1e-7}}
		got, err := sice.Fit(t.Context(), data, options)
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, got.Status, seed)
		options.Settings.Method = ipm.Method{}
		want, err := sice.Fit(t.Context(), data, options)
		require.NoError(t, err)
		require.InEpsilon(t, want.Objective, got.Objective, 1e-6, seed)
	}
}

func TestSelectionFindsThePlantedGraph(t *testing.T) {
	data, truth, err := datasets.GaussianGraph(datasets.Band, 600, 20, 3)
	require.NoError(t, err)
	for _, selection := range []sice.Selection{sice.CrossValidation, sice.EBIC, sice.StARS} {
		estimate, err := sice.Fit(t.Context(), data, sice.Options{Select: selection, PositiveDefinite: true})
		require.NoError(t, err)
		for _, edge := range estimate.Edges()[:15] {
			require.NotZero(t, truth.At(edge.From, edge.To), selection)
		}
		require.True(t, new(mat.Cholesky).Factorize(mat.NewSymDense(20, mat.DenseCopyOf(estimate.Precision).RawMatrix().Data)))
	}
}

func TestOutliersDoNotTalkCrossValidationOutOfEveryEdge(t *testing.T) {
	const samples, variables = 300, 20
	data, _, err := datasets.GaussianGraph(datasets.Band, samples, variables, 1)
	require.NoError(t, err)
	x := mat.DenseCopyOf(data.X)
	for j := 0; j < variables; j += 4 {
		x.Set(j, j, 100)
	}
	data, err = datasets.New(x, nil)
	require.NoError(t, err)
	estimate, err := sice.Fit(t.Context(), data, sice.Options{})
	require.NoError(t, err)
	require.Greater(t, len(estimate.Edges()), variables/2)
	require.Less(t, len(estimate.Path), 20, "the search ends once the scores have turned")
}

func TestShardOfVersion1Opens(t *testing.T) {
	shard, err := sice.LoadShard("testdata/wine.v1.json")
	require.NoError(t, err)
	merged, err := sice.Merge(t.Context(), map[string]*sice.Shard{"sample": shard})
	require.NoError(t, err)
	data, err := datasets.Load(t.Context(), "example:wine", datasets.Options{Labels: datasets.Unlabelled})
	require.NoError(t, err)
	fresh, err := sice.Fit(t.Context(), data, sice.Options{Lambda: 0.3})
	require.NoError(t, err)
	require.Equal(t, fresh.Names, merged.Names)
	require.True(t, mat.EqualApprox(fresh.Precision, merged.Precision, 1e-9))
}

func FuzzReadShard(f *testing.F) {
	sample, err := os.ReadFile("testdata/wine.v1.json")
	require.NoError(f, err)
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text []byte) {
		shard, err := sice.ReadShard(bytes.NewReader(text))
		if err != nil {
			return
		}
		if estimate, err := sice.Merge(t.Context(), map[string]*sice.Shard{"fuzzed": shard}); err == nil {
			order, _ := estimate.Precision.Dims()
			require.Len(t, estimate.Names, order)
		}
	})
}

func TestAnIterationLimitHoldsForEachColumn(t *testing.T) {
	data, err := datasets.New(testkit.Sparse(t, testkit.Dense(testkit.Rand(1), 60, 20, 1)), nil)
	require.NoError(t, err)
	got, err := sice.Fit(t.Context(), data, sice.Options{Lambda: 0.01, Settings: solve.Settings{MaxIterations: 1}})
	require.NoError(t, err)
	require.Equal(t, lp.Limit, got.Status)
	require.LessOrEqual(t, got.Iterations, 20)
}

// Two indicators that add up to one are exactly collinear, which a timestamp beside them must not hide.
func TestCollinearIndicatorsAreInfeasibleBesideATimestamp(t *testing.T) {
	rng, x := testkit.Rand(1), mat.NewDense(100, 3, nil)
	for i := range 100 {
		x.Set(i, 0, 1.7e12+float64(rng.IntN(1e7)))
		x.Set(i, 1+min(1, rng.IntN(4)), 1)
	}
	data, err := datasets.New(testkit.Sparse(t, x), nil)
	require.NoError(t, err)
	_, err = sice.Fit(t.Context(), data, sice.Options{Lambda: 0.001})
	var infeasible *sice.InfeasibleError
	require.ErrorAs(t, err, &infeasible)
	require.Equal(t, []int{1, 2}, infeasible.Columns)
	require.InDelta(t, 0.5, infeasible.Smallest, 1e-6)
}
