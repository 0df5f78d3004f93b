package mehrotra

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
)

// cheapest is the problem of minimising cost·x over x ≥ 0 with Σ x = 1. The slacks are x.
type cheapest struct {
	Loop
	cost       []float64
	y          float64
	dy         [2]float64
	iterations int
}

func (c *cheapest) Check(context.Context) (bool, error) {
	c.iterations++
	return c.Mu < 1e-10 || c.iterations > 100, nil
}

func (c *cheapest) Factor(context.Context) error             { return nil }
func (c *cheapest) Arrives(context.Context, *Direction) bool { return false }

func (c *cheapest) Solve(_ context.Context, d *Direction, aim []float64) error {
	d.Slack, d.Dual = make([]float64, len(aim)), make([]float64, len(aim))
	missing, theta := 1.0, 0.0
	for p, x := range c.Slack {
		missing, theta = missing-x-(aim[p]-x*(c.cost[p]-c.y))/c.Dual[p], theta+x/c.Dual[p]
	}
	c.dy[d.Slot] = missing / theta
	for p, x := range c.Slack {
		d.Dual[p] = c.cost[p] - c.y - c.dy[d.Slot] - c.Dual[p]
		d.Slack[p] = (aim[p]-x*d.Dual[p])/c.Dual[p] - x
	}
	return nil
}

func (c *cheapest) Advance(d *Direction) error {
	c.y += d.DualStep * c.dy[d.Slot]
	return nil
}

func TestEveryRuleFindsTheCheapestCorner(t *testing.T) {
	for _, want := range []struct {
		Rule
		ceiling int
	}{
		{PredictorCorrector{}, 10}, {PredictorCorrector{Correctors: 3, Even: true}, 10}, {PredictorCorrector{Cautious: true}, 14},
		{LongStep{Near: func(float64) bool { return false }}, 45},
	} {
		c := &cheapest{cost: []float64{3, 2, 2.5, 7}}
		c.System = c
		c.Resize(4)
		copy(c.Slack, []float64{1, 1, 1, 1})
		copy(c.Dual, []float64{5, 5, 5, 5})
		require.NoError(t, c.Run(t.Context(), want.Rule))
		require.InDeltaSlice(t, []float64{0, 1, 0, 0}, c.Slack, 1e-8)
		require.InDelta(t, 2, c.y, 1e-8)
		require.LessOrEqual(t, c.iterations, want.ceiling, "%+v", want.Rule)
	}
}
