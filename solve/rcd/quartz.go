package rcd

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/sparse"
)

// quartz is the dual method. It maximises the dual over one sample's α, and keeps w = Xᵀα/(λn).
type quartz struct {
	state
	// curvature holds ‖row‖²/(λn).
	curvature, w, scores, alpha []float64
	// logits holds log((1 − a)/a) for a = y·α, from which the next logistic step starts.
	logits []float64
	// multiplier is that of Σα = 0, which an intercept demands. Its weight is the multiplier plus its part of the image.
	multiplier float64
}

func newQuartz(base state) *quartz {
	n, d := base.X.Dims()
	s := &quartz{
		state: base, curvature: make([]float64, n), w: make([]float64, d),
		scores: make([]float64, n), alpha: make([]float64, n), logits: slices.Repeat([]float64{math.Inf(1)}, n),
	}
	for i := range n {
		_, value := s.X.Row(i)
		s.curvature[i] = kernel.Dot(value, value) / s.strength()
	}
	return s
}

func (s *quartz) startAt(w []float64) {
	if s.Intercept {
		s.multiplier = w[len(w)-1]
	}
	s.x.Mul(s.team, s.scores, w, 1)
	for i, y := range s.Y {
		s.alpha[i] = s.Loss.dual(s.scores[i], y)
	}
}

// quartzEntryCost and quartzStepCost are rough estimates, in simple operations, for passCost.
const quartzEntryCost, quartzStepCost = 3, 150

func (s *quartz) cost() int { return quartzEntryCost*s.X.NonZeros() + quartzStepCost*len(s.Y) }

func (s *quartz) coordinates() *sparse.Matrix { return s.X }

func (s *quartz) transposed() *csr.Rows { return nil }

func (s *quartz) update(coordinates []int32) {
	scale := 1 / s.strength()
	for _, i := range coordinates {
		index, value := s.X.Row(int(i))
		score, y, alpha := kernel.SparseDot(index, value, s.w), s.Y[i], s.alpha[i]
		next := alpha + (y-score-alpha)/(1+s.curvature[i])
		switch s.Loss {
		case Logistic:
			next = y * logisticStep(&s.logits[i], y*alpha, y*score, s.curvature[i])
		case SmoothHinge:
			next = y * max(0, min(1, y*next))
		case Squared:
		}
		if next != alpha {
			s.alpha[i] = next
			kernel.SparseAxpy(s.w, scale*(next-alpha), index, value)
		}
	}
}

// endPass takes half a step of the method of multipliers, since a pass leaves its problem far from solved.
func (s *quartz) endPass() {
	if last := len(s.w) - 1; s.Intercept {
		step := (s.w[last] - s.multiplier) / 2
		s.multiplier, s.w[last] = s.multiplier+step, s.w[last]+step
	}
}

// These are round values. They can be loose, since any a in [0, 1] is dual feasible and the next
// visit to the sample goes on from it.
const (
	// smallLogitStep is a Newton step that leaves an error of about half its square at most.
	smallLogitStep = 0.1
	// narrowBracket is the width at which bisection stops.
	narrowBracket = 1e-3
	// maxLogitSteps bisections would narrow a bracket of 1e15 to that.
	maxLogitSteps = 60
)

// logisticStep returns the a whose logit t solves t = margin + curvature·(a − share), where share is
// the current y·α. It is a safeguarded Newton method, which near the optimum needs one step.
func logisticStep(logit *float64, share, margin, curvature float64) float64 {
	low, high := margin-curvature*share, margin+curvature*(1-share)
	t, a := *logit, share
	if math.IsInf(t, 1) {
		t = margin
		a = 1 / (1 + math.Exp(t))
	}
	for range maxLogitSteps {
		residual := t - margin - curvature*(a-share)
		if residual > 0 {
			high = math.Min(high, t)
		} else {
			low = math.Max(low, t)
		}
		next := t - residual/(1+curvature*a*(1-a))
		small := math.Abs(next-t) < smallLogitStep
		if !small && (next <= low || next >= high) {
			next = (low + high) / 2
		}
		t, a = next, 1/(1+math.Exp(next))
		if small || high-low < narrowBracket {
			break
		}
	}
	*logit = t
	return a
}

func (s *quartz) point() (w, scores, alpha, image []float64) {
	// Forming w again keeps the bound free of the steps' rounding.
	if s.imageOf(s.w, s.alpha); s.Intercept {
		s.w[len(s.w)-1] += s.multiplier
	}
	s.x.Mul(s.team, s.scores, s.w, 1)
	return s.w, s.scores, s.alpha, s.w
}
