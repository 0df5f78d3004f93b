// Package hottopixx solves the linear programs of separable NMF, named for the method of Bittorf, Recht,
// Ré and Tropp. Over matrices X with 0 ≤ Xᵢⱼ ≤ Xᵢᵢ ≤ 1, and with errors ‖Mⱼ − M·Xⱼ‖₁, it minimises
// either a weighted trace under a bound on the errors, or the largest error under a given trace.
//
// Write t for the diagonal. Asking only Xⱼⱼ ≤ tⱼ changes no optimum: mixing column j with the j-th unit
// vector raises Xⱼⱼ, lowers its other entries and shrinks its error. So the columns meet only in t.
package hottopixx

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/internal/parallel"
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
func (p *Program) mend(t, errors []float64) (objective, violation float64, mixed []float64) {
	mixed = make([]float64, len(t))
	if p.Rank > 0 {
		trace := 0.0
		for _, v := range t {
			trace += v
		}
		share := max(0, float64(p.Rank)-trace) / max(float64(len(t))-trace, rounding)
		for j := range t {
			mixed[j], t[j] = share, t[j]+share*(1-t[j])
		}
		if worst := slices.Max(errors) * (1 - share); worst > rounding {
			return worst, 0, mixed
		}
		return 0, slices.Max(errors) * (1 - share), mixed
	}
	for j, e := range errors {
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

// proof gathers a lower bound. For any y, the error of column j times ‖y‖∞ is at least
// y·Mⱼ − Σᵢ tᵢ·max(0, y·Mᵢ).
type proof struct {
	*Program
	value, weight float64
	// gains holds what a unit of each tᵢ is worth.
	gains []float64
}

func (p *Program) newProof() *proof {
	n, _ := p.M.Dims()
	return &proof{Program: p, gains: make([]float64, n)}
}

// add enters the multipliers y of column j.
func (p *proof) add(team *parallel.Team, j int, y []float64) {
	index, value := p.M.Row(j)
	p.value += kernel.SparseDot(index, value, y)
	p.weight += max(slices.Max(y), -slices.Min(y))
	team.For(len(p.gains), 1+p.M.NonZeros()/len(p.gains), func(from, to int) {
		for i := from; i < to; i++ {
			index, value := p.M.Row(i)
			p.gains[i] += max(0, kernel.SparseDot(index, value, y))
		}
	})
}

// bound returns the best bound that a multiple of the multipliers gives.
func (p *proof) bound() float64 {
	order := make([]int, len(p.gains))
	for i := range order {
		order[i] = i
	}
	worth := func(i int) float64 { return p.gains[i] / max(p.cost(i), 1) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
	slope, paid, best := p.value-p.Noise*p.weight, 0.0, 0.0
	for place, i := range order {
		if p.Rank > 0 && place == p.Rank || p.gains[i] == 0 {
			break
		}
		// Larger multiples only magnify rounding.
		if multiple := p.cost(i) / p.gains[i]; multiple*p.weight < 1e9 {
			best = max(best, paid+multiple*slope)
		}
		slope, paid = slope-p.gains[i], paid+p.cost(i)
	}
	if p.Rank > 0 && slope > rounding*p.weight {
		best = slope / p.weight
	}
	if math.IsNaN(best) {
		return 0
	}
	return best
}
