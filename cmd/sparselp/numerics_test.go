package main

import (
	"math"
	"math/big"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/svm"
)

// The optima come from rational arithmetic where the problem is small enough, from HiGHS otherwise, and
// for erm from Newton's method in long double.
func TestDataInRawUnitsGetsItsOptimum(t *testing.T) {
	for line, optimum := range map[string]float64{
		"sice fit sice-ridge-infeasible.csv --lambda 0.5 --standardize=false --ridge 0.001":                                  1.0934842771,
		"sice fit sice-currency.csv --lambda 0.2":                                                                            1.34486e12,
		"sice fit sice-false-infeasible.csv --lambda 0.2":                                                                    1.54952e11,
		"sice fit sice-units.csv --lambda 0.001 --standardize=false --ridge 0.1":                                             9.9899999989,
		"sice fit sice-neighborhood.csv --lambda 0.05 --covariance --method neighborhood":                                    23.64890244,
		"l1svm train svm-timestamp.csv":                                                                                      0.9965953308,
		"l1svm train svm-no-proof.csv":                                                                                       18.55918237,
		"l1svm train svm-class-weight.csv --lambda 1e-8 --class-weight 1=1e6 --intercept":                                    2e-8,
		"l1svm train svm-rounding.csv --lambda 1e-8 --sample-weights svm-rounding.weights --class-weight 1=1000 --intercept": 4.96475e-11,
		"erm train erm-timestamp.csv --loss smooth-hinge --lambda 10":                                                        0.4171584244,
		"bp recover bp-l1-noise.csv --noise 279 --noise-norm l1":                                                             0.9980332020,
		"bp recover bp-nonnegative.csv --nonnegative":                                                                        904.3937542,
		"bp recover bp-fourier101.csv --transform fourier --length 101":                                                      548740160.99,
		"solvelp lp-one-row.mps":                                                                                             -4500003,
		"nmf fit nmf-noise0.csv --noise 0":                                                                                   9.047,
		"nmf fit nmf-rank.csv --rank 5":                                                                                      7.852e-7,
	} {
		t.Run(line, func(t *testing.T) {
			sh := testkit.NewShell(t, nil)
			require.NoError(t, os.CopyFS(sh.Dir, os.DirFS("testdata/numerics")))
			got := sh.Run(0, line+" --json --threads 1").Summary()
			require.InEpsilon(t, optimum, got.Objective, 1e-4)
			require.LessOrEqual(t, got.Bound, optimum+1e-6*math.Abs(optimum))
		})
	}
}

func TestAnSVMIsOptimalAsItIsSaved(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	require.NoError(t, os.CopyFS(sh.Dir, os.DirFS("testdata/numerics")))
	sh.Run(0, "l1svm train svm-rounding.csv --lambda 1e-8 --sample-weights svm-rounding.weights --class-weight 1=1000 --intercept -o m.json")
	model, err := svm.Load(sh.Path("m.json"))
	require.NoError(t, err)
	data, err := datasets.Load(t.Context(), sh.Path("svm-rounding.csv"), datasets.Options{})
	require.NoError(t, err)

	// A margin short of one by a rounding would cost more than the whole optimum.
	exact := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	for i, label := range data.Y {
		score := exact(model.Intercepts()[0])
		for _, f := range model.Features() {
			score.Add(score, new(big.Rat).Mul(exact(f.Weights[0]), exact(data.X.At(i, int(f.Index-1)))))
		}
		require.GreaterOrEqual(t, score.Mul(score, exact(2*label-1)).Cmp(exact(1)), 0, "sample %d", i+1)
	}
}
