package search

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// forward cuts the samples into folds+1 blocks of time, of about equal size. Each but the first is a fold, which is
// trained on the blocks before it. The latest comes first, since a search screens on the first folds, and those
// should be most like the final fit.
func forward(times, weights []float64, folds int) (*Folds, error) {
	if slices.ContainsFunc(times, math.IsNaN) {
		return nil, errors.New("a sample's time is NaN; give each a number")
	}
	f := &Folds{weights: weights, samples: len(times), inTime: true}
	var order []int32
	for i := range times {
		if f.weight(i) > 0 {
			order = append(order, int32(i))
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(times[a], times[b]) })
	// A block can begin only where the time changes.
	var starts []int
	for at := 1; at < len(order); at++ {
		if times[order[at]] != times[order[at-1]] {
			starts = append(starts, at)
		}
	}
	if folds < 2 || folds > len(starts) {
		return nil, fmt.Errorf("there are %d folds for %d distinct times of positive weight; there must be at least 2, and fewer than times, since the earliest are only trained on",
			folds, min(len(order), len(starts)+1))
	}
	for end, left := len(order), folds; left > 0; left-- {
		// The folds to come need a start each.
		at := left - 1 + nearest(starts[left-1:], end*left/(left+1))
		f.Held = append(f.Held, slices.Sorted(slices.Values(order[starts[at]:end])))
		end, starts = starts[at], starts[:at]
	}
	return f, nil
}

// nearest returns the place of the value, among some that ascend, that is nearest to want.
func nearest(values []int, want int) int {
	at, _ := slices.BinarySearch(values, want)
	if at == len(values) || at > 0 && want-values[at-1] < values[at]-want {
		return at - 1
	}
	return at
}
