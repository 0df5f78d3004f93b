package form

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Statement is a form that a model states for itself, and the certifier of its linear program. That program has the weights
// as its first variables, a row for each score, and a further variable for the residual of each loss.
type Statement struct {
	*Form
	// Maxima has the levels that a point's other weights decide. Unlike those that are found, they may be in further scores.
	Maxima
	// Hinge is set if a multiclass hinge is the only loss.
	Hinge *Hinge
	// NonNegative says that no objective is below zero, which rounding would keep a bound from showing.
	NonNegative bool
	seal.Seal
	// weights has their costs, which unlike the functions need no constant, and so no cancellation.
	weights lp.Problem
	prover  *Prover
}

// Problem completes a linear program that has the weights and the sides of the rows. Each score is a range, or a loss
// whose one knot is its row's side.
func (s *Statement) Problem(p *lp.Problem) (_ *lp.Problem, err error) {
	s.weights = lp.Problem{Cost: slices.Clone(p.Cost), L1: slices.Clone(p.L1)}
	if p.A, err = s.withResiduals(p); err != nil {
		return nil, err
	}
	s.Seal, p.Certifier = seal.Of(p), s
	return p, p.Validate()
}

// withResiduals adds the variable of each loss to the program, and returns the matrix that has them.
func (s *Statement) withResiduals(p *lp.Problem) (*sparse.Matrix, error) {
	for i := range s.Scores() {
		if g := s.Score(i); isLoss(g) {
			least, most := g.Slopes()
			p.Cost, p.L1, p.Lower, p.Upper = append(p.Cost, (most+least)/2), append(p.L1, (most-least)/2), append(p.Lower, math.Inf(-1)), append(p.Upper, math.Inf(1))
		}
	}
	if len(p.Cost) == s.Weights() {
		return s.A, nil
	}
	var rows operator.Builder
	rows.Reserve(s.A.NonZeros() + s.Scores())
	for i, residual := 0, s.Weights(); i < s.Scores(); i++ {
		if rows.AddAll(0, 1)(s.A.Row(i)); isLoss(s.Score(i)) {
			rows.Add(residual, -1)
			residual++
		}
		rows.EndRow()
	}
	return rows.Matrix(len(p.Cost))
}

func isLoss(g piecewise.Convex) bool { return g.Finite() && !g.Linear() }

// Solution returns a complete point as the variables and the duals of the program.
func (s *Statement) Solution(p Point) (x, y []float64) {
	x, y = p.Value[:s.Weights()], p.Slope[s.Weights():]
	for i, v := range p.Value[s.Weights():] {
		if g := s.Score(i); isLoss(g) {
			x = append(x, v-g.Knot(0))
		}
	}
	kernel.Scale(y, -1, y)
	return x, y
}

// Bind implements lp.Binder.
func (s *Statement) Bind(team *lp.Team) lp.Certifier {
	bound := *s
	if bound.prover = s.NewProver(team); s.Hinge != nil {
		bound.prover.tryAnchor(s.onLabels(team))
	}
	return &bound
}

// onLabels returns the slopes at which each sample's whole cost is on the piece of its label. They cancel the hinge's linear costs.
func (s *Statement) onLabels(team *lp.Team) []float64 {
	n, slopes := s.Weights(), make([]float64, s.Funcs.Len())
	for i, label := range s.Hinge.Label {
		slopes[n+s.Hinge.FirstScore+i*s.Hinge.Classes+int(label)] = s.Hinge.Cost[i]
	}
	csr.View(s.A).MulT(team, slopes[:n], slopes[n:], 1)
	for j, pull := range slopes[:n] {
		// The sum of a free weight's cost has been rounded in another order.
		if slopes[j] = -pull; s.Funcs.At(j).Linear() && math.Abs(s.Funcs.At(j).Slope(0)+pull) <= cancelled*math.Abs(pull) {
			slopes[j] = s.Funcs.At(j).Slope(0)
		}
	}
	return slopes
}

// metShare is the share of its terms by which a constraint may be unmet.
const metShare = 1e-9

// Primal implements lp.Certifier. It sets the levels and the residuals, and only checks the constraints.
func (s *Statement) Primal(x []float64) float64 {
	if objective, _, met := s.measure(x); met {
		return objective
	}
	return math.Inf(1)
}

// Evaluate implements the monitor's Evaluator.
func (s *Statement) Evaluate(x []float64) (objective, violation float64) {
	objective, violation, _ = s.measure(x)
	return objective, violation
}

func (s *Statement) measure(x []float64) (objective, violation float64, met bool) {
	n, values := s.Weights(), make([]float64, s.Funcs.Len())
	for j := range n {
		values[j] = s.Funcs.At(j).Clamp(x[j])
	}
	s.A.Mul(values[n:], values)
	if s.Settle(s.Maxima, values); len(s.Levels) > 0 {
		s.A.Mul(values[n:], values)
	}
	residuals := x[copy(x, values[:n]):]
	for j, w := range values[:n] {
		cost, penalty := s.weights.Costs(j)
		objective += cost*w + penalty*math.Abs(w)
	}
	met, exact := !math.IsNaN(objective), s.NonNegative && objective == 0
	for i, v := range values[n:] {
		g := s.Score(i)
		if isLoss(g) {
			residuals[0] = v - g.Knot(0)
			loss := max(g.Slope(0)*residuals[0], g.Slope(1)*residuals[0])
			exact = exact && (loss == 0 || math.Abs(residuals[0]) <= maxsum.ExactFit*math.Abs(g.Knot(0)))
			objective, residuals = objective+loss, residuals[1:]
		} else if excess := math.Abs(v - g.Clamp(v)); excess != 0 && s.Of[i] < 0 {
			violation, met = max(violation, excess), met && excess <= metShare*(s.largestTerm(i, values)+math.Abs(v))
		}
	}
	if exact {
		objective = 0
	}
	return objective, violation, met
}

// Dual implements lp.Certifier.
func (s *Statement) Dual(y []float64) float64 {
	if s.prover == nil {
		return s.Bind(nil).Dual(y)
	}
	slopes := make([]float64, s.Funcs.Len())
	kernel.Scale(slopes[s.Weights():], -1, y)
	bound := s.prover.Bound(slopes)
	kernel.Scale(y, -1, slopes[s.Weights():])
	if s.NonNegative {
		return max(0, bound)
	}
	return bound
}

// EndWith makes the proofs of a statement that is bound to a team give up when a context ends.
func (s *Statement) EndWith(ctx context.Context) {
	if s.prover != nil {
		s.prover.Context = ctx
	}
}
