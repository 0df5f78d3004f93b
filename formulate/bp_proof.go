package formulate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
)

const (
	// roundingAllowance is the share by which a bound is lowered to cover the rounding in its sums.
	roundingAllowance = 1e-12
	// A row may be unmet by roundingResidual of the largest measurement, and by rowResidual of its own
	// terms, whichever is less. Polishing leaves a hundredth of the first.
	roundingResidual, rowResidual = 1e-9, 1e-7
	// freeCorrelation is the share of its terms that the correlation of an entry with no weight may
	// keep: some hundred roundings.
	freeCorrelation = 1e-14
)

// pursuitProof certifies points of basis pursuit. A dual point is feasible once it is scaled down.
// A primal point cannot be made feasible without filling in its zeros, so it is only checked, and
// polishing makes the ones that pass.
type pursuitProof struct {
	BasisPursuit
	seal.Seal
	// sumBound is the upper bound of the last row, which limits the residual's sum if there is one.
	sumBound float64

	// A bound copy keeps this from call to call.
	correlations []float64
	// columnSizes has the largest entries, found when first needed.
	columnSizes []float64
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

// LetsOff implements the monitor's Lenient.
func (p *pursuitProof) LetsOff(x []float64) bool {
	_, violation := p.Evaluate(x)
	return violation > freeCorrelation*floats.Norm(p.B, math.Inf(1))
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
	met := violation <= p.Leeway*p.Noise+roundingResidual*floats.Norm(p.B, math.Inf(1)) && !math.IsNaN(objective) && !p.neglectsRow(signal, residual)
	if !met && !p.nearlyMet(signal, residual, objective) {
		return math.Inf(1)
	}
	if p.sumsResidual() {
		for i, over := range residual {
			x[cols+i], x[cols+len(p.B)+i] = max(0, -over), max(0, over)
		}
	}
	return objective
}

// longestExact is the most measurements for which a signal that is not sparse gets a vertex. Beyond it, a factor of the
// support takes far longer than the rest of the solve.
const longestExact = 2048

// nearlyMet takes a long or compressible signal that is not sparse, under orthogonal rows, once it meets the equations to ten times the
// leeway, and the signal that meets them exactly costs no more than that beyond it.
func (p *pursuitProof) nearlyMet(signal, residual []float64, objective float64) bool {
	tolerance := 10 * p.Leeway
	if p.Noise > 0 || p.NonNegative || len(p.B) <= longestExact && !p.Compressible || !(floats.Norm(residual, math.Inf(1)) <= tolerance*floats.Norm(p.B, math.Inf(1))) ||
		2*floats.Count(func(v float64) bool { return v != 0 }, signal) < len(p.B) {
		return false
	}
	squaredNorm, orthogonal := operator.Orthogonal(p.A)
	exact := make([]float64, len(signal))
	p.A.MulT(exact, residual)
	return orthogonal && p.cost(floats.AddScaledTo(exact, signal, -1/squaredNorm, exact)) <= (1+tolerance)*objective
}

// neglectsRow reports a row that is unmet on its own scale, which can hide beside far larger rows.
func (p *pursuitProof) neglectsRow(signal, residual []float64) bool {
	var terms []float64
	for i, v := range residual {
		excess := math.Abs(v) - (1+p.Leeway)*p.Noise
		if excess <= rowResidual*math.Abs(p.B[i]) {
			continue
		}
		if terms == nil {
			if terms = operator.RowMagnitudes(p.A, signal); !operator.Stored(p.A) {
				// A fast transform rounds every entry relative to the largest.
				floats.AddConst(rowResidual*slices.Max(terms), terms)
			}
		}
		if excess > rowResidual*terms[i] {
			return true
		}
	}
	return false
}

// clearFree moves the duals until no entry of weight zero correlates with them, which no scaling
// would achieve, and reports whether that has worked.
func (p *pursuitProof) clearFree(duals []float64) bool {
	// The second round removes the first one's rounding, and further ones the entries that it has disturbed.
	const rounds = 5
	if !slices.Contains(p.Weights, 0) {
		return true
	}
	free := factor.Masked{A: p.A, Rows: make([]float64, len(duals)), Scales: make([]float64, len(p.correlations))}
	for range rounds {
		terms, strays := operator.ColumnMagnitudes(p.A, duals), false
		for j, g := range p.correlations {
			if p.Weights[j] == 0 && (g > 0 || !p.NonNegative) {
				free.Scales[j], strays = 1/cmp.Or(p.columnSizes[j], 1), strays || math.Abs(g) > freeCorrelation*terms[j]
			}
		}
		if !strays {
			return true
		}
		removeFit(free, duals, p.correlations)
		p.A.MulT(p.correlations, duals)
	}
	return false
}

// Dual implements lp.Certifier. The bound is b·y less the noise times the dual norm of y.
func (p *pursuitProof) Dual(y []float64) float64 {
	p = p.on(nil)
	duals := y[:len(p.B)]
	if p.columnSizes == nil {
		p.columnSizes = operator.ColumnMagnitudes(p.A, slices.Repeat([]float64{1}, len(duals)))
	}
	p.A.MulT(p.correlations, duals)
	cleared := p.clearFree(duals)
	excess, norm, terms := 0.0, 0.0, 0.0
	for i, dual := range duals {
		norm, terms = norm+math.Abs(dual), terms+math.Abs(dual*p.B[i])
	}
	for j, g := range p.correlations {
		if !p.NonNegative {
			g = math.Abs(g)
		}
		g += 2 * dd.Roundoff * norm * p.columnSizes[j]
		if w := p.weight(j); w > 0 && g > excess*w {
			excess = g / w
		}
	}
	if p.sumsResidual() {
		norm = floats.Norm(duals, math.Inf(1))
	}
	gain := kernel.Dot(duals, p.B)
	bound := (gain - p.Noise*norm - roundingAllowance*math.Abs(gain) - dd.SumRounding(len(duals))*terms) / excess
	if !positive(bound) || !cleared {
		clear(y)
		return 0
	}
	kernel.Scale(y, 1/excess, y)
	if p.sumsResidual() {
		y[len(duals)] = -norm / excess * p.Noise / p.sumBound
	}
	return bound
}
