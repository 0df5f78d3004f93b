package colgen

import (
	"cmp"
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/boxfit"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/solve/internal/blockangular"
)

// These are round values, with no record of tuning.
const (
	// squaresBatch and magnitudesBatch are the columns in one thread's job. An ℓ₁ fit costs far more.
	squaresBatch, magnitudesBatch = 32, 2
	// wave is the ℓ₁ fits between two tests for stopping. It does not depend on the threads, so that
	// neither does the set of fits.
	wave = 64
	// violationAccuracy is the relative accuracy of a violation, which only has to rank the columns.
	violationAccuracy = 0.2
	// finestFitGap ends an ℓ₁ fit whose violation is too small for that.
	finestFitGap = 1e-12
)

// measure sets misfits[j], for each listed column, to an error that it can attain under the upper
// bounds caps. Least squares brings most columns within the level. The others are fitted in the ℓ₁
// norm, worst first, until the wanted number is known to be worse than all that are left.
func (b *basis) measure(ctx context.Context, team *parallel.Team, misfits []float64, columns []int, caps []float64, level float64, wanted int) {
	checkers, gram := make([]*checker, team.Size()), b.gram()
	for w := range checkers {
		checkers[w] = newChecker(b, gram, caps)
	}
	each := func(columns []int, batch int, check func(c *checker, j int) float64) {
		team.Run((len(columns)+batch-1)/batch, func(job, worker int) {
			for _, j := range columns[job*batch : min(len(columns), (job+1)*batch)] {
				misfits[j] = check(checkers[worker], j)
			}
		})
	}
	each(columns, squaresBatch, func(c *checker, j int) float64 { return c.bySquares(ctx, j) })

	doubtful := slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return misfits[j] <= level })
	slices.SortFunc(doubtful, func(i, j int) int { return cmp.Or(cmp.Compare(misfits[j], misfits[i]), i-j) })
	var worst shortlist.List
	worst.Reset(wanted)
	for some := range slices.Chunk(doubtful, wave) {
		if b.Cols == 0 || ctx.Err() != nil || worst.Threshold() >= misfits[some[0]] {
			return
		}
		enough := max(level, worst.Threshold())
		each(some, magnitudesBatch, func(c *checker, j int) float64 { return c.byMagnitudes(ctx, j, misfits[j], enough) })
		for _, j := range some {
			worst.Offer(j, misfits[j])
		}
	}
}

func (b *basis) gram() []float64 {
	k := b.Cols
	gram := make([]float64, k*k)
	for f := range b.Rows {
		row := b.A[f*k:][:k]
		for i, v := range row {
			kernel.Axpy(gram[i*k:][:k], v, row)
		}
	}
	return gram
}

// checker is one thread's workspace for fitting single columns.
type checker struct {
	*basis
	fitter          *boxfit.Fitter
	x, correlations []float64
	single          blockangular.Problem
	solver          blockangular.Solver
}

func newChecker(b *basis, gram, caps []float64) *checker {
	return &checker{
		basis: b, fitter: boxfit.New(gram, caps), x: make([]float64, b.Cols), correlations: make([]float64, b.Cols),
		single: blockangular.Problem{A: b.A, Rows: b.Rows, Cols: b.Cols, Targets: make([]blockangular.Target, 1), Penalty: 1, Fixed: caps},
	}
}

func (c *checker) aim(j int) blockangular.Target {
	c.single.Targets[0] = c.target(j, c.single.Targets[0].B)
	return c.single.Targets[0]
}

// bySquares returns the ℓ₁ error of the bounded least-squares fit.
func (c *checker) bySquares(ctx context.Context, j int) float64 {
	target := c.aim(j)
	clear(c.correlations)
	for f, v := range target.B {
		kernel.Axpy(c.correlations, v, c.A[f*c.Cols:])
	}
	clear(c.x)
	if ctx.Err() == nil {
		c.fitter.Solve(c.x, c.correlations)
	}
	return c.Error(target, c.x)
}

// byMagnitudes lowers the error best by an ℓ₁ fit, until it is at most enough or nearly optimal.
func (c *checker) byMagnitudes(ctx context.Context, j int, best, enough float64) float64 {
	target := c.aim(j)
	c.solver.Start(&c.single, nil)
	// A cancelled run still leaves an error that can be attained.
	_ = c.solver.Run(ctx, func() bool {
		best = min(best, c.Error(target, c.solver.X(0)))
		return best <= enough || c.solver.Gap() < max(violationAccuracy*(best-enough), finestFitGap)
	})
	return best
}
