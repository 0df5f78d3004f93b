package form

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// kink is one knot of an argument, as the loss max(lower·r, upper·r) of r = margin − value/unit.
type kink struct {
	argument                   int32
	margin, lower, upper, unit float64
}

const (
	// oddShare is the share of the weights that may have more than a penalty, and so need rows of their own.
	oddShare = 0.1
	// Bounds and constraints are priced as steep losses, which leaves the optimum as it is if they are steep enough, and lets
	// the loops for losses take them. That is done for up to fewPriced, and for more from the order leastPriced on, where a
	// dense factor takes seconds.
	fewPriced, leastPriced = 20, 3000
	// steepness is how many times the most that the losses can pull on its weights such a constraint costs.
	steepness = 2
)

func (f *Form) mayPrice() bool {
	constraints := f.Constraints()
	return constraints <= int(oddShare*float64(f.Scores())) && (constraints <= fewPriced || min(f.Weights(), f.Scores()) >= leastPriced)
}

// kinks returns the knots of all functions and the penalties of the weights, or nil if one has no minimum or must be met.
func (f *Form) kinks() (kinks []kink, penalties []float64) {
	n, odd, prices := f.Weights(), 0, f.mayPrice()
	for o := range f.Funcs.Len() {
		g := f.Funcs.At(o)
		if least, most := g.Slopes(); !g.Finite() && !prices || least > 0 || most < 0 {
			return nil, nil
		}
		if o < n && (g.Knots() > 1 || g.Knots() == 1 && g.Knot(0) != 0 || !g.Finite()) {
			odd++
		}
	}
	if odd > int(oddShare*float64(n))+1 {
		return nil, nil
	}
	kinks, penalties = make([]kink, 0, f.Scores()), make([]float64, n)
	for o := range f.Funcs.Len() {
		g := f.Funcs.At(o)
		for at := range g.Knots() {
			left, right := g.Slope(at), g.Slope(at+1)
			k := kink{int32(o), g.Knot(at), max(left, 0) - max(right, 0), min(right, 0) - min(left, 0), 1}
			if penalty := min(k.upper, -k.lower); o < n && k.margin == 0 && !math.IsInf(penalty, 0) {
				penalties[o], k.lower, k.upper = penalty, piecewise.Cancel(k.lower, penalty), piecewise.Cancel(k.upper, -penalty)
			}
			if k.lower < k.upper {
				kinks = append(kinks, k)
			}
		}
	}
	if prices {
		f.priceConstraints(kinks, penalties)
	}
	return kinks, penalties
}

// priceConstraints replaces the infinite slopes. A bound then holds for sure, and a constraint unless it is nearly redundant.
func (f *Form) priceConstraints(kinks []kink, penalties []float64) {
	pulls := slices.Clone(penalties)
	for _, k := range kinks {
		if index, value := f.entriesOf(k); !math.IsInf(k.upper-k.lower, 0) {
			for p, j := range index {
				pulls[j] += max(k.upper, -k.lower) * math.Abs(value[p])
			}
		}
	}
	for b, k := range kinks {
		if index, value := f.entriesOf(k); math.IsInf(k.upper-k.lower, 0) {
			pull, size := 0.0, 0.0
			for p, j := range index {
				pull, size = pull+pulls[j], size+math.Abs(value[p])
			}
			price := steepness * cmp.Or(pull/size, 1)
			kinks[b].lower, kinks[b].upper = max(k.lower, -price), min(k.upper, price)
		}
	}
}

var one = []float64{1}

func (f *Form) entriesOf(k kink) (index []int32, value []float64) {
	if int(k.argument) < f.Weights() {
		return []int32{k.argument}, one
	}
	return f.A.Row(int(k.argument) - f.Weights())
}

func (f *Form) entryOf(k kink, j int) float64 {
	switch {
	case int(k.argument) >= f.Weights():
		return f.A.At(int(k.argument)-f.Weights(), j)
	case int(k.argument) == j:
		return 1
	}
	return 0
}
