package solve

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/solve/alcd"
	"github.com/sparselp/sparselp/solve/internal/maxcd"
	"github.com/sparselp/sparselp/solve/internal/maxipm"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/ipm"
)

// Costs are in simple operations. The values are round estimates with no derivation, except as noted.
const (
	// cheapIteration is the cost below which an interior-point method gains nothing from a good start.
	cheapIteration = 2_000_000
	// cheapSweeps is the same limit per entry of the data. It was raised from 20 to send more dense
	// data to the interior-point method.
	cheapSweeps = 100
	// cheapFinish is the most that exact zeros are worth. A quarter of it is paid however quick AL-CD has been.
	cheapFinish = 1_000_000_000
)

// autoMaxSum starts with AL-CD unless an interior-point iteration is cheap. AL-CD hands over once it
// has done about half the work that finishing from its point would take,
// so the whole is never far from the better.
func autoMaxSum(ctx context.Context, m *Monitor, p *maxsum.Program) error {
	if m.Start != nil && manyTies(m, p) {
		m.Start = nil
	}
	iteration, columns := maxipm.ColdIteration(p)
	cheap := cheapSweeps * (p.X.NonZeros() + len(p.Label)*p.Classes)
	if p.Classes > 2 && columns < p.Weights() {
		// AL-CD sweeps over few of these columns, so the size of the data says little of its cost.
		cheap = 0
	}
	if iteration < max(cheapIteration, cheap) {
		announce(m, ipm.Method{}, "its linear systems are small beside the data")
		return maxipm.Solve(ctx, m, p, m.Start)
	}
	if m.Start != nil {
		if support := nonZeros(m.Start.X[:p.Weights()]); support > 0 && maxipm.WarmCost(p, support) < cheapFinish {
			announce(m, ipm.Method{}, "it has a start with a small active set")
			return maxipm.Solve(ctx, m, p, m.Start)
		}
	}
	m.Solver = alcd.Method{Side: alcd.Dual}.String()
	m.Logf("auto: running %s, since an interior-point iteration would cost %.1e operations for %d entries", m.Solver, float64(iteration), p.X.NonZeros())
	last, err := maxcd.Solve(ctx, m, p, maxcd.Handover{
		Due: func(now maxcd.Progress) bool { return handoverDue(p, now, m.Tolerance) },
		// Only the interior-point method says for certain which weights are zero.
		Preferred: func(now maxcd.Progress) bool {
			return !monitor.Rough(m) && handoverCost(p, now) < min(cheapFinish, cheapFinish/4+2*now.Work)
		},
	})
	rescue := errors.Is(err, ErrStalled) && nonZeros(last.X[:p.Weights()]) <= maxipm.LargestSupport
	if !rescue && !errors.Is(err, maxcd.ErrSlow) {
		return err
	}
	m.Solver = ipm.Method{}.String()
	m.Logf("auto: finishing with ipm from iteration %d, since its active set is small enough", m.Iterations())
	if err = maxipm.Solve(ctx, m, p, last); errors.Is(err, ErrStalled) && !monitor.Rough(m) {
		m.Logf("auto: the start has led nowhere; beginning again without it")
		err = maxipm.Solve(ctx, m, p, nil)
	}
	return err
}

// handoverDue reports that the interior-point method should finish: AL-CD has done half the work of that finish, and has
// more than all of it ahead.
func handoverDue(p *maxsum.Program, now maxcd.Progress, tolerance float64) bool {
	cost, work := float64(handoverCost(p, now)), float64(now.Work)
	return now.Support <= maxipm.LargestSupport && now.Ready() && 2*work > cost && (now.Ahead(tolerance) > cost || work > 2*cost)
}

// manyTies reports a start at which a block has many pieces at its maximum, as near the largest λ. Both methods would
// begin with them all, which costs far more than a cold start.
func manyTies(m *Monitor, p *maxsum.Program) bool {
	if p.Classes <= maxipm.TypicalPieces+1 {
		return false
	}
	margins, ties := make([]float64, len(m.Start.Y)), 0
	p.NewProducts(m.Team).Margins(margins, m.Start.X[:p.Weights()])
	for own := range slices.Chunk(margins, p.Classes-1) {
		least := min(1, slices.Min(own))
		ties += floats.Count(func(margin float64) bool { return margin < least+maxcd.Tied }, own)
	}
	return ties > (maxipm.TypicalPieces+1)*len(p.Label)
}

func handoverCost(p *maxsum.Program, now maxcd.Progress) int {
	return maxipm.FinishCost(p, now.Columns, now.Blocks, now.Pieces, now.Ties)
}

func nonZeros(x []float64) int {
	return floats.Count(func(v float64) bool { return v != 0 }, x)
}
