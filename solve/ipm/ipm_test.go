package ipm

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

// newtonSystem writes out the unreduced system in dx, dy, ds and dz, with its right-hand side.
func newtonSystem(g *general) (*mat.Dense, []float64) {
	n, rows, pairs := len(g.variables), len(g.sides), len(g.bounds)
	_, cols := g.byRow.Dims()
	k := mat.NewDense(n+rows+2*pairs, n+rows+2*pairs, nil)
	for v, variable := range g.variables {
		for i := range rows {
			entry := 0.0
			if owner := int(variable.owner); owner < cols {
				entry = variable.coefficient * g.byRow.At(i, owner)
			} else if owner == cols+i {
				entry = -variable.coefficient
			}
			k.Set(v, n+i, entry)
			k.Set(n+i, v, entry)
		}
		for p := int(variable.first); p < int(variable.last); p++ {
			ds, dz := n+rows+p, n+rows+pairs+p
			k.Set(v, dz, g.bounds[p].sign)
			k.Set(ds, v, -g.bounds[p].sign)
			k.Set(ds, ds, 1)
			k.Set(dz, ds, g.at.z[p])
			k.Set(dz, dz, g.at.s[p])
		}
	}
	return k, slices.Concat(g.residual.x, g.residual.y, g.residual.s, g.target)
}

// firstDirection returns the method at its start, with the direction towards half of μ.
func firstDirection(t *testing.T, p *lp.Problem, v variant) (*general, *direction) {
	t.Helper()
	g, err := newGeneral(t.Context(), solvetest.Monitor(t, p, 1e-6), v)
	require.NoError(t, err)
	require.NoError(t, g.start(t.Context()))
	g.measure()
	require.NoError(t, g.linearise(t.Context()))
	g.targetMu(g.mu / 2)
	require.NoError(t, g.solveNewton(t.Context(), &g.directions[0]))
	return g, &g.directions[0]
}

func TestTheNewtonDirectionIsThatOfADenseSolve(t *testing.T) {
	for _, shape := range [][2]int{{8, 20}, {30, 6}} {
		tall := shape[0] > shape[1]
		p, _ := solvetest.Planted(t, 1, testkit.Dense(testkit.Rand(1), shape[0], shape[1], 0.8), !tall)
		p.L1, p.Upper = slices.Repeat([]float64{0.5}, shape[1]), slices.Repeat([]float64{9}, shape[1])
		p.Lower[0] = -3
		for _, linear := range []Linear{Cholesky, SparseSketch, GaussianSketch, PlainCG} {
			g, d := firstDirection(t, p, variant{Method: Method{Linear: linear, CGTolerance: 1e-12}})
			require.Equal(t, tall, g.system.onColumns)
			k, rhs := newtonSystem(g)
			require.InDeltaSlice(t, solvetest.SolveDensely(t, k, rhs), slices.Concat(d.x, d.y, d.s, d.z), 1e-6)
		}
	}
}

func TestTheCorrectionVectorKeepsARoughDirectionOnTheLinearEquations(t *testing.T) {
	for _, shape := range [][2]int{{12, 600}, {600, 12}} {
		p, _ := solvetest.Planted(t, 2, testkit.Dense(testkit.Rand(2), shape[0], shape[1], 0.8), shape[0] < shape[1])
		g, d := firstDirection(t, p, variant{Method{Linear: SparseSketch, CGTolerance: 0.5}, true})
		k, rhs := newtonSystem(g)
		var left mat.VecDense
		left.MulVec(k, mat.NewVecDense(len(rhs), slices.Concat(d.x, d.y, d.s, d.z)))
		linear := len(rhs) - len(g.target)
		require.InDeltaSlice(t, rhs[:linear], left.RawVector().Data[:linear], 1e-7)
		require.Greater(t, floats.Distance(g.target, left.RawVector().Data[linear:], 2), 1e-4, "the solve was not rough")
	}
}

func TestEachVariantKeepsUnderItsCeilingOnAWideProblem(t *testing.T) {
	p, optimum := solvetest.Planted(t, 3, testkit.Dense(testkit.Rand(3), 30, 1200, 0.5), true)
	for name, c := range map[string]struct {
		run            func(context.Context, *monitor.Monitor) error
		ceiling, inner int
	}{
		"direct":       {Method{}.Run, 12, 0},
		"sketch":       {Method{Linear: SparseSketch}.Run, 14, 200},
		"long steps":   {Plain{}.Run, 45, 0},
		"plain sketch": {Plain{Linear: SparseSketch}.Run, 45, 1200},
	} {
		got := solvetest.Optimum(t, p, 1e-7, c.ceiling, c.run)
		require.InEpsilon(t, optimum, got.Objective, 1e-6, name)
		require.LessOrEqual(t, got.InnerIterations, c.inner, name)
	}
}

func TestABandedProblemIsSolvedByTheSparseFactor(t *testing.T) {
	const rows = 600
	rng, a := testkit.Rand(4), mat.NewDense(rows, rows+4, nil)
	for i := range rows {
		copy(a.RawRowView(i)[i:], testkit.Normals(rng, 5))
		// A random band alone is exponentially ill-conditioned.
		a.Set(i, i+2, 8)
	}
	p, optimum := solvetest.Planted(t, 4, a, true)
	g, _ := firstDirection(t, p, variant{})
	_, cost := factor.Direct(t.Context(), g.system.Normal)
	require.Less(t, cost, factor.DenseCost(g.system.B)/4)
	require.InEpsilon(t, optimum, solvetest.Optimum(t, p, 1e-8, 25, Method{}.Run).Objective, 1e-7)
}
