package solve_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/alcd"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/lpadmm"
)

var inf = math.Inf(1)

// everyMethod has each variant, by a name for the test's log.
func everyMethod() map[string]solve.Method {
	methods := map[string]solve.Method{
		"ipm, long steps":  ipm.Method{LongStep: true},
		"ipm, Gaussian":    ipm.Method{Linear: ipm.GaussianSketch, LongStep: true},
		"ipm, plain":       ipm.Plain{Linear: ipm.SparseSketch},
		"alcd, plain":      alcd.Plain{},
		"lpadmm, plain":    lpadmm.Plain{},
		"lpadmm, descent":  lpadmm.Method{Step: lpadmm.CoordinateDescent},
		"lpadmm, products": lpadmm.Method{Step: lpadmm.ConjugateGradients},
	}
	for _, method := range solve.Methods() {
		methods[method.String()] = method
	}
	return methods
}

// planted is a problem built around a known answer. Its numbers are small integers and its scales
// powers of two, so the answer is exact.
type planted struct {
	lp.Problem
	a       *mat.Dense
	status  lp.Status
	optimum float64
}

func small(rng *rand.Rand) float64 { return float64(rng.IntN(7) - 3) }

// around returns a range that holds v, at the end that the sign of the multiplier calls for. Ends
// also fall on v with no multiplier, which makes the problem degenerate.
func around(rng *rand.Rand, v, multiplier float64) (lower, upper float64) {
	distances := []float64{0, 1, 4, inf, inf}
	lower, upper = v-distances[rng.IntN(5)], v+distances[rng.IntN(5)]
	if multiplier > 0 {
		lower = v
	} else if multiplier < 0 {
		upper = v
	}
	return lower, upper
}

func plantOptimal(rng *rand.Rand) *planted {
	rows, cols := 1+rng.IntN(9), 1+rng.IntN(9)
	p := &planted{a: mat.NewDense(rows, cols, nil), status: lp.Optimal}
	p.a.Apply(func(_, _ int, _ float64) float64 { return small(rng) * float64(rng.IntN(2)) }, p.a)
	if rows > 2 && rng.IntN(2) == 0 {
		floats.AddTo(p.a.RawRowView(0), p.a.RawRowView(1), p.a.RawRowView(2))
	}
	x, y := mat.NewVecDense(cols, nil), mat.NewVecDense(rows, nil)
	for j := range cols {
		x.SetVec(j, small(rng)*float64(rng.IntN(2)))
	}
	for i := range rows {
		y.SetVec(i, small(rng)*float64(rng.IntN(2)))
		lower, upper := around(rng, mat.Dot(p.a.RowView(i), x), y.AtVec(i))
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	for j := range cols {
		reduced, l1, v := small(rng)*float64(rng.IntN(2)), float64(rng.IntN(2)), x.AtVec(j)
		lower, upper := around(rng, v, reduced)
		cost := mat.Dot(p.a.ColView(j), y) + reduced - l1*max(-1, min(1, v))
		p.Lower, p.Upper, p.Cost, p.L1 = append(p.Lower, lower), append(p.Upper, upper), append(p.Cost, cost), append(p.L1, l1)
	}
	p.Offset = small(rng)
	p.optimum = p.Objective(x.RawVector().Data)
	return p
}

// contradict adds a row that asks for more than a combination of the others allows.
func (p *planted) contradict(rng *rand.Rand) {
	rows, cols := p.a.Dims()
	sum, most := mat.NewVecDense(cols, nil), 0.0
	for i := range rows {
		if times := float64(rng.IntN(3)); !math.IsInf(p.RowUpper[i], 0) {
			sum.AddScaledVec(sum, times, p.a.RowView(i))
			most += times * p.RowUpper[i]
		}
	}
	p.a = p.a.Grow(1, 0).(*mat.Dense)
	p.a.SetRow(rows, sum.RawVector().Data)
	p.RowLower, p.RowUpper, p.status = append(p.RowLower, most+0.5), append(p.RowUpper, inf), lp.Infeasible
}

// release adds two opposite columns that together earn without end.
func (p *planted) release(rng *rand.Rand) {
	rows, cols := p.a.Dims()
	p.a = p.a.Grow(0, 2).(*mat.Dense)
	for i := range rows {
		p.a.Set(i, cols, small(rng))
		p.a.Set(i, cols+1, -p.a.At(i, cols))
	}
	p.Cost, p.L1, p.Lower, p.Upper = append(p.Cost, 1, -2), append(p.L1, 0, 0), append(p.Lower, 0, 0), append(p.Upper, inf, inf)
	p.status = lp.Unbounded
}

func (p *planted) scaleBadly(rng *rand.Rand) {
	rows, cols := p.a.Dims()
	for i := range rows {
		s := math.Exp2(float64(rng.IntN(25) - 12))
		floats.Scale(s, p.a.RawRowView(i))
		p.RowLower[i], p.RowUpper[i] = s*p.RowLower[i], s*p.RowUpper[i]
	}
	for j := range cols {
		s := math.Exp2(float64(rng.IntN(13) - 6))
		column := p.a.ColView(j).(*mat.VecDense)
		column.ScaleVec(s, column)
		p.Cost[j], p.L1[j], p.Lower[j], p.Upper[j] = s*p.Cost[j], s*p.L1[j], p.Lower[j]/s, p.Upper[j]/s
	}
}

func plant(t *testing.T, seed int) *planted {
	t.Helper()
	rng := testkit.Rand(seed)
	p := plantOptimal(rng)
	switch seed % 7 {
	case 0:
		p.contradict(rng)
	case 1:
		p.release(rng)
	case 2:
		// It has a ray of descent, but nowhere to start it.
		p.release(rng)
		p.contradict(rng)
	}
	if seed%3 == 0 {
		p.scaleBadly(rng)
	}
	p.A = testkit.Sparse(t, p.a)
	return p
}

func TestNoMethodStatesAWrongStatus(t *testing.T) {
	seeds := 700
	if testing.Short() {
		seeds = 21
	}
	for name, method := range everyMethod() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			decided := 0
			for seed := range seeds {
				p := plant(t, seed)
				got, err := solve.Solve(t.Context(), &p.Problem, solve.Settings{Method: method, Tolerance: 1e-7, MaxIterations: 3000, Threads: 1})
				require.NoError(t, err, "seed %d", seed)
				if got.Status == lp.Limit || got.Status == lp.Stalled {
					t.Logf("seed %d, which is %v, ends as %v", seed, p.status, got.Status)
					continue
				}
				decided++
				if assert.Equal(t, p.status, got.Status, "seed %d", seed) && p.status == lp.Optimal {
					assert.InDelta(t, p.optimum, got.Objective, 1e-6*(1+math.Abs(p.optimum)), "seed %d", seed)
				}
			}
			least := seeds * 9 / 10
			switch name {
			case "auto", "ipm":
				least = seeds
			case "lpadmm, products":
				// With products alone it cannot undo the bad scaling of every third problem.
				least = seeds * 2 / 3
			}
			require.GreaterOrEqual(t, decided, least)
		})
	}
}
