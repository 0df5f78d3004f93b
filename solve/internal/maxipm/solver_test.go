package maxipm

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

// denseDirection solves (Θ⁻¹ + AᵀLA)·dw = Θ⁻¹u − r + subgradient − Aᵀ(y + Lq), with A and L written out.
func denseDirection(t *testing.T, s *solver, b *rightSide) []float64 {
	t.Helper()
	set, d := s.set, s.system.curvature
	a, l := mat.NewDense(len(set.class), len(set.columns), nil), mat.NewDense(len(set.class), len(set.class), nil)
	for block, i := range set.blocks {
		from, to := int(set.first[block]), int(set.first[block+1])
		for o := from; o < to; o++ {
			for c, col := range set.columns {
				if int(set.class[o]) == int(col.lane)+s.Fixed() {
					a.Set(o, c, s.X.At(int(i), int(col.feature)))
				}
			}
			for other := from; other < to; other++ {
				l.Set(o, other, -d[o]*d[other]/floats.Sum(d[from:to]))
			}
			l.Set(o, o, l.At(o, o)+d[o])
		}
	}
	var system mat.Dense
	system.Product(a.T(), l, a)
	var duals, rhs mat.VecDense
	duals.MulVec(l, mat.NewVecDense(len(b.q), b.q))
	floats.Add(duals.RawVector().Data, b.y)
	rhs.MulVec(a.T(), &duals)
	for c, theta := range s.system.theta {
		system.Set(c, c, system.At(c, c)+1/theta)
		rhs.SetVec(c, b.u[c]/theta-b.r[c]+b.subgradient[c]-rhs.AtVec(c))
	}
	return solvetest.SolveDensely(t, &system, rhs.RawVector().Data)
}

func TestBothSidesGiveTheDirectionOfADenseSolve(t *testing.T) {
	for classes := 2; classes <= 4; classes++ {
		svm := solvetest.SVM(t, classes, 30, 8, classes, 0.7)
		svm.Intercept = classes == 2
		p := solvetest.Stated(t, svm)
		sides := map[bool]bool{}
		for _, otherSide := range []bool{false, true} {
			s := newSolver(solvetest.Monitor(t, p, 1e-6), maxsum.Recognise(p), nil)
			s.system.otherSide = otherSide
			s.adopt(s.set)
			sides[s.system.onWeights] = true
			for range 4 {
				require.NoError(t, s.linearise(t.Context()))
				s.aim(s.mu / 2)
				require.InDeltaSlice(t, denseDirection(t, s, &s.rightSide), s.newton.dw, 1e-8)
				s.searchLine()
				s.moveDuals()
			}
		}
		require.Len(t, sides, 2)
	}
}

func TestWorkingSetsShrinkTheProblemAndKeepUnderTheCeiling(t *testing.T) {
	for name, shape := range map[string][3]int{"tall": {3000, 20, 2}, "wide": {40, 2000, 2}, "many classes": {500, 15, 8}} {
		p := solvetest.Stated(t, solvetest.SVM(t, 1, shape[0], shape[1], shape[2], 0.8))
		solvetest.Optimum(t, p, 1e-6, 25, func(ctx context.Context, m *monitor.Monitor) error {
			s := newSolver(m, maxsum.Recognise(p), nil)
			err := s.run(ctx)
			require.Less(t, 3*len(s.set.class)*len(s.set.columns), shape[0]*shape[2]*s.Weights(), name)
			return err
		})
	}
}
