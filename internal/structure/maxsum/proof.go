package maxsum

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/dualfit"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
)

// roundingAllowance is the share by which a bound is lowered to cover the rounding in its sums.
// It is a round value, some 4500 machine epsilons, and not a worst-case bound.
const roundingAllowance = 1e-12

// proof certifies points of a program. Any weights are feasible once the slacks are
// set to the losses, and any dual point is feasible once it is shrunk far enough towards zero.
type proof struct {
	seal.Seal
	program *Program
	// products and the buffers are set in a bound copy, which keeps them from call to call.
	products              *Products
	margins, correlations []float64
	// norms has the 2-norm of each feature, by which the rounding of a product is estimated.
	norms []float64
	// held moves the duals of a kinked program, once that has been needed.
	held *dualfit.Fitter
	// ctx ends a refinement, which leaves a weaker bound.
	ctx context.Context
}

// Bind implements lp.Binder.
func (s *proof) Bind(team *parallel.Team) lp.Certifier { return new(*s.on(team)) }

// EndWith makes a proof that is bound to a team give up extended precision when a context ends.
func (s *proof) EndWith(ctx context.Context) {
	if s.products != nil {
		s.ctx = ctx
	}
}

func (s *proof) on(team *parallel.Team) *proof {
	if s.products != nil {
		return s
	}
	rows, _ := s.program.Dims()
	norms := csr.View(s.program.X).ColumnSquares(team)
	for j, squares := range norms {
		norms[j] = math.Sqrt(squares)
	}
	return &proof{
		Seal: s.Seal, program: s.program, products: s.program.NewProducts(team), norms: norms, ctx: context.Background(),
		margins: make([]float64, rows), correlations: make([]float64, s.program.Weights()),
	}
}

// trustedRounding is the share of the objective by which rounding may move it before extended precision
// takes over. It is a thousandth of the gap to which the interior-point method goes.
const trustedRounding = 1e-9

// Primal implements lp.Certifier.
func (s *proof) Primal(x []float64) float64 {
	s = s.on(nil)
	if s.program.Kinked() {
		return s.kinkedPrimal(x)
	}
	p, objective, reach := s.program, 0.0, 0.0
	width := p.Width()
	for j, penalty := range p.Penalty {
		weights := x[j*width:][:width]
		if width > 1 {
			centre(weights)
		}
		for _, w := range weights {
			objective += penalty * math.Abs(w)
			reach += s.norms[j] * math.Abs(w)
		}
	}
	s.products.Margins(s.margins, x[:p.Weights()])
	slacks := x[p.Weights():]
	for i := range slacks {
		slacks[i] = slices.Min(s.margins[i*(p.Classes-1):][:p.Classes-1])
	}
	stretch := bestStretch(slacks, p.Cost, objective)
	kernel.Scale(x[:p.Weights()], stretch, x)
	objective *= stretch
	for i, cost := range p.Cost {
		slacks[i] = max(0, 1-stretch*slacks[i])
		objective += cost * slacks[i]
	}
	// By Cauchy and Schwarz, this bounds the terms of all margins, each times its cost.
	if terms := reach * math.Sqrt(kernel.Dot(p.Cost, p.Cost)); dd.Roundoff*terms > trustedRounding*objective {
		objective = s.precisePrimal(x)
	}
	if math.IsNaN(objective) {
		return math.Inf(1)
	}
	return objective
}

// marginRoundings is how many roundings of its terms a margin is kept clear of the kink. They cover the
// stretch of the weights, and a user's own evaluation of both scores.
const marginRoundings = 8

// precisePrimal is Primal where a rounding in a margin, times a large cost, would show in the objective.
func (s *proof) precisePrimal(x []float64) float64 {
	p := s.program
	weights, slacks, scores := x[:p.Weights()], x[p.Weights():], make([]dd.Float, p.Classes)
	// shortfall returns one less the margin of block i, and the size of its terms.
	shortfall := func(i int) (worst, terms float64) {
		worst, terms = math.Inf(-1), p.PreciseScores(scores, i, weights)
		for class, score := range scores {
			if class != int(p.Label[i]) {
				worst = max(worst, score.Sub(scores[p.Label[i]]).Hi)
			}
		}
		return worst, terms
	}
	penalty := func() (sum float64) {
		for c, w := range weights {
			sum += p.Penalty[c/p.Width()] * math.Abs(w)
		}
		return sum
	}
	for i := range slacks {
		worst, terms := shortfall(i)
		slacks[i] = 1 - worst - marginRoundings*dd.Roundoff*terms
	}
	kernel.Scale(weights, bestStretch(slacks, p.Cost, penalty()), weights)
	objective := penalty()
	for i, cost := range p.Cost {
		worst, _ := shortfall(i)
		slacks[i] = max(0, worst)
		objective += cost * slacks[i]
	}
	return objective
}

