package colgen

import "github.com/sparselp/sparselp/internal/linalg/shortlist"

// workingSet is the rows, or the columns, of X that are in play.
type workingSet struct {
	items []int
	// An item may leave only so often, which rules out cycles.
	departures []int8
	in         []bool
}

func newWorkingSet(n int, first []int) *workingSet {
	w := &workingSet{departures: make([]int8, n), in: make([]bool, n)}
	w.add(first)
	return w
}

func (w *workingSet) add(items []int) {
	for _, i := range items {
		if !w.in[i] {
			w.items, w.in[i] = append(w.items, i), true
		}
	}
}

// intake is how many items may come at once.
func (w *workingSet) intake() int { return max(12, len(w.items)/3) }

// renew drops the idle items, given by place, and adds those of highest positive score. It reports
// whether any came.
func (w *workingSet) renew(idle func(place int) bool, score func(item int) float64) bool {
	var list shortlist.List
	list.Reset(w.intake())
	for i, in := range w.in {
		if s := score(i); !in && s > 0 {
			list.Offer(i, s)
		}
	}
	var kept []int
	for place, i := range w.items {
		if w.departures[i] < 2 && idle(place) && (len(kept) > 0 || place < len(w.items)-1) {
			w.departures[i]++
			w.in[i] = false
		} else {
			kept = append(kept, i)
		}
	}
	w.items = kept
	w.add(list.Items())
	return len(w.items) > len(kept)
}
