package maxipm

import "github.com/sparselp/sparselp/internal/linalg/kernel"

// With many features the classes often separate, and the duals of the margins stay far below the
// costs. The optimum is then the same for far lower costs, at which a step that crosses a margin
// loses less, and the working set finds its columns as along a regularisation path. So such a run
// starts with low costs and raises them only while they bind.

// firstExcess is how far past its penalty the largest gradient of the start may lie. Heuristic.
const firstExcess = 3

// lowerCosts scales the costs, and the gradient with them, given its largest ratio to a penalty.
func (s *solver) lowerCosts(excess float64) {
	if !s.Kinked() && s.Features() > len(s.Label) && excess > firstExcess {
		s.costShare, s.Cost = firstExcess/excess, make([]float64, len(s.Label))
		kernel.Scale(s.Cost, s.costShare, s.fullCost)
		kernel.Scale(s.gradient, s.costShare, s.gradient)
	}
}

// costGrowth and muGrowth are the factors of one raise. μ grows too, since the raise takes the
// point off the central path. Both are heuristic.
const costGrowth, muGrowth = 3, 2

// raiseCosts raises the costs if some block has less than half of its own on its label. Until they
// are full, no block drops its label's piece, so the fixed gradient needs no update.
func (s *solver) raiseCosts() {
	if s.costShare == 1 {
		return
	}
	set, tight := s.set, false
	for b, i := range set.blocks {
		tight = tight || set.dual[s.labelled[b]] < s.Cost[i]/2
	}
	if !tight {
		return
	}
	s.costShare = min(1, costGrowth*s.costShare)
	for b, i := range set.blocks {
		set.dual[s.labelled[b]] += s.costShare*s.fullCost[i] - s.Cost[i]
	}
	kernel.Scale(s.Cost, s.costShare, s.fullCost)
	s.mu *= muGrowth
	s.leastMu *= muGrowth
	s.recentre(&s.centre, 0)
	s.objective = s.centre.objective
}
