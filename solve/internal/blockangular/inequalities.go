package blockangular

import "github.com/sparselp/sparselp/internal/linalg/kernel"

// inequalities holds, for some constraints, their slacks and multipliers with the steps of both. A
// step aims at slack·dual = slack·aim.
type inequalities struct{ slack, dual, dSlack, dDual, target []float64 }

func (q inequalities) slice(from, to int) inequalities {
	return inequalities{q.slack[from:to], q.dual[from:to], q.dSlack[from:to], q.dDual[from:to], q.target[from:to]}
}

func (q inequalities) weight(i int) float64 { return q.dual[i] / q.slack[i] }

func (q inequalities) longestSteps(share float64) (primal, dual float64) {
	return share / max(share, -kernel.MinRatio(q.dSlack, q.slack)), share / max(share, -kernel.MinRatio(q.dDual, q.dual))
}

// followSlacks sets the multipliers' steps from those of the slacks.
func (q inequalities) followSlacks() {
	for i, dual := range q.dual {
		q.dDual[i] = q.target[i] - dual - dual/q.slack[i]*q.dSlack[i]
	}
}
