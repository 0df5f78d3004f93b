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
}

// Result is the diagonal of X with its proof.
type Result struct {
	lp.Summary
	Diagonal []float64
}

// rounding is an error that counts as none, beside candidates of norm 1. It is reported as violation.
const rounding = 1e-9

// cost is the weight of Xᵢᵢ. The weights differ so that one of several equal candidates takes all.
func (p *Program) cost(i int) float64 {
	if p.Rank > 0 {
		return 0
	}
	_, fraction := math.Modf(0.6180339887498949 * float64(i))
	return 1 + 0.01*fraction
}

// mend makes a point feasible, given the error of each column under the diagonal t. It returns the
// objective, and for each column how much of its unit vector was mixed in. The rank LP's trace must
// not be above the rank.
func (p *Program) repair(t, misfits []float64) (objective, violation float64, mixed []float64) {
	mixed = make([]float64, len(t))
	if math.IsNaN(kernel.Dot(t, misfits)) {
		return math.Inf(1), 0, mixed
	}
	if p.Rank > 0 {
		trace := 0.0
		for _, v := range t {
			trace += v
		}
		share := max(0, float64(p.Rank)-trace) / max(float64(len(t))-trace, rounding)
		for j := range t {
			mixed[j], t[j] = share, t[j]+share*(1-t[j])
		}
		if worst := slices.Max(misfits) * (1 - share); worst > rounding {
			return worst, 0, mixed
		}
		return 0, slices.Max(misfits) * (1 - share), mixed
	}
	for j, e := range misfits {
		if e > max(p.Noise, rounding) {
			mixed[j] = 1 - p.Noise/e
			t[j] += mixed[j] * (1 - t[j])
		} else {
			violation = max(violation, e-p.Noise)
		}
		objective += p.cost(j) * t[j]
	}
	return objective, violation, mixed
}
