package maxsum

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCirculationKeepsABalancedFlowWhole(t *testing.T) {
	// Two separate cycles, and a trickle from one to the other that cannot return.
	flow := []float64{0, 5, 1e-9, 0, 5, 0, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0}
	require.Equal(t, []float64{0, 5, 0, 0, 5, 0, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0}, circulation(flow, 4))
}
