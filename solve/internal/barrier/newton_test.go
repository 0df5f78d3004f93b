package barrier

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

// fullStep takes the whole Newton step from the start towards half of μ. It returns what is then left of the linear
// equations, and the largest error in the linearised products. Both are zero for Newton's direction, and for no other.
func fullStep(t *testing.T, p *lp.Problem, options Options) (s *Solver, linear, products float64) {
	t.Helper()
	f, err := form.Write(t.Context(), p, math.Inf(1))
	require.NoError(t, err)
	s, err = New(t.Context(), solvetest.Monitor(t, p, 1e-6), Task{Form: f}, f.FindUnits(t.Context(), nil), options)
	require.NoError(t, err)
	require.NoError(t, s.startCold(t.Context()))
	s.Mu = s.Gap() / float64(s.pairs())
	s.measure()
	require.Greater(t, s.primal+s.dual, 1.0)
	require.NoError(t, s.Factor(t.Context()))
	d, err := s.Towards(t.Context(), s.Mu/2)
	require.NoError(t, err)
	d.PrimalStep, d.DualStep = 1, 1
	s.moved(s.at, d)
	for pair, slack := range s.Slack {
		products = max(products, math.Abs(slack*s.Dual[pair]+slack*d.Dual[pair]+s.Dual[pair]*d.Slack[pair]-s.Mu/2))
		s.Slack[pair], s.Dual[pair] = slack+d.Slack[pair], s.Dual[pair]+d.Dual[pair]
	}
	s.measure()
	return s, s.primal + s.dual, products
}

func TestTheDirectionIsNewtonsOnEitherSide(t *testing.T) {
	for _, shape := range [][2]int{{8, 20}, {30, 6}} {
		tall := shape[0] > shape[1]
		p, _ := solvetest.Planted(t, 1, testkit.Dense(testkit.Rand(1), shape[0], shape[1], 0.8), !tall)
		p.L1, p.Upper = slices.Repeat([]float64{0.5}, shape[1]), slices.Repeat([]float64{9}, shape[1])
		p.Lower[0] = -3
		for _, solver := range []Linear{Cholesky, SparseSketch, GaussianSketch, PlainCG} {
			s, linear, products := fullStep(t, p, Options{Linear: solver, CGTolerance: 1e-12})
			require.Equal(t, tall, s.system.onWeights)
			require.Less(t, linear+products, 1e-6)
		}
	}
}

func TestTheCorrectionVectorKeepsARoughDirectionOnTheLinearEquations(t *testing.T) {
	for _, shape := range [][2]int{{12, 600}, {600, 12}} {
		p, _ := solvetest.Planted(t, 2, testkit.Dense(testkit.Rand(2), shape[0], shape[1], 0.8), shape[0] < shape[1])
		_, linear, products := fullStep(t, p, Options{Linear: SparseSketch, CGTolerance: 0.5, PlainSketch: true})
		require.Less(t, linear, 1e-7*float64(shape[0]+shape[1]))
		require.Greater(t, products, 1e-4, "the solve was not rough")
	}
}
