package barrier

import (
	"cmp"
	"context"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// system is the Newton system with the segments eliminated:
//
//	dt = move + θ·dq for each argument,   score dt = A·(weight dt),   weight dq = −Aᵀ·(score dq).
//
// It is solved for the weights' dt, with B = A, or for the scores' dq, with B = Aᵀ.
type system struct {
	factor.Preconditioned
	monitor   *monitor.Monitor
	weights   int
	onWeights bool
	// theta is zero for an equation.
	theta []float64
	// cost estimates one factorisation.
	cost int

	// cg runs until the residual has fallen by the factor reduction, or for limit steps. A direct solve uses it only if refines.
	cg                 factor.CG
	reduction          float64
	limit              int
	iterative, refines bool
	// rough says that the solve at hand only guides another.
	rough bool
	// harmless is the error that refinement may leave, and spoilt says that it has left far more.
	spoilt           bool
	harmless         float64
	correction       form.Point
	spectrum         spectrum
	rhs, long, short []float64
}

// equationTheta is the dual regularisation, which replaces an equation's θ of zero. Without it the
// duals of dependent equations would drift. It is a round value, far below the scaled data.
const equationTheta = 1e-10

const (
	// refineReduction and refineSteps are round limits on the refinement of a Cholesky solve.
	refineReduction, refineSteps = 1e-6, 20
	// plainCGReduction is tight, since nothing corrects for the residual that is left.
	plainCGReduction = 1e-9
	// plainCGStepsPerOrder and plainCGExtraSteps set a generous limit, since in floating point an
	// ill-conditioned system needs many more steps than its order.
	plainCGStepsPerOrder, plainCGExtraSteps = 50, 1000
	// sketchReduction is loose, since the correction vector absorbs the residual that is left.
	sketchReduction = 1e-3
	// sketchSteps is a round safeguard. The paper reports 15 to 35 steps on ARCENE.
	sketchSteps = 500
)

func newSystem(ctx context.Context, m *monitor.Monitor, f Task, units form.Units, o Options) (*system, error) {
	s := &system{monitor: m, weights: f.Weights(), theta: make([]float64, f.Funcs.Len()), iterative: o.Linear != Cholesky}
	chosen := chooseSide(ctx, m.Team, f.Form, units, s.iterative, f.Partial)
	s.onWeights, s.Normal, s.Inverse, s.cost = chosen.onWeights, chosen.normal, chosen.inverse, chosen.cost
	s.rhs, s.short, s.long = make([]float64, s.B.Cols), make([]float64, s.B.Cols), make([]float64, s.B.Len())
	switch o.Linear {
	case Cholesky:
		s.reduction, s.limit = refineReduction, refineSteps
	case PlainCG:
		s.Inverse = factor.Identity{}
		s.reduction, s.limit = cmp.Or(o.CGTolerance, plainCGReduction), plainCGStepsPerOrder*s.B.Cols+plainCGExtraSteps
	default:
		sketch, err := factor.NewSketch(s.Normal, o.Linear == GaussianSketch, m.Seed)
		if err != nil {
			return nil, err
		}
		s.Inverse, sketch.Plain = sketch, o.PlainSketch
		s.reduction, s.limit = cmp.Or(o.CGTolerance, sketchReduction), sketchSteps
	}
	if s.iterative && monitor.Verbose(m) {
		s.cg.Record = s.spectrum.record
	}
	return s, ctx.Err()
}

// complete is form.Form.Complete in the solver's units.
func (s *system) complete(p form.Point) {
	mul, mulT, n := (*csr.Rows).Mul, (*csr.Rows).MulT, s.weights
	if !s.onWeights {
		mul, mulT = mulT, mul
	}
	mul(s.B, s.Team, p.Value[n:], p.Value[:n], 1)
	mulT(s.B, s.Team, p.Slope[:n], p.Slope[n:], 1)
	kernel.Scale(p.Slope[:n], -1, p.Slope[:n])
}

// update renews the factor or the preconditioner after theta has changed.
func (s *system) update(ctx context.Context) error {
	ofWeights, ofScores := s.Weights, s.Diagonal
	if s.onWeights {
		ofWeights, ofScores = ofScores, ofWeights
	}
	set := func(dst, theta []float64) {
		s.Team.For(len(dst), 2, func(from, to int) {
			for o := from; o < to; o++ {
				v := theta[o]
				if v == 0 {
					v = equationTheta
				}
				if s.onWeights {
					v = 1 / v
				}
				dst[o] = v
			}
		})
	}
	set(ofWeights, s.theta[:s.weights])
	set(ofScores, s.theta[s.weights:])
	return s.Update(ctx)
}

// solve sets the step of every argument.
func (s *system) solve(ctx context.Context, move []float64, step form.Point) (err error) {
	if s.onWeights {
		err = s.solveOnWeights(ctx, move, step)
	} else {
		err = s.solveOnScores(ctx, move, step)
	}
	if err == nil && s.refines && !s.rough && !s.iterative {
		err = s.refine(ctx, step)
	}
	return err
}

func (s *system) solveOnScores(ctx context.Context, move []float64, step form.Point) error {
	n := s.weights
	s.B.MulT(s.Team, s.rhs, move[:n], 1)
	kernel.Axpy(s.rhs, -1, move[n:])
	err := s.solveNormal(ctx, step.Slope[n:], step.Slope[:n], s.iterative)
	s.Team.For(n, 1, func(from, to int) {
		for j := from; j < to; j++ {
			step.Value[j], step.Slope[j] = move[j]-s.long[j], -step.Slope[j]
		}
	})
	for i, v := range s.short {
		step.Value[n+i] = move[n+i] + v
	}
	return err
}

func (s *system) solveOnWeights(ctx context.Context, move []float64, step form.Point) error {
	n := s.weights
	pulled := step.Slope[n:]
	s.Team.For(len(pulled), 1, func(from, to int) {
		for i := from; i < to; i++ {
			pulled[i] = s.Weights[i] * move[n+i]
		}
	})
	s.B.MulT(s.Team, s.rhs, pulled, 1)
	for j, d := range s.Diagonal {
		s.rhs[j] += d * move[j]
	}
	err := s.solveNormal(ctx, step.Value[:n], step.Value[n:], s.iterative)
	s.Team.For(len(pulled), 1, func(from, to int) {
		for i := from; i < to; i++ {
			pulled[i] = s.long[i] - pulled[i]
		}
	})
	for j, d := range s.Diagonal {
		step.Slope[j] = s.short[j] - d*move[j]
	}
	return err
}

// solveNormal sets the solution, its image under B, and the parts with Bᵀ·long + short = rhs.
func (s *system) solveNormal(ctx context.Context, solution, image []float64, iterative bool) (err error) {
	if iterative {
		err = s.iterate(ctx, solution)
	} else {
		s.Precondition(solution, s.rhs)
	}
	s.B.Mul(s.Team, image, solution, 1)
	s.Team.For(len(s.long), 1, func(from, to int) {
		for i := from; i < to; i++ {
			s.long[i] = s.Weights[i] * image[i]
		}
	})
	for j, d := range s.Diagonal {
		s.short[j] = d * solution[j]
	}
	if sketch, ok := s.Inverse.(*factor.Sketch); ok {
		sketch.Absorb(s.long, s.short, s.cg.Residual)
	}
	return err
}

func (s *system) iterate(ctx context.Context, solution []float64) error {
	s.spectrum.reset()
	steps, err := s.cg.Solve(ctx, s.Preconditioned, solution, s.rhs, s.reduction, s.limit)
	if s.iterative {
		s.monitor.InnerIterations += steps
		if s.cg.Record != nil {
			s.monitor.Logf("ipm: %d steps of conjugate gradients, condition number %.3g", steps, s.spectrum.condition())
		}
	}
	return err
}

// absorbs reports that a step keeps to the linear equations although the solve is inexact.
func (s *system) absorbs() bool {
	_, sketched := s.Inverse.(*factor.Sketch)
	return sketched
}

// impliedSlopes returns the changes of the slopes that would lead the segments to the step's values.
func (s *system) impliedSlopes(move []float64, step form.Point) []float64 {
	implied := make([]float64, len(move))
	for o, theta := range s.theta {
		if theta > 0 {
			implied[o] = (step.Value[o] - move[o]) / theta
		}
	}
	return implied
}
