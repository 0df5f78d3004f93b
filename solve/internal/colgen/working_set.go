package colgen

import "github.com/sparselp/sparselp/internal/linalg/shortlist"

// These are round values, with no record of tuning.
const (
	// leastIntake and intakeDivisor let a set grow by a third in a round, so that rounds are few.
	leastIntake, intakeDivisor = 12, 3
	// intakePerAnchor lets the rank LP grow faster, since its few equations make the master cheap.
	intakePerAnchor = 3
	// maxDepartures is how often an item may be dropped. Any finite limit rules out cycling.
	maxDepartures = 2
)

// workingSet is the rows, or the columns, of X that are in the master.
type workingSet struct {
	items []int
	rank  int
	// departures counts how often each item has been dropped.
	departures []int8
	in         []bool
}

func newWorkingSet(n, rank int, first []int) *workingSet {
	w := &workingSet{rank: rank, departures: make([]int8, n), in: make([]bool, n)}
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

func (w *workingSet) outside() (items []int) {
	for i, in := range w.in {
		if !in {
			items = append(items, i)
		}
	}
	return items
}

// intake is how many items may be added in one round.
func (w *workingSet) intake() int {
	return max(leastIntake, intakePerAnchor*w.rank, len(w.items)/intakeDivisor)
}

// renew drops the inactive items, given by place, and adds those of highest positive score. It reports
// whether any was added.
func (w *workingSet) renew(inactive func(place int) bool, score func(item int) float64) bool {
	var list shortlist.List
	list.Reset(w.intake())
	for i, in := range w.in {
		if s := score(i); !in && s > 0 {
			list.Offer(i, s)
		}
	}
	var kept []int
	for place, i := range w.items {
		if w.departures[i] < maxDepartures && inactive(place) && (len(kept) > 0 || place < len(w.items)-1) {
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
