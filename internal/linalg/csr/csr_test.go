package csr

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/testkit"
)

func expand(r *Rows) *mat.Dense {
	a := mat.NewDense(r.Len(), r.Cols, nil)
	for i := range r.Len() {
		index, value := r.Row(i)
		for p, j := range index {
			a.Set(i, int(j), value[p])
		}
	}
	return a
}

func TestProductsMatchGonum(t *testing.T) {
	rng, team := testkit.Rand(1), parallel.NewTeam(3)
	defer team.Close()
	for _, shape := range []struct {
		rows, cols int
		density    float64
	}{{3, 2, 1}, {900, 90, 0.7}, {10, 70_000, 0.1}, {40, 3000, 1}} {
		a := testkit.Dense(rng, shape.rows, shape.cols, shape.density)
		r := View(testkit.Sparse(t, a))
		for _, stride := range []int{1, 8} {
			x, y := testkit.Dense(rng, shape.cols, stride, 1), testkit.Dense(rng, shape.rows, stride, 1)
			var want mat.Dense
			want.Mul(a, x)
			r.Mul(team, y.RawMatrix().Data, x.RawMatrix().Data, stride)
			require.True(t, mat.EqualApprox(&want, y, 1e-10))
			want.Reset()
			want.Mul(a.T(), y)
			r.MulT(team, x.RawMatrix().Data, y.RawMatrix().Data, stride)
			require.True(t, mat.EqualApprox(&want, x, 1e-9))
		}
	}
}

func TestSelectionsAndTransposesKeepTheirEntries(t *testing.T) {
	rng, team := testkit.Rand(2), parallel.NewTeam(2)
	defer team.Close()
	for _, density := range []float64{0.05, 0.6, 1} {
		a := testkit.Dense(rng, 60, 1000, density)
		whole := View(testkit.Sparse(t, a))
		var narrow Columns
		var short, transposed Rows
		chosen := make([]bool, 1000)
		for _, changes := range []int{100, 3, 400, 1} {
			for range changes {
				j := rng.IntN(1000)
				chosen[j] = !chosen[j]
			}
			var cols []int32
			for j, in := range chosen {
				if in {
					cols = append(cols, int32(j))
				}
			}
			rows := []int32{0, 7, 59}
			narrow.Select(team, whole, cols)
			short.SelectRows(team, &narrow.Rows, rows, 0.5)
			transposed.Transpose(&short)
			got := expand(&transposed)
			for c, j := range cols {
				for r, i := range rows {
					require.InDelta(t, a.At(int(i), int(j)), got.At(c, r), 0)
				}
			}
		}
	}
}
