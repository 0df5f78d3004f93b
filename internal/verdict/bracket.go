package verdict

import (
	"math"

	"github.com/sparselp/sparselp/lp"
)

// Gap returns (objective − bound) / max(|objective|, |bound|). It is 0 when both are 0, and 1 when
// either is not finite.
func Gap(objective, bound float64) float64 {
	scale := max(math.Abs(objective), math.Abs(bound))
	switch {
	case scale == 0:
		return 0
	case math.IsInf(scale, 0) || math.IsNaN(scale):
		return 1
	}
	return (objective - bound) / scale
}

// Bracket holds the optimum between the best objective of a feasible point and the best lower bound.
type Bracket struct {
	tolerance, objective, bound float64
}

// NewBracket returns the bracket of a run that has proved nothing yet.
func NewBracket(tolerance float64) Bracket {
	return Bracket{tolerance: tolerance, objective: math.Inf(1), bound: math.Inf(-1)}
}

// Raise enters a lower bound, and reports whether it is the best so far.
func (b *Bracket) Raise(bound float64) bool {
	if !(bound >= b.bound) {
		return false
	}
	b.bound = bound
	if b.undercuts(b.objective) {
		b.objective = math.Inf(1)
	}
	return true
}

// Lower enters the objective of a point, or +Inf for one that is not feasible, and reports whether
// it is the best so far.
func (b *Bracket) Lower(objective float64) bool {
	if !(objective <= b.objective) || b.undercuts(objective) {
		return false
	}
	b.objective = objective
	return true
}

// undercuts reports an objective that lies more than the tolerance below the bound. Its point owes
// that to what it was let off its constraints, and is no answer. Zero is exempt, since any bound is
// relatively far from it.
func (b *Bracket) undercuts(objective float64) bool {
	return objective != 0 && Gap(objective, b.bound) < -b.tolerance
}

// Objective returns the best objective, or +Inf.
func (b *Bracket) Objective() float64 { return b.objective }

// Bound returns the best bound. A tight one can lie a little above the objective, and lowering it is safe.
func (b *Bracket) Bound() float64 { return min(b.bound, b.objective) }

// Gap returns the relative distance between the two.
func (b *Bracket) Gap() float64 { return Gap(b.objective, b.Bound()) }

// Closed reports whether the gap is within the tolerance.
func (b *Bracket) Closed() bool { return b.Gap() <= b.tolerance }

// Summary returns the verdict on a run that has ended so. See Status.
func (b *Bracket) Summary(ending error) lp.Summary {
	status := Status(b.Closed(), ending)
	return lp.Summary{Status: status, Objective: b.objective, Bound: b.Bound(), Gap: b.Gap(), Reason: Reason(status, ending)}
}

// OnPoint returns the verdict on a single point, which is reported even if it is not feasible.
func OnPoint(objective, bound, tolerance float64, feasible bool, ending error) lp.Summary {
	b := NewBracket(tolerance)
	b.Raise(bound)
	if feasible {
		b.Lower(objective)
	}
	s := b.Summary(ending)
	s.Objective, s.Bound = objective, min(bound, objective)
	return s
}

// Revise replaces the objective of a result whose point has since been rounded, and decides its status again.
func Revise(s *lp.Summary, objective, tolerance float64) {
	now := OnPoint(objective, s.Bound, tolerance, true, ErrUnrepresentable)
	if s.Objective, s.Bound, s.Gap = now.Objective, now.Bound, now.Gap; s.Status == lp.Optimal {
		s.Status, s.Reason = now.Status, now.Reason
	}
}
