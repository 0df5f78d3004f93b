// Package shortlist picks the worst violators that a working set grows by.
package shortlist

import (
	"math"
	"slices"
)

// List keeps the items with the highest scores among those offered. The zero value needs Reset.
type List struct {
	limit     int
	threshold float64
	// entries is a heap with the lowest score first, once it is full.
	entries []entry
}

type entry struct {
	item  int
	score float64
}

// Reset empties the list and lets it hold limit items.
func (l *List) Reset(limit int) {
	l.limit, l.threshold, l.entries = limit, math.Inf(-1), l.entries[:0]
	if limit <= 0 {
		l.threshold = math.Inf(1)
	}
}

// Threshold returns the score that an item must beat.
func (l *List) Threshold() float64 { return l.threshold }

// Offer adds an item if its score is high enough, in place of the lowest if the list is full.
func (l *List) Offer(item int, score float64) {
	switch {
	case !(score > l.threshold):
		return
	case len(l.entries) == l.limit:
		l.entries[0] = entry{item, score}
		l.sink(0)
	default:
		if l.entries = append(l.entries, entry{item, score}); len(l.entries) < l.limit {
			return
		}
		for i := l.limit/2 - 1; i >= 0; i-- {
			l.sink(i)
		}
	}
	l.threshold = l.entries[0].score
}

func (l *List) sink(i int) {
	for e := l.entries; 2*i+1 < len(e); {
		child := 2*i + 1
		if child+1 < len(e) && e[child+1].score < e[child].score {
			child++
		}
		if e[i].score <= e[child].score {
			return
		}
		e[i], e[child], i = e[child], e[i], child
	}
}

// AppendTo appends the items, in no particular order.
func (l *List) AppendTo(items []int) []int {
	for _, e := range l.entries {
		items = append(items, e.item)
	}
	return items
}

// Items returns the items in ascending order.
func (l *List) Items() []int {
	items := l.AppendTo(make([]int, 0, len(l.entries)))
	slices.Sort(items)
	return items
}
