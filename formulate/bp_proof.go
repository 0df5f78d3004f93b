package formulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
)

// Rounding may leave a row unmet by roundingResidual of the largest measurement, and by rowResidual of
// the row's own terms.
const roundingResidual, rowResidual = 1e-9, 1e-7

// pursuitProof certifies points of basis pursuit. A dual point is feasible once it is scaled down.
// A primal point cannot be made feasible without filling in its zeros, so it is only checked, and
// polishing makes the ones that pass.
type pursuitProof struct {
	BasisPursuit
	problem lp.Problem

	// A bound copy keeps this from call to call.
	correlations []float64
	// rowSizes and columnSizes are the largest entries, found when first needed.
	rowSizes, columnSizes []float64
}

// Bind implements lp.Binder.
func (p *pursuitProof) Bind(team *parallel.Team) lp.Certifier { return p.on(team) }

func (p *pursuitProof) on(team *parallel.Team) *pursuitProof {
	if p.correlations != nil {
		return p
	}
	bound := *p
	if a, ok := p.A.(lp.Binder[lp.Operator]); ok {
		bound.A = a.Bind(team)
	}
	_, cols := p.A.Dims()
	bound.correlations = kernel.Aligned(cols)
	return &bound
}

// Evaluate implements the monitor's Evaluator.
func (p *pursuitProof) Evaluate(x []float64) (objective, violation float64) {
	_, cols := p.A.Dims()
	return p.BasisPursuit.Evaluate(x[:cols])
}

// Primal implements lp.Certifier.
func (p *pursuitProof) Primal(x []float64) float64 {
	_, cols := p.A.Dims()
	signal := x[:cols]
	for j := 0; j < cols && p.NonNegative; j++ {
		signal[j] = max(0, signal[j])
	}
	residual := p.residual(signal)
	objective, violation := p.cost(signal), p.violation(residual)
	if !(violation <= p.Leeway*p.Noise+roundingResidual*floats.Norm(p.B, math.Inf(1))) || math.IsNaN(objective) || p.neglectsRow(signal, residual) {
		return math.Inf(1)
	}
	if p.sumsResidual() {
		for i, over := range residual {
			x[cols+i], x[cols+len(p.B)+i] = max(0, -over), max(0, over)
		}
	}
	return objective
}

// neglectsRow reports a row that is unmet on its own scale, which can hide beside far larger rows.
func (p *pursuitProof) neglectsRow(signal, residual []float64) bool {
	largest := floats.Norm(signal, math.Inf(1))
	for i, v := range residual {
		excess := math.Abs(v) - (1+p.Leeway)*p.Noise
		if excess <= rowResidual*math.Abs(p.B[i]) {
			continue
		}
		if p.rowSizes == nil {
			p = p.on(nil)
			p.rowSizes = operator.RowMagnitudes(p.A, slices.Repeat([]float64{1}, len(signal)))
		}
		if excess > rowResidual*p.rowSizes[i]*largest {
			return true
		}
	}
	return false
}

// strays reports that the duals pull on an entry that costs nothing, which no scaling mends.
func (p *pursuitProof) strays(duals []float64) bool {
	largest := floats.Norm(duals, math.Inf(1))
	for j, w := range p.Weights {
		if w > 0 {
			continue
		}
		if p.columnSizes == nil {
			p.columnSizes = operator.ColumnMagnitudes(p.A, slices.Repeat([]float64{1}, len(duals)))
		}
		if p.correlations[j] > roundingResidual*p.columnSizes[j]*largest {
			return true
		}
	}
	return false
}

// Dual implements lp.Certifier. The bound is b·y less the noise times the dual norm of y.
func (p *pursuitProof) Dual(y []float64) float64 {
	p = p.on(nil)
	duals := y[:len(p.B)]
	p.A.MulT(p.correlations, duals)
	excess := 0.0
	for j, correlation := range p.correlations {
		if !p.NonNegative {
			correlation = math.Abs(correlation)
			p.correlations[j] = correlation
		}
		if w := p.weight(j); w > 0 && correlation > excess*w {
			excess = correlation / w
		}
	}
	gain, norm := kernel.Dot(duals, p.B), floats.Norm(duals, 1)
	if p.sumsResidual() {
		norm = floats.Norm(duals, math.Inf(1))
	}
	bound := (gain - p.Noise*norm - roundingAllowance*math.Abs(gain)) / excess
	if !positive(bound) || p.strays(duals) {
		clear(y)
		return 0
	}
	kernel.Scale(y, 1/excess, y)
	if p.sumsResidual() {
		y[len(duals)] = -norm / excess * p.Noise / p.problem.RowUpper[len(duals)]
	}
	return bound
}
