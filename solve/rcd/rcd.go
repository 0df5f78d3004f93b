package rcd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

// Problem is a risk to minimise.
type Problem struct {
	X *sparse.Matrix
	// Y is ±1, or any number for the squared loss.
	Y      []float64
	Loss   Loss
	Lambda float64
	// Intercept adds a constant to the scores, with no penalty. It follows the weights in a start and in a solution.
	Intercept bool
}

// Condition returns β/(λn), the weight of a coordinate's squared norm in importance sampling.
func (p *Problem) Condition() float64 { return p.Loss.smoothness() / p.strength() }

// Method is randomised coordinate descent. The zero value is NSync with importance sampling.
type Method struct {
	// Dual descends over the samples, by Quartz. Uniform draws all coordinates alike.
	Dual, Uniform bool
	// Newton lets Newton's method take over if the descent is slow.
	Newton bool
}

// String returns the name with which a summary's Solver begins.
func (m Method) String() string {
	if m.Dual {
		return "quartz"
	}
	return "nsync"
}

// iteration is coordinate descent or Newton's method.
type iteration interface {
	advance(ctx context.Context) error
	// point returns the weights with their scores, and a dual point with its image Xᵀα/(λn).
	point() (w, scores, alpha, image []float64)
}

// trialShare of a Newton run's cost goes to the descent before its rate is judged. It is a round
// value, small enough to waste little where Newton's method wins.
const trialShare = 1.0 / 16

// Solve returns the best weights found as X, and no Y. An iteration is a pass of the descent or a
// Newton step. The settings' Method plays no part, and of their Start only X.
func (m Method) Solve(ctx context.Context, p *Problem, settings solve.Settings) (*lp.Solution, error) {
	if err := cmp.Or(verdict.Check(settings.Tolerance, settings.TimeLimit, settings.MaxIterations, settings.Threads), p.validate(settings.Start)); err != nil {
		return nil, err
	}
	ctx, cancel := verdict.After(ctx, settings.TimeLimit)
	defer cancel()
	if p.Intercept {
		return m.solveWithIntercept(ctx, p, settings)
	}
	return m.descend(ctx, p, settings), nil
}

// descend takes the last feature for the intercept's, if the problem has one.
func (m Method) descend(ctx context.Context, p *Problem, settings solve.Settings) *lp.Solution {
	team := parallel.NewTeam(settings.Threads)
	defer team.Close()
	base := newState(p, team)
	passes := newDescent(base, m, settings.Seed)
	best := newProgress(base, settings, m.String())
	if settings.Start != nil {
		passes.startAt(settings.Start.X)
	}
	plan := planSystem(ctx, base.x, passes.transposed())
	// budget is a Newton run's cost in passes. Only part of that run is parallel, hence the square root.
	budget := float64(plan.runCost) / float64(passes.passCost()) / math.Sqrt(float64(team.Size()))
	ending := best.follow(ctx, passes, func() bool {
		return m.Newton && float64(best.iterations) >= trialShare*budget && best.remaining > budget
	})
	if m.Newton && (errors.Is(ending, errSlow) || errors.Is(ending, verdict.ErrStalled)) {
		best.logf("finishing with Newton's method after %d passes, since it costs about as much as %.0f more", best.iterations, budget)
		ending = best.finish(ctx, plan)
	}
	return &lp.Solution{Summary: best.summary(ending), X: best.w}
}

func (p *Problem) validate(start *lp.Solution) error {
	if p == nil || p.X == nil || len(p.Y) == 0 {
		return errors.New("rcd: there are no samples; set X and Y")
	}
	n, d := p.X.Dims()
	if p.Intercept {
		d++
	}
	switch {
	case len(p.Y) != n:
		return fmt.Errorf("rcd: there are %d labels for %d samples; give one for each", len(p.Y), n)
	case p.Loss < Logistic || p.Loss > SmoothHinge:
		return errors.New("rcd: the loss does not exist; use this package's constants")
	case !(p.Lambda > 0) || math.IsInf(p.Lambda, 0):
		return fmt.Errorf("rcd: lambda is %v; it must be positive and finite", p.Lambda)
	case p.Loss != Squared && slices.ContainsFunc(p.Y, func(y float64) bool { return math.Abs(y) != 1 }):
		return errors.New("rcd: this loss takes the labels −1 and +1; use Squared for others")
	case start != nil && len(start.X) != d:
		return fmt.Errorf("rcd: the start has %d weights for %d features; give one for each", len(start.X), d)
	}
	return nil
}

// state is what every method starts from.
type state struct {
	*Problem
	team *parallel.Team
	x    *csr.Rows
	// norms has the 2-norm of each feature, by which rounding is estimated.
	norms []float64
}

func newState(p *Problem, team *parallel.Team) state {
	s := state{Problem: p, team: team, x: csr.View(p.X)}
	s.norms = s.x.ColumnSquares(team)
	for j, squares := range s.norms {
		s.norms[j] = math.Sqrt(squares)
	}
	return s
}

// strength returns λn, the penalty's weight beside the sum of the losses.
func (p *Problem) strength() float64 { return p.Lambda * float64(len(p.Y)) }

// imageOf sets dst to Xᵀα/(λn).
func (s state) imageOf(dst, alpha []float64) {
	s.x.MulT(s.team, dst, alpha, 1)
	kernel.Scale(dst, 1/s.strength(), dst)
}
