// Package mehrotra is the arithmetic on complementary pairs that the primal-dual interior-point
// methods share, after Mehrotra, "On the Implementation of a Primal-Dual Interior Point Method" (1992).
//
// Each inequality has a slack s and a dual z, both positive. A direction (ds, dz) meets
// z·ds + s·dz = target, where the predictor's target is −s·z and the corrector's is what Correction
// adds to that.
package mehrotra

import "github.com/sparselp/sparselp/internal/linalg/kernel"

// Pairs is the slacks and the duals of some inequalities, with a direction for both.
type Pairs struct{ Slack, Dual, DSlack, DDual []float64 }

// Slice returns some of the pairs, in the same memory.
func (p Pairs) Slice(from, to int) Pairs {
	return Pairs{p.Slack[from:to], p.Dual[from:to], p.DSlack[from:to], p.DDual[from:to]}
}

// Gap returns Σ s·z, which is the duality gap of a feasible point.
func (p Pairs) Gap() float64 { return kernel.Dot(p.Slack, p.Dual) }

// LongestSteps returns the steps, of one at most, that go the given share of the way to the nearest bound.
func (p Pairs) LongestSteps(share float64) (primal, dual float64) {
	return share / max(share, -kernel.MinRatio(p.DSlack, p.Slack)), share / max(share, -kernel.MinRatio(p.DDual, p.Dual))
}

// GapChange returns what the two steps add to Gap.
func (p Pairs) GapChange(primal, dual float64) float64 {
	return primal*kernel.Dot(p.DSlack, p.Dual) + dual*kernel.Dot(p.DDual, p.Slack) + primal*dual*kernel.Dot(p.DSlack, p.DDual)
}

// Correction returns what the corrector adds to the target of pair i, when the direction is the
// predictor's. It aims at the product mu, and cancels a share of the predictor's second-order term.
func (p *Pairs) Correction(i int, mu, share float64) float64 {
	return mu - share*p.DSlack[i]*p.DDual[i]
}

// Advance takes the two steps.
func (p Pairs) Advance(primal, dual float64) {
	kernel.Axpy(p.Slack, primal, p.DSlack)
	kernel.Axpy(p.Dual, dual, p.DDual)
}
