package solve

import (
	"context"
	"errors"
	"math"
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
	// coldGrowth is how many times its first columns a cold start comes to hold on wide data with many classes.
	coldGrowth = 4
	// goodGap makes AL-CD's point a good start; after enoughSweeps it is as good as it will soon be.
	goodGap, enoughSweeps = 0.015, 150
	// tailExponent says how AL-CD's work grows as its gap falls: tenfold for two decades.
	tailExponent = 0.5
	// warmIterations is about how many iterations an interior-point method needs from a good point.
	warmIterations = 15
	// tiedSlowdown multiplies them where many classes tie. On news20 at λ 62 they are 80.
	tiedSlowdown = 4
	// cheapFinish is the most that exact zeros are worth. A quarter of it is paid however quick AL-CD has been.
	cheapFinish = 1_000_000_000
	// largestFinish is the most weights for which the interior-point method may take over. With
	// half as many columns again, its dense factor takes 12000² × 8 bytes, about 1 GB.
	largestFinish = 8000
	// blocksPerWeight and typicalPieces size a working set near the optimum: so many blocks for
	// each weight in the support, with so many pieces each.
	blocksPerWeight, typicalPieces = 3, 3
)

// autoMaxSum starts with AL-CD unless an interior-point iteration is cheap. AL-CD hands over once it
// has done about half the work that finishing from its point would take,
// so the whole is never far from the better.
func autoMaxSum(ctx context.Context, m *Monitor, p *maxsum.Program) error {
	if m.Start != nil && manyTies(m, p) {
		m.Start = nil
	}
	blocks := len(p.Label)
	// The support is unknown. It is seldom much above the number of blocks, but with several classes the working set is.
	columns := min(p.Weights(), 2*blocks*min(p.Classes-1, coldGrowth))
	iteration, cheap := maxipm.IterationCost(p, columns, blocks, p.Classes), cheapSweeps*(p.X.NonZeros()+blocks*p.Classes)
	if p.Classes > 2 && columns < p.Weights() {
		// AL-CD sweeps over few of these columns, so the size of the data says little of its cost.
		cheap = 0
	}
	if iteration < max(cheapIteration, cheap) {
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
		Due: func(now maxcd.Progress) bool { return handoverDue(p, now, m.Tolerance) },
		// Only the interior-point method says for certain which weights are zero.
		Preferred: func(now maxcd.Progress) bool {
			return !monitor.Rough(m) && handoverCost(p, now) < min(cheapFinish, cheapFinish/4+2*now.Work)
		},
	})
	rescue := errors.Is(err, ErrStalled) && nonZeros(last.X[:p.Weights()]) <= largestFinish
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
	ready := now.Gap < goodGap || now.Sweeps > enoughSweeps
	// On tall dense data the proof can lag decades behind the estimate.
	ahead := work * (math.Pow(max(now.Gap, now.Proved)/tolerance, tailExponent) - 1)
	return now.Support <= largestFinish && ready && 2*work > cost && (ahead > cost || work > 2*cost)
}

// manyTies reports a start at which a block has many pieces at its maximum, as near the largest λ. Both methods would
// begin with them all, which costs far more than a cold start.
func manyTies(m *Monitor, p *maxsum.Program) bool {
	if p.Classes <= typicalPieces+1 {
		return false
	}
	margins, ties := make([]float64, len(m.Start.Y)), 0
	p.NewProducts(m.Team).Margins(margins, m.Start.X[:p.Weights()])
	for own := range slices.Chunk(margins, p.Classes-1) {
		least := min(1, slices.Min(own))
		ties += floats.Count(func(margin float64) bool { return margin < least+maxcd.Tied }, own)
	}
	return ties > (typicalPieces+1)*len(p.Label)
}

// finishCost is that of an interior-point run from a good point with so many weights.
func finishCost(p *maxsum.Program, support int) int {
	return warmIterations * maxipm.IterationCost(p, min(p.Weights(), support*3/2), min(len(p.Label), blocksPerWeight*support), min(p.Classes, typicalPieces))
}

// handoverCost is finishCost for a point whose working set is known. The interior-point method keeps
// about twice the pieces that AL-CD does, and all that tie. Many ties also add iterations.
func handoverCost(p *maxsum.Program, now maxcd.Progress) int {
	ties, iterations := now.Ties/max(1, now.Blocks), warmIterations
	if ties > typicalPieces {
		iterations *= tiedSlowdown
	}
	pieces := min(p.Classes, max(typicalPieces, 2*now.Pieces/max(1, now.Blocks), ties+1))
	return iterations * maxipm.IterationCost(p, now.Columns, now.Blocks, pieces)
}

func nonZeros(x []float64) int {
	return floats.Count(func(v float64) bool { return v != 0 }, x)
}
