package hottopixx

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Proof accumulates a Lagrangian lower bound. For any y, the error of column j times ‖y‖∞ is at least
// y·Mⱼ − Σᵢ tᵢ·max(0, y·Mᵢ).
type Proof struct {
	*Program
	value, weight float64
	// Gains holds Σ max(0, y·Mᵢ) over the added y, so that Cost(i) − Gains[i] is tᵢ's reduced cost.
	Gains []float64
}

// NewProof returns a proof with no multipliers yet.
func (p *Program) NewProof() *Proof {
	n, _ := p.M.Dims()
	return &Proof{Program: p, Gains: make([]float64, n)}
}

// Add enters the multipliers y of column j.
func (p *Proof) Add(team *parallel.Team, j int, y []float64) {
	index, value := p.M.Row(j)
	p.value += kernel.SparseDot(index, value, y)
	p.weight += max(slices.Max(y), -slices.Min(y))
	team.For(len(p.Gains), 1+p.M.NonZeros()/len(p.Gains), func(from, to int) {
		for i := from; i < to; i++ {
			index, value := p.M.Row(i)
			p.Gains[i] += max(0, kernel.SparseDot(index, value, y))
		}
	})
}

// mostRows is more than a working set can hold in memory.
const mostRows = 5000

// maxWeight bounds the scaled multipliers' total norm. It is 1/Rounding: beyond it, an error that
// counts as none would move the bound by a whole candidate.
const maxWeight = 1e9

// Bound returns the best bound that a multiple of the multipliers gives.
func (p *Proof) Bound() float64 {
	// The bound is concave and piecewise linear in the multiple, with breakpoints at Cost(i)/Gains[i].
	// Only the first of those matter, since it peaks within the support of t.
	var top shortlist.List
	top.Reset(p.Rank + mostRows)
	gainPerCost := func(i int) float64 { return p.Gains[i] / max(p.Cost(i), 1) }
	for i := range p.Gains {
		top.Offer(i, gainPerCost(i))
	}
	order := top.Items()
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(gainPerCost(b), gainPerCost(a)) })
	slope, intercept, best := p.value-p.Noise*p.weight, 0.0, 0.0
	for place, i := range order {
		if p.Rank > 0 && place == p.Rank || p.Gains[i] == 0 {
			break
		}
		if multiple := p.Cost(i) / p.Gains[i]; multiple*p.weight < maxWeight {
			best = max(best, intercept+multiple*slope)
		}
		slope, intercept = slope-p.Gains[i], intercept+p.Cost(i)
	}
	if p.Rank > 0 && slope > Rounding*p.weight {
		best = slope / p.weight
	}
	if math.IsNaN(best) {
		return 0
	}
	return best
}

// Cut is what the multipliers y of one column, with ‖y‖∞ ≤ 1, say of its error: it is at least Value − Σ Gains·t.
type Cut struct {
	Value float64
	// Rows lists every candidate i with y·Mᵢ > 0, and Gains has those products.
	Rows  []int32
	Gains []float64
}

// AddCut enters a multiple of a column's multipliers.
func (p *Proof) AddCut(cut *Cut, multiple float64) {
	p.value, p.weight = p.value+multiple*cut.Value, p.weight+multiple
	kernel.SparseAxpy(p.Gains, multiple, cut.Rows, cut.Gains)
}
