package verdict

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/lp"
)

func TestTheBracketClosesJustInsideTheTolerance(t *testing.T) {
	for bound, closed := range map[float64]bool{1 - 0.9e-4: true, 1 - 1.1e-4: false, 1 + 0.9e-4: true, 1 + 1.1e-4: false, math.Inf(-1): false} {
		for _, boundFirst := range []bool{true, false} {
			b := NewBracket(1e-4)
			if boundFirst {
				b.Raise(bound)
			}
			b.Lower(1)
			b.Raise(bound)
			require.Equal(t, closed, b.Closed(), bound)
			require.LessOrEqual(t, b.Bound(), b.Objective())
		}
	}
}

func TestTheBracketTakesNoNaN(t *testing.T) {
	b := NewBracket(1e-4)
	require.False(t, b.Lower(math.NaN()))
	require.False(t, b.Raise(math.NaN()))
	require.Equal(t, lp.Stalled, b.Summary(nil).Status)
}

func TestAPointThatIsNotFeasibleIsReportedAndNotProved(t *testing.T) {
	require.Equal(t, lp.Summary{Status: lp.Limit, Objective: 2, Bound: 2, Gap: 1}, OnPoint(2, 2, 1e-4, false, ErrIterationLimit))
	require.Equal(t, lp.Optimal, OnPoint(2, 2, 1e-4, true, context.Canceled).Status)
}

func TestATotalIsAsGoodAsItsWorstPart(t *testing.T) {
	var total Total
	total.Add(lp.Summary{Status: lp.Optimal, Objective: 1, Bound: 1})
	require.Equal(t, lp.Optimal, total.Summary().Status)
	total.Add(lp.Summary{Status: lp.Stalled, Objective: 2, Bound: 1, Gap: 0.5})
	total.Add(lp.Summary{Status: lp.Optimal, Objective: 1, Bound: 1})
	require.Equal(t, lp.Summary{Status: lp.Stalled, Objective: 4, Bound: 3, Gap: 0.5}, total.Summary())
}
