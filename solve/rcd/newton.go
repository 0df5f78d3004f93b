package rcd

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// These are round values, with no record of tuning.
const (
	// maxForcing caps the forcing term, the relative residual of a Newton system. Below the cap it is
	// the square root of the relative gradient, which makes convergence superlinear.
	maxForcing = 0.2
	// maxCGSteps may cut a solve short, since a truncated one still gives a descent direction.
	maxCGSteps = 500
	// maxUndershoot and maxOvershoot bound the directional derivative before and past the minimum, as
	// shares of that at the start. Overshoot is held tighter since no decrease is checked.
	maxUndershoot, maxOvershoot = 0.1, 0.01
	// maxLineSteps is enough to find a length anywhere in the range of float64, and then to bisect to its last bit.
	maxLineSteps = 80
	// derivativeCost estimates Loss.dual in simple operations, for splitting loops among threads.
	derivativeCost = 10
	// interceptDamping keeps the system definite where the loss is flat at every sample.
	interceptDamping = 1e-6
)

// newton is an inexact Newton method. It solves (λn·I + XᵀDX)·step = slope by conjugate gradients,
// where slope = Xᵀα − λn·w is −n·∇P and D holds the loss's curvature at each score.
type newton struct {
	state
	w, scores, alpha, image []float64
	slope, step, change     []float64
	system                  factor.Preconditioned
	cg                      factor.CG
	firstSlope              float64
	// innerSteps counts those of conjugate gradients.
	innerSteps int
}

func newNewton(base state, plan systemPlan, start []float64) *newton {
	n, d := base.X.Dims()
	s := &newton{
		state: base, w: append(make([]float64, 0, d), start...), scores: make([]float64, n), alpha: make([]float64, n), image: make([]float64, d),
		slope: make([]float64, d), step: make([]float64, d), change: make([]float64, n),
	}
	s.system.Normal = &factor.Normal{B: s.x, Diagonal: make([]float64, d), Weights: make([]float64, n), Team: s.team}
	for j := range d {
		s.system.Diagonal[j] = s.strength()
	}
	if s.Intercept {
		s.system.Diagonal[d-1] *= interceptDamping
	}
	s.system.Inverse = plan.inverse(s.system.Normal)
	s.locate()
	return s
}

// locate recomputes the scores, the duals, D and the image from the weights.
func (s *newton) locate() {
	s.x.Mul(s.team, s.scores, s.w, 1)
	s.team.For(len(s.Y), derivativeCost, func(from, to int) {
		for i := from; i < to; i++ {
			s.alpha[i] = s.Loss.dual(s.scores[i], s.Y[i])
			s.system.Weights[i] = s.Loss.curvature(s.alpha[i])
		}
	})
	s.imageOf(s.image, s.alpha)
}

func (s *newton) advance(ctx context.Context) error {
	kernel.Scale(s.slope, s.strength(), s.image)
	kernel.Axpy(s.penalised(s.slope), -s.strength(), s.penalised(s.w))
	norm := math.Sqrt(kernel.Dot(s.slope, s.slope))
	s.firstSlope = max(s.firstSlope, norm)
	if err := s.system.Update(ctx); err != nil {
		return err
	}
	steps, err := s.cg.Solve(ctx, s.system, s.step, s.slope, min(maxForcing, math.Sqrt(norm/s.firstSlope)), maxCGSteps)
	s.innerSteps += steps
	if err != nil {
		return err
	}
	s.x.Mul(s.team, s.change, s.step, 1)
	w, step := s.penalised(s.w), s.penalised(s.step)
	along, squares := s.strength()*kernel.Dot(w, step), s.strength()*kernel.Dot(step, step)
	length := searchLine(kernel.Dot(s.slope, s.step), maxUndershoot, func(length float64) float64 {
		return s.team.Sum(len(s.Y), derivativeCost, func(from, to int) (sum float64) {
			for i := from; i < to; i++ {
				sum += s.change[i] * s.Loss.dual(s.scores[i]+length*s.change[i], s.Y[i])
			}
			return sum
		}) - along - length*squares
	})
	kernel.Axpy(s.w, length, s.step)
	s.locate()
	return nil
}

func (s *newton) point() (w, scores, alpha, image []float64) { return s.w, s.scores, s.alpha, s.image }

// searchLine returns a step length at which the rate of decrease is nearly zero, given the first rate and
// the share of it that may be left. It uses no values of the objective, since near the optimum those
// differ by less than their rounding.
func searchLine(first, undershoot float64, decrease func(length float64) float64) float64 {
	low, high, length, shrink := 0.0, math.Inf(1), 1.0, 0.5
	for range maxLineSteps {
		switch rate := decrease(length); {
		case rate >= -undershoot*maxOvershoot/maxUndershoot*first && rate <= undershoot*first:
			return length
		case rate > 0:
			low = length
		default:
			high = length
		}
		switch {
		case low == 0:
			// Where the loss has no curvature, a step can be too long by dozens of decades.
			length, shrink = high*shrink, max(shrink*shrink, 1e-16)
		case high > 4*low && !math.IsInf(high, 0):
			length = math.Sqrt(low * high)
		default:
			length = min(2*length, (low+high)/2)
		}
	}
	return low
}
