package rcd

import (
	"context"
	"fmt"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Problem is a risk to minimise.
type Problem struct {
	X *sparse.Matrix
	// Y is ±1, or any number for the squared loss.
	Y      []float64
	Loss   Loss
	Lambda float64
}

// Condition returns β/(λn), by which the face-off weighs a coordinate's squared norm.
func (p *Problem) Condition() float64 { return p.Loss.smoothness() / p.strength() }

// Settings say how to solve a problem.
type Settings struct {
	Dual, Uniform bool
	// MayFinish lets Newton's method take over if the descent is slow.
	MayFinish bool
	Tolerance float64
	MaxPasses int
	Threads   int
	Seed      uint64
	// Progress, if set, hears of every check if Verbose, and otherwise of a few a second.
	Progress func(lp.Summary)
	Verbose  bool
	Log      func(message string)
}

// method is a way towards the optimum.
type method interface {
	advance(ctx context.Context) error
	// point returns the weights with their scores, and a dual point with its image Xᵀα/(λn).
	point() (w, scores, alpha, image []float64)
}

// Solve returns the best weights found. An iteration is a pass of the descent or a Newton step.
func Solve(ctx context.Context, p *Problem, settings Settings) ([]float64, lp.Summary) {
	team := parallel.NewTeam(settings.Threads)
	defer team.Close()
	base := state{Problem: p, team: team, x: csr.View(p.X)}
	passes := newDescent(base, settings)
	best := newProgress(base, settings, passes.name())
	plan := planSystem(base.x, passes.transposed())
	// Half of a Newton step's work or more is shared out.
	budget := float64(plan.runCost) / float64(passes.passCost()) / math.Sqrt(float64(team.Size()))
	slow := func() bool {
		return settings.MayFinish && float64(best.Iterations) >= budget/16 && best.remaining > budget
	}
	if best.follow(ctx, passes, slow) {
		if settings.Log != nil {
			settings.Log(fmt.Sprintf("finishing with Newton's method after %d passes, since it costs about as much as %.0f more", best.Iterations, budget))
		}
		finisher := newNewton(base, plan, best.w)
		best.Solver, best.longestWait, best.idle = best.Solver+"+newton", 1, 0
		best.follow(ctx, finisher, func() bool { return false })
		best.InnerIterations = finisher.innerSteps
	}
	return best.w, best.Summary
}

// state is what every method starts from.
type state struct {
	*Problem
	team *parallel.Team
	x    *csr.Rows
}

// strength returns λn, the penalty's weight beside the sum of the losses.
func (p *Problem) strength() float64 { return p.Lambda * float64(len(p.Y)) }

// imageOf sets dst to Xᵀα/(λn).
func (s state) imageOf(dst, alpha []float64) {
	s.x.MulT(s.team, dst, alpha, 1)
	kernel.Scale(dst, 1/s.strength(), dst)
}
