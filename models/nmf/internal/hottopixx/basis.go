package hottopixx

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/boxfit"
	"github.com/sparselp/sparselp/internal/capped"
	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/internal/parallel"
)

// basis is some candidates as a dense matrix, over the features that any of them has.
type basis struct {
	capped.Problem
	program *Program
	// places gives each feature's row from 1, or 0.
	places []int
}

func (p *Program) basis(rows []int) *basis {
	_, d := p.M.Dims()
	b := &basis{program: p, places: make([]int, d)}
	b.Cols = len(rows)
	for c, i := range rows {
		index, value := p.M.Row(i)
		for q, f := range index {
			if b.places[f] == 0 {
				b.Rows++
				b.places[f], b.A = b.Rows, append(b.A, make([]float64, b.Cols)...)
			}
			b.A[(b.places[f]-1)*b.Cols+c] = value[q]
		}
	}
	return b
}

// target returns candidate j in the basis's features, using the buffer.
func (b *basis) target(j int, buffer []float64) capped.Target {
	target := capped.Target{B: kernel.Zeros(buffer, b.Rows)}
	index, value := b.program.M.Row(j)
	for q, f := range index {
		if place := b.places[f]; place > 0 {
			target.B[place-1] = value[q]
		} else {
			target.Outside += math.Abs(value[q])
		}
	}
	return target
}

// spread sets y to column j's multipliers over all features. On those that the basis lacks they are
// at their limit: with the sign of Mⱼ, or else negative, which makes other candidates look least useful.
func (b *basis) spread(y []float64, j int, multipliers []float64, limit float64) {
	for f, place := range b.places {
		if y[f] = -limit; place > 0 {
			y[f] = min(max(multipliers[place-1], -limit), limit)
		}
	}
	index, value := b.program.M.Row(j)
	for q, f := range index {
		if b.places[f] == 0 {
			y[f] = math.Copysign(limit, value[q])
		}
	}
}

// measure sets errors[j], for each listed column, to an error that it can reach under the caps: any
// within the level, or else nearly the least. Least squares settles most columns.
func (b *basis) measure(ctx context.Context, team *parallel.Team, errors []float64, columns []int, caps []float64, level float64) {
	k := b.Cols
	gram := make([]float64, k*k)
	for f := range b.Rows {
		row := b.A[f*k:][:k]
		for i, v := range row {
			kernel.Axpy(gram[i*k:][:k], v, row)
		}
	}
	const batch = 32
	checkers := make([]*checker, team.Size())
	for w := range checkers {
		checkers[w] = &checker{basis: b, fitter: boxfit.New(gram, caps), x: make([]float64, k), pull: make([]float64, k), alone: parallel.NewTeam(1),
			single: capped.Problem{A: b.A, Rows: b.Rows, Cols: k, Targets: make([]capped.Target, 1), Penalty: 1, Fixed: caps}}
		defer checkers[w].alone.Close()
	}
	team.Run((len(columns)+batch-1)/batch, func(job, worker int) {
		for _, j := range columns[job*batch : min(len(columns), (job+1)*batch)] {
			errors[j] = checkers[worker].reach(ctx, j, level)
		}
	})
}

// checker is one thread's means to solve single columns.
type checker struct {
	*basis
	fitter  *boxfit.Fitter
	x, pull []float64
	single  capped.Problem
	solver  capped.Solver
	alone   *parallel.Team
}

func (c *checker) reach(ctx context.Context, j int, level float64) float64 {
	target := c.target(j, c.single.Targets[0].B)
	c.single.Targets[0] = target
	clear(c.pull)
	for f, v := range target.B {
		kernel.Axpy(c.pull, v, c.A[f*c.Cols:])
	}
	if clear(c.x); ctx.Err() == nil {
		c.fitter.Solve(c.x, c.pull)
	}
	best := c.Error(target, c.x)
	if best <= level || c.Cols == 0 || ctx.Err() != nil {
		return best
	}
	c.solver.Start(&c.single, c.alone)
	// A cancelled run still leaves an error that can be reached.
	_ = c.solver.Run(ctx, func() bool {
		best = min(best, c.Error(target, c.solver.X(0)))
		return best <= level || c.solver.Gap() < max(0.2*(best-level), 1e-12)
	})
	return best
}
