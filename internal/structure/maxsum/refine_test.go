package maxsum

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

func TestARefinementThatIsEndedLeavesAWeakerBound(t *testing.T) {
	// Three classes share one huge value, so no weight helps, and the optimum is one for each sample.
	samples := Samples{X: mat.NewDense(3, 1, []float64{1e9, 1e9, 1e9}), Label: []int{0, 1, 2}, Classes: 3, Penalty: []float64{1}}
	program, err := samples.Program()
	require.NoError(t, err)
	bound := func(ctx context.Context) float64 {
		own := (&proof{program: program}).on(nil)
		own.EndWith(ctx)
		return own.Dual([]float64{0.401, 0.4, 0.4, 0.4, 0.4, 0.4})
	}
	require.InDelta(t, 2.4, bound(t.Context()), 0.01)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	require.InEpsilon(t, 2.401/1e6, bound(ended), 1e-5, "the duals are divided by their correlation of 1e6")
}
