package factor

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/testkit"
)

// grid returns the edges of a square grid as rows, and then some rows that touch everything.
func grid(side, heavy int) *Normal {
	rng, b := testkit.Rand(side), &csr.Rows{}
	b.Clear(side * side)
	for j := range int32(side * side) {
		for _, other := range []int32{j + 1, j + int32(side)} {
			if int(other) < side*side {
				b.Append([]int32{j, other}, 0, testkit.Normals(rng, 2))
			}
		}
	}
	all := make([]int32, b.Cols)
	for j := range all {
		all[j] = int32(j)
	}
	for range heavy {
		b.Append(all, 0, testkit.Normals(rng, b.Cols))
	}
	n := &Normal{B: b, Diagonal: slices.Repeat([]float64{0.01}, b.Cols)}
	for range b.Len() {
		n.Weights = append(n.Weights, 0.1+10*rng.Float64())
	}
	return n
}

func TestSparseFactorsInvertAndStaySparse(t *testing.T) {
	for _, heavy := range []int{0, 3} {
		n := grid(40, heavy)
		inverse, cost := Direct(t.Context(), n)
		require.Less(t, 20*cost, Cost(n.B.Cols))
		require.Equal(t, heavy == 0, Exact(inverse))
		want, b, got := testkit.Normals(testkit.Rand(1), n.B.Cols), make([]float64, n.B.Cols), make([]float64, n.B.Cols)
		for range 2 {
			n.Weights[0]++
			n.Mul(b, want)
			require.NoError(t, inverse.Update(t.Context()))
			inverse.Precondition(got, b)
			require.InDeltaSlice(t, want, got, 1e-4)
		}
	}
}

func TestTheSketchPreconditionsAndAbsorbsWhatIsLeft(t *testing.T) {
	rng := testkit.Rand(5)
	n := &Normal{B: csr.View(testkit.Sparse(t, testkit.Dense(rng, 2000, 30, 0.3))), Diagonal: slices.Repeat([]float64{1e-3}, 30)}
	for _, v := range testkit.Normals(rng, 2000) {
		n.Weights = append(n.Weights, math.Exp(3*v))
	}
	for _, gaussian := range []bool{false, true} {
		sketch, err := NewSketch(n, gaussian, 1)
		require.NoError(t, err)
		require.NoError(t, sketch.Update(t.Context()))
		var cg CG
		x, b := make([]float64, 30), testkit.Normals(rng, 30)
		steps, err := cg.Solve(t.Context(), Preconditioned{n, sketch}, x, b, 1e-6, 100)
		require.NoError(t, err)
		require.Less(t, steps, 15)

		long, short, sum := make([]float64, 2000), make([]float64, 30), make([]float64, 30)
		sketch.Absorb(long, short, b)
		n.B.MulT(nil, sum, long, 1)
		kernel.Axpy(sum, 1, short)
		require.InDeltaSlice(t, b, sum, 1e-9)
	}
}

// shaped returns a matrix whose rows have the listed columns, with its unknowns shuffled.
func shaped(seed, order int, rows [][]int) *Normal {
	rng, b := testkit.Rand(seed), &csr.Rows{}
	place := rng.Perm(order)
	b.Clear(order)
	n := &Normal{B: b, Diagonal: slices.Repeat([]float64{0.1}, order)}
	for _, row := range rows {
		var index []int32
		for _, j := range row {
			index = append(index, int32(place[j]))
		}
		slices.Sort(index)
		index = slices.Compact(index)
		b.Append(index, 0, testkit.Normals(rng, len(index)))
		n.Weights = append(n.Weights, 0.1+10*rng.Float64())
	}
	return n
}

func rowsOf(count int, row func(i int) []int) (rows [][]int) {
	for i := range count {
		rows = append(rows, row(i))
	}
	return rows
}

func mesh(sides ...int) (rows [][]int) {
	order := 1
	for _, side := range sides {
		order *= side
	}
	for axis, step := 0, 1; axis < len(sides); axis, step = axis+1, step*sides[axis] {
		for j := range order {
			if j/step%sides[axis] > 0 {
				rows = append(rows, []int{j - step, j})
			}
		}
	}
	return rows
}

func TestEveryShapeOfGraphIsFactoredExactlyAndCheaply(t *testing.T) {
	rng := testkit.Rand(7)
	everything := rowsOf(3, func(int) []int { return rng.Perm(3600) })
	for name, c := range map[string]struct {
		order, costPerUnknown int
		rows                  [][]int
	}{
		"band":             {3000, 100, rowsOf(2998, func(i int) []int { return []int{i, i + 1, i + 2} })},
		"bordered band":    {3003, 150, rowsOf(2999, func(i int) []int { return []int{i, i + 1, 3000, 3001, 3002} })},
		"fixed effects":    {3002, 150, rowsOf(6000, func(i int) []int { return []int{i / 2, 3000, 3001} })},
		"tree":             {3000, 100, rowsOf(2999, func(i int) []int { return []int{i + 1, i / 3} })},
		"grid":             {3600, 600, mesh(60, 60)},
		"grid, dense rows": {3600, 700, append(mesh(60, 60), everything...)},
		"cube":             {3375, 2500, mesh(15, 15, 15)},
		"blocks":           {1000, 2000, rowsOf(2000, func(i int) []int { return []int{i%25*40 + rng.IntN(40), i%25*40 + rng.IntN(40), i % 25 * 40} })},
		"random":           {1500, 2500, rowsOf(1500, func(int) []int { return []int{rng.IntN(1500), rng.IntN(1500), rng.IntN(1500)} })},
		"diagonal":         {200, 100, nil},
	} {
		for _, threads := range []int{1, 3} {
			n := shaped(threads, c.order, c.rows)
			n.Team = parallel.NewTeam(threads)
			inverse, cost := Direct(t.Context(), n)
			require.Less(t, cost, c.costPerUnknown*c.order, name)
			want, b, got := testkit.Normals(rng, c.order), make([]float64, c.order), make([]float64, c.order)
			n.Mul(b, want)
			for range 2 {
				require.NoError(t, inverse.Update(t.Context()), name)
				inverse.Precondition(got, b)
				require.Less(t, floats.Distance(want, got, math.Inf(1)), 1e-7, name)
			}
			n.Team.Close()
		}
	}
}

func TestASparseFactorReportsOverflowAndCancellation(t *testing.T) {
	n := shaped(1, 3600, mesh(60, 60))
	inverse, _ := Direct(t.Context(), n)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, inverse.Update(ctx), context.Canceled)
	late, _ := Direct(ctx, n)
	require.ErrorIs(t, late.Update(ctx), context.Canceled)
	n.Weights[5] = math.Inf(1)
	require.ErrorIs(t, inverse.Update(t.Context()), ErrNotFinite)
}
