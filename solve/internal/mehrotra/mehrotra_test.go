package mehrotra

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestStepsStopShortOfTheNearestBoundAndPredictTheGap(t *testing.T) {
	p := Pairs{Slack: []float64{1, 2}, Dual: []float64{3, 4}, DSlack: []float64{1, -8}, DDual: []float64{-1, 2}}
	primal, dual := p.LongestSteps(0.5)
	require.InDelta(t, 0.125, primal, 1e-15)
	require.InDelta(t, 1, dual, 1e-15)
	predicted := p.Gap() + p.GapChange(primal, dual)
	p.Advance(primal, dual)
	require.InDelta(t, 1.125*2+1*6, p.Gap(), 1e-14)
	require.InDelta(t, predicted, p.Gap(), 1e-14)
}
