package blockangular

// inequalities holds, for some constraints, their slacks and multipliers with the steps of both. A
// Newton step aims at the complementarity product slack·target.
type inequalities struct{ Slack, Dual, DSlack, DDual, target []float64 }

func (q inequalities) slice(from, to int) inequalities {
	return inequalities{q.Slack[from:to], q.Dual[from:to], q.DSlack[from:to], q.DDual[from:to], q.target[from:to]}
}

func (q inequalities) weight(i int) float64 { return q.Dual[i] / q.Slack[i] }

// followSlacks sets the multipliers' steps from those of the slacks.
func (q inequalities) followSlacks() {
	for i, dual := range q.Dual {
		q.DDual[i] = q.target[i] - dual - dual/q.Slack[i]*q.DSlack[i]
	}
}
