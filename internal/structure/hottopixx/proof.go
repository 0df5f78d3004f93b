package hottopixx

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Proof gathers a lower bound. For any y, the error of column j times ‖y‖∞ is at least
// y·Mⱼ − Σᵢ tᵢ·max(0, y·Mᵢ).
type Proof struct {
	*Program
	value, weight float64
	// Gains holds what a unit of each tᵢ is worth.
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

// Bound returns the best bound that a multiple of the multipliers gives.
func (p *Proof) Bound() float64 {
	// The bound is concave along this order, and peaks within the rows that are in use.
	var worthiest shortlist.List
	worthiest.Reset(p.Rank + mostRows)
	worth := func(i int) float64 { return p.Gains[i] / max(p.Cost(i), 1) }
	for i := range p.Gains {
		worthiest.Offer(i, worth(i))
	}
	order := worthiest.Items()
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
	slope, paid, best := p.value-p.Noise*p.weight, 0.0, 0.0
	for place, i := range order {
		if p.Rank > 0 && place == p.Rank || p.Gains[i] == 0 {
			break
		}
		// Larger multiples only magnify rounding.
		if multiple := p.Cost(i) / p.Gains[i]; multiple*p.weight < 1e9 {
			best = max(best, paid+multiple*slope)
		}
		slope, paid = slope-p.Gains[i], paid+p.Cost(i)
	}
	if p.Rank > 0 && slope > Rounding*p.weight {
		best = slope / p.weight
	}
	if math.IsNaN(best) {
		return 0
	}
	return best
}
