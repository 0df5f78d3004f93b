package formulate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/internal/parallel"
	"github.com/sparselp/sparselp/internal/support"
	"github.com/sparselp/sparselp/lp"
)

// roundingResidual is the share of the largest measurement by which rounding may leave one unmet.
const roundingResidual = 1e-9

// pursuitProof certifies points of basis pursuit. A dual point is feasible once it is scaled down.
// A primal point cannot be made feasible without filling in its zeros, so it is only checked, and
// Finish makes the ones that pass.
type pursuitProof struct {
	BasisPursuit
	problem lp.Problem

	// A bound copy keeps these from call to call.
	finisher *support.Finisher
	pulls    []float64
}

// Bind implements parallel.Binder.
func (p *pursuitProof) Bind(team *parallel.Team) lp.Certifier { return p.on(team) }

func (p *pursuitProof) on(team *parallel.Team) *pursuitProof {
	if p.finisher != nil {
		return p
	}
	bound := *p
	if a, ok := p.problem.A.(parallel.Binder[lp.Operator]); ok {
		bound.A = a.Bind(team)
		bound.problem.A = bound.A
	}
	_, cols := p.A.Dims()
	bound.finisher, bound.pulls = support.New(&bound.problem, team), kernel.Aligned(cols)
	return &bound
}

// Finish implements the monitor's Finisher.
func (p *pursuitProof) Finish(ctx context.Context, x, y []float64, effort float64) (exactX, exactY []float64) {
	return p.on(nil).finisher.Finish(ctx, x, y, effort)
}

// Primal implements lp.Certifier.
func (p *pursuitProof) Primal(x []float64) float64 {
	_, cols := p.A.Dims()
	signal := x[:cols]
	for j := 0; j < cols && p.NonNegative; j++ {
		signal[j] = max(0, signal[j])
	}
	objective, violation := p.Evaluate(signal)
	if !(violation <= p.Leeway*p.Noise+roundingResidual*floats.Norm(p.B, math.Inf(1))) || math.IsNaN(objective) {
		return math.Inf(1)
	}
	if p.sumsResidual() {
		rows := len(p.B)
		p.A.Mul(x[cols:][:rows], signal)
		for i, v := range p.B {
			short := v - x[cols+i]
			x[cols+i], x[cols+rows+i] = max(0, short), max(0, -short)
		}
	}
	return objective
}

// Dual implements lp.Certifier. The bound is b·y less the noise times the dual norm of y.
func (p *pursuitProof) Dual(y []float64) float64 {
	p = p.on(nil)
	duals := y[:len(p.B)]
	p.A.MulT(p.pulls, duals)
	excess, largest, stray := 0.0, 0.0, 0.0
	for j, pull := range p.pulls {
		if !p.NonNegative {
			pull = math.Abs(pull)
		}
		if w := p.weight(j); w == 0 {
			stray = max(stray, pull)
		} else if pull > excess*w {
			excess, largest = pull/w, max(largest, pull)
		}
	}
	gain, norm := kernel.Dot(duals, p.B), floats.Norm(duals, 1)
	if p.sumsResidual() {
		norm = floats.Norm(duals, math.Inf(1))
	}
	bound := (gain - p.Noise*norm - roundingAllowance*math.Abs(gain)) / excess
	// No scaling mends the constraint of an entry that costs nothing.
	if !positive(bound) || stray > 1e-10*largest {
		clear(y)
		return 0
	}
	kernel.Scale(y, 1/excess, y)
	if p.sumsResidual() {
		y[len(duals)] = -norm / excess * p.Noise / p.problem.RowUpper[len(duals)]
	}
	return bound
}
