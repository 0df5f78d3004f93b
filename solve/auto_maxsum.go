package solve

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/solve/alcd"
	"github.com/sparselp/sparselp/solve/internal/maxcd"
	"github.com/sparselp/sparselp/solve/internal/maxipm"
	"github.com/sparselp/sparselp/solve/ipm"
)

const (
	// cheapIteration is the cost below which an interior-point method gains nothing from a good start.
	cheapIteration = 2_000_000
	// Nor does it if an iteration costs no more than this many operations for each entry of the data.
	cheapSweeps = 100
	// AL-CD's point is a good start at this gap, or as good as it will soon be after so many sweeps.
	goodGap, enoughSweeps = 0.015, 150
	// warmIterations is about how many iterations an interior-point method needs from a good point.
	warmIterations = 15
	// cheapFinish is a cost that is always worth paying for exact zeros.
	cheapFinish = 1_000_000_000
	// largestFinish is the most weights for which it may take over, with a factor of 1 GB or so.
	largestFinish = 8000
)

// autoMaxSum starts with AL-CD unless an interior-point iteration is cheap. AL-CD hands over once it
// has spent about what finishing from its point would cost, so the whole is never far from the better.
func autoMaxSum(ctx context.Context, m *Monitor, p *maxsum.Program) error {
	blocks := len(p.Label)
	// The support is unknown. It is seldom much above the number of blocks.
	iteration := maxipm.IterationCost(p, min(p.Weights(), 2*blocks), blocks, p.Classes)
	if iteration < max(cheapIteration, cheapSweeps*(p.X.NonZeros()+blocks*p.Classes)) {
		return runAs(ctx, m, ipm.Method{}, "its linear systems are small beside the data")
	}
	if m.Start != nil {
		if support := nonZeros(m.Start.X[:p.Weights()]); support > 0 && finishCost(p, support) < cheapFinish {
			return runAs(ctx, m, ipm.Method{}, "it has a start with a small active set")
		}
	}
	m.Solver = alcd.Method{Side: alcd.Dual}.String()
	m.Logf("auto: running %s, since an interior-point iteration would cost %.1e operations for %d entries", m.Solver, float64(iteration), p.X.NonZeros())
	last, err := maxcd.Solve(ctx, m, p, maxcd.Handover{
		Due: func(now maxcd.Progress) bool {
			return now.Support <= largestFinish && (now.Gap < goodGap || now.Sweeps > enoughSweeps) && 2*now.Work > handoverCost(p, now)
		},
		// Only the interior-point method says for certain which weights are zero.
		Preferred: func(now maxcd.Progress) bool { return handoverCost(p, now) < cheapFinish },
	})
	rescue := errors.Is(err, ErrStalled) && nonZeros(last.X[:p.Weights()]) <= largestFinish
	if !rescue && !errors.Is(err, maxcd.ErrSlow) {
		return err
	}
	m.Solver = ipm.Method{}.String()
	m.Logf("auto: finishing with ipm from iteration %d, since its active set is small enough", m.Iterations())
	if err = maxipm.Solve(ctx, m, p, last); errors.Is(err, ErrStalled) {
		m.Logf("auto: the start has led nowhere; beginning again without it")
		err = maxipm.Solve(ctx, m, p, nil)
	}
	return err
}

// finishCost is that of an interior-point run from a good point with so many weights.
func finishCost(p *maxsum.Program, support int) int {
	return warmIterations * maxipm.IterationCost(p, min(p.Weights(), support*3/2), min(len(p.Label), 3*support), min(p.Classes, 3))
}

// handoverCost is finishCost for a point whose working set is known. Where many levels tie, the
// interior-point method keeps about twice the options that AL-CD does.
func handoverCost(p *maxsum.Program, now maxcd.Progress) int {
	pieces := min(p.Classes, max(3, 2*now.Pieces/max(1, now.Blocks)))
	return warmIterations * maxipm.IterationCost(p, now.Columns, now.Blocks, pieces)
}

func nonZeros(x []float64) int {
	return floats.Count(func(v float64) bool { return v != 0 }, x)
}
