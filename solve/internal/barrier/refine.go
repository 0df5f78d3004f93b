package barrier

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/form"
)

// refineMargin allows for conjugate gradients measuring the error in a norm of their own.
const refineMargin = 0.1

// refine corrects a step for the error that it leaves in the linear equations. That error is measured on the step itself.
// The residual of the normal equations would not do, since a large θ magnifies its rounding.
func (s *system) refine(ctx context.Context, step form.Point) error {
	if s.correction.Value == nil {
		s.correction = form.NewPoint(len(s.theta))
	}
	left := s.errorOf(step)
	// A plain solve mostly does. Conjugate gradients follow where the factor has lost pivots or was regularised.
	for _, iterative := range []bool{false, true, true} {
		if left <= s.harmless {
			break
		}
		s.reduction = max(refineReduction, refineMargin*s.harmless/left)
		if err := s.correct(ctx, step, iterative); err != nil {
			return err
		}
		if after := s.errorOf(s.correction); after < left {
			copy(step.Value, s.correction.Value)
			copy(step.Slope, s.correction.Slope)
			left = after
		} else if iterative {
			break
		} else {
			s.errorOf(step)
		}
	}
	s.spoilt = s.spoilt || left > s.harmless*harmlessResidual/refinedResidual
	return nil
}

// errorOf sets rhs to the error of a step in the equations of the system's side, and returns its size.
func (s *system) errorOf(step form.Point) float64 {
	if n := s.weights; s.onWeights {
		s.B.MulT(s.Team, s.rhs, step.Slope[n:], 1)
		kernel.Axpy(s.rhs, 1, step.Slope[:n])
		kernel.Scale(s.rhs, -1, s.rhs)
	} else {
		s.B.MulT(s.Team, s.rhs, step.Value[:n], 1)
		kernel.Axpy(s.rhs, -1, step.Value[n:])
	}
	return floats.Norm(s.rhs, 1)
}

// correct sets correction to the step with the error in rhs removed.
func (s *system) correct(ctx context.Context, step form.Point, iterative bool) (err error) {
	n, c := s.weights, s.correction
	if s.onWeights {
		err = s.solveNormal(ctx, c.Value[:n], c.Value[n:], iterative)
		copy(c.Slope[:n], s.short)
		copy(c.Slope[n:], s.long)
	} else {
		err = s.solveNormal(ctx, c.Slope[n:], c.Slope[:n], iterative)
		kernel.Scale(c.Slope[:n], -1, c.Slope[:n])
		kernel.Scale(c.Value[:n], -1, s.long)
		copy(c.Value[n:], s.short)
	}
	kernel.Axpy(c.Value, 1, step.Value)
	kernel.Axpy(c.Slope, 1, step.Slope)
	return err
}
