package solve

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/homotopy"
	"github.com/sparselp/sparselp/solve/simplex"
)

// Path solves families of programs at lists of λ, each from the solution before. It keeps its threads
// and memory from one family to the next, and serves one goroutine.
type Path struct {
	settings Settings
	deadline time.Time
	team     *lp.Team
	homotopy *homotopy.Path
	point    Point
}

// Point is a solution on a path. It and its slices last until the path moves on.
type Point struct {
	lp.Solution
	// Lambda is the value that was asked for. If that is proved infeasible and the path knows the
	// least feasible value, Lambda is that one, and the solution belongs to it.
	Lambda float64
	// Support lists the entries of X that are not zero, in order.
	Support []int32
}

// NewPath returns a path whose time limit runs from now. Close it when done.
func NewPath(settings Settings) (*Path, error) {
	settings, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	p := &Path{settings: settings, team: parallel.NewTeam(settings.Threads)}
	if settings.TimeLimit > 0 {
		p.deadline = time.Now().Add(settings.TimeLimit)
	}
	return p, nil
}

// Close ends the path's threads.
func (p *Path) Close() { p.team.Close() }

// Solver names the method that follows a family. It is "auto" if each λ has its own choice.
func (p *Path) Solver(family lp.Family) string {
	if pivots(p.settings.Method, family) {
		return simplex.Method{}.String()
	}
	return p.settings.Method.String()
}

// Follow yields a point for each λ, or an error that ends the path. The values must be positive and
// must not rise. After a stop it goes on with points that say so, for the caller to take or leave.
func (p *Path) Follow(ctx context.Context, family lp.Family, lambdas []float64) iter.Seq2[*Point, error] {
	return func(yield func(*Point, error) bool) {
		if err := checkFalling(lambdas); err != nil {
			yield(nil, err)
			return
		}
		if !p.deadline.IsZero() {
			limited, cancel := context.WithDeadline(ctx, p.deadline)
			defer cancel()
			ctx = limited
		}
		step := p.warmSteps(family)
		if selector, ok := family.(*dantzig.Selector); ok && len(lambdas) > 0 {
			step = p.selectorSteps(selector, lambdas[len(lambdas)-1], step)
		}
		for _, lambda := range lambdas {
			if err := step(ctx, lambda); err != nil {
				yield(nil, err)
				return
			}
			if !yield(&p.point, nil) {
				return
			}
		}
	}
}

func checkFalling(lambdas []float64) error {
	for l, lambda := range lambdas {
		if !(lambda > 0) || math.IsInf(lambda, 0) || l > 0 && lambda > lambdas[l-1] {
			return fmt.Errorf("solve: value %d of lambda is %v; the values must be positive, finite and in falling order", l+1, lambda)
		}
	}
	return nil
}

// pathStep sets the path's point to the solution at the next λ.
type pathStep func(ctx context.Context, lambda float64) error

// warmSteps solves each program from the solution of the one before.
func (p *Path) warmSteps(family lp.Family) pathStep {
	var last *lp.Solution
	var lastLambda float64
	return func(ctx context.Context, lambda float64) error {
		problem, err := family.At(lambda)
		if err != nil {
			return err
		}
		settings := p.settings
		if last != nil {
			settings.Start = last
		}
		if last == nil || !stillOptimal(problem, last, lambda/lastLambda, settings.Tolerance) {
			if last, err = solveOn(ctx, p.team, problem, settings); err != nil {
				return err
			}
		}
		p.point, lastLambda = Point{Solution: *last, Lambda: lambda}, lambda
		for j, v := range last.X {
			if v != 0 {
				p.point.Support = append(p.point.Support, int32(j))
			}
		}
		if last.Status == lp.Infeasible || last.Status == lp.Unbounded {
			last = nil
		}
		return nil
	}
}

// selectorSteps pivots down to each λ. Under another method it pivots only where that has found no
// optimum, since the path alone knows the least feasible λ.
func (p *Path) selectorSteps(selector *dantzig.Selector, lowest float64, warm pathStep) pathStep {
	if p.homotopy == nil || !p.homotopy.Serves(selector) {
		p.homotopy = homotopy.New(selector, p.settings.Tolerance, p.settings.MaxIterations)
	}
	p.homotopy.Begin(selector, lowest)
	named := !pivots(p.settings.Method, selector)
	return func(ctx context.Context, lambda float64) error {
		if named && ctx.Err() == nil {
			if err := warm(ctx, lambda); err != nil || p.point.Status != lp.Infeasible && p.point.Status != lp.Stalled {
				return err
			}
		}
		vertex, err := p.homotopy.Descend(ctx, lambda)
		if err == nil && named && vertex.Lambda == lambda && ctx.Err() == nil {
			p.point.Status, p.point.Reason = verdict.Status(false, nil), cmp.Or(p.point.Reason, "it has taken the program for infeasible, which the simplex method does not confirm")
			if math.IsInf(p.point.Objective, 0) {
				p.point.Solution = p.homotopy.Origin(lambda, nil).Solution
			}
		} else {
			p.point = Point(vertex)
		}
		p.point.Solver = p.Solver(selector)
		return err
	}
}

const (
	// sureGap is the gap down to which a reused solution must hold. The interior-point method goes as
	// far, to settle which weights are zero.
	sureGap = 1e-6
	// smallLoss is the share of the objective's fall that the loss may account for.
	smallLoss = 0.01
)

// stillOptimal reports whether the weights of a sum of maxima are proved optimal again at a λ that is
// ratio times the last. They are from where the samples are separated, by duals that shrink along
// with λ. While there is a loss, the duals are a better start as they are.
func stillOptimal(problem *lp.Problem, s *lp.Solution, ratio, tolerance float64) bool {
	if program := form.Of(problem).Losses; program == nil || program.Kinked() || checkStart(problem, s) != nil {
		return false
	}
	objective := problem.Objective(s.X)
	if objective-ratio*s.Objective > smallLoss*(s.Objective-objective) {
		return false
	}
	floats.Scale(ratio, s.Y)
	if s.Status != lp.Optimal || verdict.Gap(objective, floats.Sum(s.Y)) > sureGap {
		return false
	}
	bracket := verdict.NewBracket(min(sureGap, tolerance))
	bracket.Raise(problem.Certifier.Dual(s.Y))
	bracket.Lower(problem.Certifier.Primal(s.X))
	solver := s.Solver
	s.Summary = bracket.Summary(nil)
	s.Solver = solver
	return bracket.Closed()
}
