package maxipm

import "github.com/sparselp/sparselp/internal/linalg/kernel"

// With many features the classes often separate, and every block spends a tiny share of its price.
// The optimum is then the same for far lower prices, at which a step that crosses a margin costs
// less, and the working set finds its columns as along a regularisation path. So such a run starts
// with low prices and raises them only while they bind.

// firstExcess is how far past its penalty the largest gradient of the start may lie.
const firstExcess = 3

// lowerCosts scales the prices, and the gradient with them, given how far that passes the penalties.
func (s *solver) lowerCosts(excess float64) {
	if s.Features() > len(s.Label) && excess > firstExcess {
		s.costShare, s.Cost = firstExcess/excess, make([]float64, len(s.Label))
		kernel.Scale(s.Cost, s.costShare, s.fullCost)
		kernel.Scale(s.gradient, s.costShare, s.gradient)
	}
}

// raiseCosts triples the prices if some block spends most of its own. Until they are full, no
// block loses its own level, so none has a part in the settled gradient.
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
	s.costShare = min(1, 3*s.costShare)
	for b, i := range set.blocks {
		set.dual[s.labelled[b]] += s.costShare*s.fullCost[i] - s.Cost[i]
	}
	kernel.Scale(s.Cost, s.costShare, s.fullCost)
	s.mu *= 2
	s.recentre(&s.centre, 0)
	s.objective = s.centre.objective
}
