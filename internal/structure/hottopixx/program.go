package hottopixx

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Program is the rank LP if Rank is positive, and otherwise the noise LP.
type Program struct {
	// M has a row Mⱼ for each candidate.
	M     *sparse.Matrix
	Noise float64
	Rank  int
	// Guess lists the candidates that a working set begins with.
	Guess []int
}

// Structure returns the program. A type that embeds it so declares what it is.
func (p *Program) Structure() *Program { return p }

// Recognise returns the program of which a problem is the first stage, or nil.
func Recognise(p *lp.Problem) *Program {
	if declared, ok := p.Recourse.(interface{ Structure() *Program }); ok {
		return declared.Structure()
	}
	return nil
}

// Rounding is an error that counts as none, beside candidates of norm 1. It is reported as violation.
// It is a round value, well above the rounding of an ℓ₁ norm.
const Rounding = 1e-9

const (
	// goldenFraction is (√5 − 1)/2, whose multiples spread evenly modulo 1 with no seed.
	goldenFraction = 0.6180339887498949
	// costSpread is a round value that breaks ties and keeps the objective within 1% of the trace.
	costSpread = 0.01
)

// Cost is the weight of Xᵢᵢ. The weights differ so that one of several equal candidates takes all.
func (p *Program) Cost(i int) float64 {
	if p.Rank > 0 {
		return 0
	}
	_, fraction := math.Modf(goldenFraction * float64(i))
	return 1 + costSpread*fraction
}

// Repair makes a point feasible, given the error of each column under the diagonal t. It returns the
// objective, and for each column how much of its unit vector was mixed in. The rank LP's trace must
// not be above the rank.
func (p *Program) Repair(t, misfits []float64) (objective, violation float64, mixed []float64) {
	mixed = make([]float64, len(t))
	if math.IsNaN(kernel.Dot(t, misfits)) {
		return math.Inf(1), 0, mixed
	}
	if p.Rank > 0 {
		trace := 0.0
		for _, v := range t {
			trace += v
		}
		share := max(0, float64(p.Rank)-trace) / max(float64(len(t))-trace, Rounding)
		for j := range t {
			mixed[j], t[j] = share, t[j]+share*(1-t[j])
		}
		if worst := slices.Max(misfits) * (1 - share); worst > Rounding {
			return worst, 0, mixed
		}
		return 0, slices.Max(misfits) * (1 - share), mixed
	}
	for j, e := range misfits {
		if e > max(p.Noise, Rounding) {
			mixed[j] = 1 - p.Noise/e
			t[j] += mixed[j] * (1 - t[j])
		} else {
			violation = max(violation, e-p.Noise)
		}
		objective += p.Cost(j) * t[j]
	}
	return objective, violation, mixed
}
