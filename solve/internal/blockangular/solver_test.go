package blockangular

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func regressions(rows, cols, targets int) *Problem {
	rng := testkit.Rand(1)
	uniform := func(n int) (v []float64) {
		for range n {
			v = append(v, rng.Float64()/float64(rows))
		}
		return v
	}
	p := &Problem{A: uniform(rows * cols), Rows: rows, Cols: cols, Cost: slices.Repeat([]float64{0.1}, cols), Penalty: 3, Level: 0.05, Budget: 2}
	for range targets {
		p.Targets = append(p.Targets, Target{B: uniform(rows)})
	}
	return p
}

// slackMatrix returns G, with slacks = G·(z, t, x₁, e₁, x₂, …) + a constant.
func slackMatrix(p *Problem) *mat.Dense {
	k, d := p.Cols, p.Rows
	each := 2*k + 2*d + 1
	g := mat.NewDense(each*len(p.Targets)+k+2, 1+k+(k+d)*len(p.Targets), nil)
	for j := range p.Targets {
		row, x := j*each, 1+k+j*(k+d)
		for i := range k {
			g.Set(row+i, x+i, 1)
			g.Set(row+k+i, x+i, -1)
			g.Set(row+k+i, 1+i, 1)
		}
		for f := range d {
			copy(g.RawRowView(row + 2*k + f)[x:], p.row(f))
			floats.ScaleTo(g.RawRowView(row + 2*k + d + f)[x:x+k], -1, p.row(f))
			g.Set(row+2*k+f, x+k+f, 1)
			g.Set(row+2*k+d+f, x+k+f, 1)
			g.Set(row+each-1, x+k+f, -1)
		}
		g.Set(row+each-1, 0, 1)
	}
	shared := each * len(p.Targets)
	for i := range k {
		g.Set(shared+i, 1+i, -1)
		g.Set(shared+k, 1+i, -1)
	}
	g.Set(shared+k+1, 0, 1)
	return g
}

func TestTheSchurComplementGivesTheDirectionOfADenseSolve(t *testing.T) {
	// Eleven columns or rows take more than one tile of the factorisation.
	checkDirection(t, regressions(5, 11, 3), false)
	checkDirection(t, regressions(11, 37, 3), true)
}

func checkDirection(t *testing.T, p *Problem, wide bool) {
	t.Helper()
	var s Solver
	s.Start(p, nil)
	require.NoError(t, s.factor(t.Context()))
	require.Equal(t, wide, s.factoredWide)
	floats.Span(s.all.target, 0.1, 1)
	s.direction()

	g, weights := slackMatrix(p), floats.DivTo(make([]float64, len(s.all.Slack)), s.all.Dual, s.all.Slack)
	var system mat.Dense
	system.Product(g.T(), mat.NewDiagDense(len(weights), weights), g)
	var rhs, want mat.VecDense
	rhs.MulVec(g.T(), mat.NewVecDense(len(weights), s.all.target))
	floats.Sub(rhs.RawVector().Data[:1+p.Cols], append([]float64{p.Penalty}, p.Cost...))
	step := solvetest.SolveDensely(t, &system, rhs.RawVector().Data)
	want.MulVec(g, mat.NewVecDense(len(step), step))
	require.InDeltaSlice(t, want.RawVector().Data, s.all.DSlack, 1e-9)
}

func TestItClosesTheGapUnderTheCeiling(t *testing.T) {
	p := regressions(30, 20, 25)
	var s Solver
	s.Start(p, nil)
	require.NoError(t, s.Run(t.Context(), func() bool { return s.Gap() < 1e-9 }))
	require.Less(t, s.Gap(), 1e-9)
	require.LessOrEqual(t, s.Iterations, 35)
	for j, target := range p.Targets {
		require.LessOrEqual(t, p.Error(target, s.X(j)), p.Level+s.Excess()+1e-12)
	}
}
