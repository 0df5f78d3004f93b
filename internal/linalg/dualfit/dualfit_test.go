package dualfit

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/testkit"
)

func unit(int) (lower, upper float64) { return -1, 1 }
func zero(int) (lower, upper float64) { return 0, 0 }

func TestASmallMoveMeetsTheEquationsEvenOfAColumnWithOneEntry(t *testing.T) {
	const rows = 60
	rng := testkit.Rand(1)
	a := testkit.Dense(rng, rows, 4, 1)
	a.SetCol(3, append([]float64{2}, make([]float64, rows-1)...))
	// The residual of a least-squares fit is orthogonal to the columns.
	var w, y mat.VecDense
	target := mat.NewVecDense(rows, testkit.Normals(rng, rows))
	require.NoError(t, w.SolveVec(a, target))
	y.MulVec(a, &w)
	y.SubVec(target, &y)
	exact := floats.ScaleTo(make([]float64, rows), 0.1, y.RawVector().Data)
	duals := floats.AddScaledTo(make([]float64, rows), exact, 1e-7, testkit.Normals(rng, rows))

	fitter := Fitter{A: csr.View(testkit.Sparse(t, a))}
	require.InDelta(t, 1, fitter.Fit(duals, []int32{0, 1, 2, 3}, unit, zero), 0)
	require.InDeltaSlice(t, exact, duals, 1e-6)
	w.MulVec(a.T(), mat.NewVecDense(rows, duals))
	require.InDeltaSlice(t, make([]float64, 4), w.RawVector().Data, 1e-14)
}

func TestAnEquationOutOfReachFails(t *testing.T) {
	fitter := Fitter{A: csr.View(testkit.Sparse(t, mat.NewDense(2, 1, []float64{1, 1})))}
	require.True(t, math.IsInf(fitter.Fit([]float64{0.5, 0.5}, []int32{0}, unit, func(int) (float64, float64) { return 3, 3 }), 1))
}
