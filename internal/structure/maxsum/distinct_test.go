package maxsum

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestEqualSamplesAreMergedWithinAClass(t *testing.T) {
	x := testkit.Sparse(t, mat.NewDense(5, 2, []float64{1, 2, 1, 2, 1, 2, 0, 2, 7, 7}))
	rows, total := (&Samples{Label: []int{0, 1, 0, 0, 0}, Cost: []float64{1, 2, 3, 4, 0}}).distinct(x)
	require.Equal(t, []int32{0, 1, 3}, rows)
	require.Equal(t, []float64{4, 2, 4}, total)
}
