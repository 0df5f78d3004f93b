package factor

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestSumOfGramMatricesMatchesGonum(t *testing.T) {
	rng, team := testkit.Rand(3), parallel.NewTeam(3)
	defer team.Close()
	var assembler Assembler
	for _, order := range []int{5, 70, sharedOrder + 13} {
		for _, density := range []float64{0.05, 0.23, 1} {
			const n = 150
			x := testkit.Dense(rng, n, order, density)
			whole := Term{Order: order}
			for i := range int32(n) {
				whole.Rows, whole.Weights = append(whole.Rows, i), append(whole.Weights, float64(i%3))
			}
			// The same matrix again, reflected by signs and moved one place down.
			moved, embedding := whole, mat.NewDense(order, order+1, nil)
			for j := range int32(order) {
				sign := float64(1 - 2*(j/20%2))
				moved.Places = append(moved.Places, Place{Local: j, Target: j + 1, Sign: sign})
				embedding.Set(int(j), int(j)+1, sign)
			}
			var gram, shifted mat.Dense
			gram.Product(x.T(), mat.NewDiagDense(n, whole.Weights), x)
			shifted.Product(embedding.T(), &gram, embedding)

			for want, term := range map[*mat.Dense]Term{&gram: whole, &shifted: moved} {
				var got Symmetric
				size, _ := want.Dims()
				require.NoError(t, assembler.Sum(t.Context(), team, &got, size, csr.View(testkit.Sparse(t, x)), []Term{term, term}))
				want.Scale(2, want)
				for i := range size {
					require.True(t, floats.EqualApprox(want.RawRowView(i)[i:], got.Row(i)[i:size], 1e-10), "order %d, row %d", order, i)
				}
			}
		}
	}
}
