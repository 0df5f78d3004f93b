package tableau

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestExchangingEveryDiagonalEntryInvertsTheMatrix(t *testing.T) {
	for _, order := range []int{1, 8, mostPending, 2*mostPending + 3} {
		a, m := mat.NewDense(order, order, testkit.Normals(testkit.Rand(order), order*order)), newDelayed(order)
		for i := range order {
			a.Set(i, i, float64(order))
			copy(m.baseRow(i), a.RawRowView(i))
		}
		for i := range order {
			m.row(i)
			m.column(i)
			m.exchange(i, i)
		}
		require.NoError(t, a.Inverse(a))
		for i := range order {
			require.InDeltaSlice(t, a.RawRowView(i), m.row(i), 1e-14)
			require.InDeltaSlice(t, mat.Col(nil, i, a), m.column(i), 1e-14)
		}
	}
}
