package maxipm

import "github.com/sparselp/sparselp/internal/linalg/kernel"

// With many features the classes often separate, and every block spends a tiny share of its price.
// The optimum is then the same for far lower prices, at which a step that crosses a margin costs
// less, and the working set finds its columns as along a regularisation path. So such a run starts
// with low prices and raises them only while they bind.

// firstExcess is how far past its penalty the largest gradient of the start may lie.
const firstExcess = 3

// lowerPrices scales the prices, and the gradient with them, given how far that passes the penalties.
func (s *solver) lowerPrices(excess float64) {
	if s.Features() > len(s.Own) && excess > firstExcess {
		s.priceShare, s.Price = firstExcess/excess, make([]float64, len(s.Own))
		kernel.Scale(s.Price, s.priceShare, s.fullPrice)
		kernel.Scale(s.gradient, s.priceShare, s.gradient)
	}
}

// raisePrices triples the prices if some block spends most of its own. Until they are full, no
// block loses its own level, so none has a part in the settled gradient.
func (s *solver) raisePrices() {
	if s.priceShare == 1 {
		return
	}
	set, tight := s.set, false
	for b, i := range set.blocks {
		tight = tight || set.spent[s.own[b]] < s.Price[i]/2
	}
	if !tight {
		return
	}
	s.priceShare = min(1, 3*s.priceShare)
	for b, i := range set.blocks {
		set.spent[s.own[b]] += s.priceShare*s.fullPrice[i] - s.Price[i]
	}
	kernel.Scale(s.Price, s.priceShare, s.fullPrice)
	s.mu *= 2
	s.recentre(&s.centre, 0)
	s.objective = s.centre.objective
}
