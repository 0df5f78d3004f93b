package maxsum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/dualfit"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// ExactFit is the share of its terms below which a loss is rounding, and counts as none. It is some
// hundred roundings. No relative gap could close on such a loss.
const ExactFit = 5e-14

// kinkedPrimal sets each slack to its residual.
func (s *proof) kinkedPrimal(x []float64) float64 {
	p := s.program
	weights, residuals := x[:p.Weights()], x[p.Weights():]
	penalty, reach := 0.0, math.Sqrt(kernel.Dot(p.Margin, p.Margin))
	for j, w := range weights {
		penalty, reach = penalty+p.Penalty[j]*math.Abs(w), reach+s.norms[j]*math.Abs(w)
	}
	s.products.Margins(s.margins, weights)
	loss, terms := 0.0, reach*math.Sqrt(kernel.Dot(p.Cost, p.Cost))
	for i, margin := range p.Margin {
		residuals[i] = margin - s.margins[i]
		loss += p.Loss(i, residuals[i])
	}
	if dd.Roundoff*terms > trustedRounding*(penalty+loss) {
		loss = s.preciseLoss(residuals, weights, penalty == 0)
	}
	if math.IsNaN(penalty + loss) {
		return math.Inf(1)
	}
	return penalty + loss
}

// preciseLoss sets the residuals in extended precision. If the loss is the whole objective, and no residual
// that adds to it is more than rounding, it is zero.
func (s *proof) preciseLoss(residuals, weights []float64, whole bool) (loss float64) {
	p, exact := s.program, whole
	largest := floats.Norm(p.Margin, math.Inf(1))
	for i, margin := range p.Margin {
		index, value := p.X.Row(i)
		score, terms := dd.SparseDot(index, value, weights, 1)
		residuals[i] = dd.From(margin).AddMul(score, dd.From(float64(1-2*p.Label[i]))).Hi
		own := p.Loss(i, residuals[i])
		// Huge weights that cancel must not pass a real loss off as rounding.
		loss, exact = loss+own, exact && (own == 0 || math.Abs(residuals[i]) <= min(ExactFit*(terms+largest), hugeTerms*ExactFit*largest))
	}
	if exact {
		return 0
	}
	return loss
}

// hugeTerms is how many times the largest margin a score's terms may be, and still excuse a residual.
const hugeTerms = 1e5

// kinkedDual moves the duals into their ranges, and then into the constraints of the free and the delicate
// weights. Dividing them by their excess meets the other constraints.
func (s *proof) kinkedDual(y []float64) float64 {
	p := s.program
	for i, v := range y {
		if y[i] = min(max(v, p.SlopeOf(i)), p.SlopeOf(i)+p.Cost[i]); math.IsNaN(v) {
			y[i] = 0
		}
	}
	dualNorm := math.Sqrt(kernel.Dot(y, y))
	var held []int32
	for j, penalty := range p.Penalty {
		if penalty < delicateShare*s.norms[j]*dualNorm {
			held = append(held, int32(j))
		}
	}
	excess := 1.0
	if held != nil {
		excess = s.hold(y, held)
	}
	if len(held) < len(p.Penalty) {
		s.products.Correlations(s.correlations, y)
		for j, penalty := range p.Penalty {
			if _, isHeld := slices.BinarySearch(held, int32(j)); !isHeld && penalty > 0 {
				excess = max(excess, (math.Abs(s.correlations[j])+dd.SumRounding(len(y))*dualNorm*s.norms[j])/penalty)
			}
		}
	}
	var sum dd.Float
	terms := 0.0
	for i, v := range y {
		term := dd.Product(v, p.MarginOf(i))
		sum, terms = sum.Add(term), terms+term.Abs()
	}
	bound := (sum.Hi - dualfit.Allowance*terms) / excess
	if !(bound > 0) {
		clear(y)
		return 0
	}
	kernel.Scale(y, 1/excess, y)
	return bound * (1 - roundingAllowance)
}

// hold moves the duals into the constraints of some weights, and returns the excess that is left in those.
func (s *proof) hold(y []float64, held []int32) (excess float64) {
	p := s.program
	if s.held == nil {
		s.held = &dualfit.Fitter{A: csr.View(p.X), Team: s.products.team, Shift: p.Shift}
	}
	// The fitter knows nothing of labels, so they go into the signs of the duals.
	flip := func() {
		for i, label := range p.Label {
			y[i] *= float64(2*label - 1)
		}
	}
	flip()
	defer flip()
	return s.held.Fit(y, held,
		func(i int) (lower, upper float64) {
			if p.Label[i] == 0 {
				return -p.SlopeOf(i) - p.Cost[i], -p.SlopeOf(i)
			}
			return p.SlopeOf(i), p.SlopeOf(i) + p.Cost[i]
		},
		func(j int) (lower, upper float64) { return -p.Penalty[j], p.Penalty[j] })
}