// nearMargin is the margin above which a stretch may mend it, so weights grow by about 1% at most.
// It is a round value that keeps the sort short.
const nearMargin = 0.99

// bestStretch returns the t, from 1 to a little more, that minimises t·norm + Σ cost·max(0, 1 − t·margin).
// When the classes separate, a margin that is short by a hair costs far more than mending it does.
func bestStretch(margins, costs []float64, norm float64) float64 {
	type kink struct{ margin, slope float64 }
	var kinks []kink
	slope := norm
	for i, margin := range margins {
		if margin < 1 {
			slope -= costs[i] * margin
			if margin > nearMargin {
				kinks = append(kinks, kink{margin, costs[i] * margin})
			}
		}
	}
	if !(slope < 0) {
		return 1
	}
	slices.SortFunc(kinks, func(a, b kink) int { return cmp.Compare(b.margin, a.margin) })
	stretch := 1.0
	for _, k := range kinks {
		stretch = 1 / k.margin
		slope += k.slope
		if slope >= 0 {
			break
		}
	}
	return stretch
}

// centre subtracts a median from one feature's weights. That changes no margin, minimises their
// ℓ₁ norm, and makes one of them zero even where any value between two medians would do.
func centre(weights []float64) {
	above, below := 0, 0
	for _, w := range weights {
		if w > 0 {
			above++
		} else if w < 0 {
			below++
		}
	}
	if 2*max(above, below) <= len(weights) && above+below < len(weights) {
		return
	}
	median := slices.Sorted(slices.Values(weights))[(len(weights)-1)/2]
	for m := range weights {
		weights[m] -= median
	}
}

// goodMove is the share of the dual objective that a move may cost before another is tried, on at most
// mostRefined blocks of two classes. With more, the quick move has duals enough.
const goodMove, mostRefined = 1e-6, 5000

// Dual implements lp.Certifier.
func (s *proof) Dual(y []float64) float64 {
	s = s.on(nil)
	if s.program.Kinked() {
		return s.kinkedDual(y)
	}
	p, squares := s.program, 0.0
	for i, cost := range p.Cost {
		sum := LimitSum(y[i*(p.Classes-1):][:p.Classes-1], cost)
		squares += sum * sum
	}
	if p.Intercept {
		s.balance(y)
	}
	s.products.Correlations(s.correlations, y)
	excess := s.excess(math.Sqrt(squares), nil)
	if p.Classes == 2 && s.delicateFeatures(math.Sqrt(squares)) != nil {
		// Two classes allow a far quicker move, in float64, which mostly does.
		moved := slices.Clone(y)
		if bound := s.kinkedDual(moved); bound >= (1-goodMove)*floats.Sum(y) || len(y) > mostRefined && bound >= floats.Sum(y)/excess {
			copy(y, moved)
			return bound
		}
	}
	if refined := s.refine(y, math.Sqrt(squares)); refined != nil {
		rounded := dd.Round(refined.y)
		s.products.Correlations(s.correlations, rounded)
		if left := s.excess(math.Sqrt(squares), refined); floats.Sum(rounded)/left > floats.Sum(y)/excess {
			copy(y, rounded)
			excess = left
		}
	}
	if !(excess <= math.MaxFloat64) {
		clear(y)
		return 0
	}
	bound := 0.0
	for r := range y {
		y[r] /= excess
		bound += y[r]
	}
	return bound * (1 - roundingAllowance)
}

// excess returns the number, at least one, by which duals of the given norm must be divided so that no
// correlation passes its penalty, with its rounding counted against it.
func (s *proof) excess(dualNorm float64, refined *refinement) float64 {
	p, excess := s.program, 1.0
	width, rounding := p.Width(), dd.SumRounding(len(p.Label))*dualNorm
	for j, penalty := range p.Penalty {
		if refined != nil && refined.place[j] >= 0 {
			excess = max(excess, refined.excess(j))
			continue
		}
		// A free intercept's constraints are met by balance.
		for m := 0; m < width && penalty > 0; m++ {
			if g := math.Abs(s.correlations[j*width+m]) + rounding*s.norms[j]; !(g <= excess*penalty) {
				excess = max(excess, g/penalty)
			}
		}
	}
	return excess
}

// balance meets the intercepts' dual constraints. Read y as a flow from each sample's class to the
// other classes: the constraints say that as much flows into each class as out of it.
func (s *proof) balance(y []float64) {
	p, k := s.program, s.program.Classes
	flow := make([]float64, k*k)
	for i, label := range p.Label {
		for r, v := range y[i*(k-1):][:k-1] {
			flow[int(label)*k+int(p.Class(i, r))] += v
		}
	}
	kept := circulation(flow, k)
	for i, label := range p.Label {
		for r := range k - 1 {
			if edge := int(label)*k + int(p.Class(i, r)); flow[edge] > 0 {
				y[i*(k-1)+r] *= kept[edge] / flow[edge]
			}
		}
	}
}
