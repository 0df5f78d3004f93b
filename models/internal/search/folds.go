package search

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/models/selection"
)

// Folds is a partition of the samples of positive weight, or with times of all but the earliest.
type Folds struct {
	// Held lists the samples of each fold, in order.
	Held [][]int32
	// weights is nil for all ones.
	weights []float64
	samples int
	// inTime says that the folds go back in time, and that none is trained on a later one.
	inTime bool
}

// Split makes the folds that the options ask for. Weights may be nil.
func Split(how *selection.Options, strata []int, weights []float64, seed uint64) (*Folds, error) {
	switch {
	case how.Times != nil && len(how.Times) != len(strata):
		return nil, fmt.Errorf("there are %d times for %d samples; give one for each", len(how.Times), len(strata))
	case how.Times != nil:
		return forward(how.Times, weights, how.Folds)
	case how.Groups == nil:
		return Stratify(strata, weights, how.Folds, seed)
	case len(how.Groups) != len(strata):
		return nil, fmt.Errorf("Options.Groups has %d numbers for %d samples; give one for each", len(how.Groups), len(strata))
	}
	return keepTogether(how.Groups, weights, how.Folds)
}

// keepTogether gives each group, the heaviest first, to the fold that weighs least so far.
func keepTogether(groups []int, weights []float64, folds int) (*Folds, error) {
	f, mass := &Folds{weights: weights, samples: len(groups)}, map[int]float64{}
	for i, group := range groups {
		if f.weight(i) > 0 {
			mass[group] += f.weight(i)
		}
	}
	if folds < 2 || folds > len(mass) {
		return nil, fmt.Errorf("there are %d folds for %d groups of positive weight; there must be from 2 to as many as groups", folds, len(mass))
	}
	load, foldOf := make([]float64, folds), map[int]int{}
	for _, group := range slices.SortedFunc(maps.Keys(mass), func(a, b int) int { return cmp.Or(cmp.Compare(mass[b], mass[a]), cmp.Compare(a, b)) }) {
		foldOf[group] = floats.MinIdx(load)
		load[foldOf[group]] += mass[group]
	}
	f.Held = make([][]int32, folds)
	for i, group := range groups {
		if f.weight(i) > 0 {
			f.Held[foldOf[group]] = append(f.Held[foldOf[group]], int32(i))
		}
	}
	return f, nil
}

// Stratify deals the shuffled samples of each stratum out to the folds in turn. Weights may be nil.
func Stratify(strata []int, weights []float64, folds int, seed uint64) (*Folds, error) {
	f := &Folds{weights: weights, samples: len(strata)}
	order := slices.DeleteFunc(rand.New(rand.NewPCG(seed, 0)).Perm(len(strata)), func(i int) bool { return f.weight(i) == 0 })
	if folds < 2 || folds > len(order) {
		return nil, fmt.Errorf("there are %d folds for %d samples of positive weight; there must be from 2 to as many as samples", folds, len(order))
	}
	next, fold := make([]int, slices.Max(strata)+2), slices.Repeat([]int{-1}, len(strata))
	for _, i := range order {
		next[strata[i]+1]++
	}
	for stratum := 1; stratum < len(next); stratum++ {
		next[stratum] += next[stratum-1]
	}
	for _, i := range order {
		fold[i] = next[strata[i]] % folds
		next[strata[i]]++
	}
	f.Held = make([][]int32, folds)
	for i, k := range fold {
		if k >= 0 {
			f.Held[k] = append(f.Held[k], int32(i))
		}
	}
	return f, nil
}

func (f *Folds) weight(i int) float64 {
	if f.weights == nil {
		return 1
	}
	return f.weights[i]
}

// Untrained lists, in order, the samples that a fold's fit must not see.
func (f *Folds) Untrained(fold int) []int32 {
	if !f.inTime {
		return f.Held[fold]
	}
	return slices.Sorted(slices.Values(slices.Concat(f.Held[:fold+1]...)))
}

// Training returns each sample's weight when a fold is held out. The loss is a sum, so the rest must weigh as much
// as all for λ to mean the same.
func (f *Folds) Training(fold int) []float64 {
	kept := make([]float64, f.samples)
	for i := range kept {
		kept[i] = f.weight(i)
	}
	total := floats.Sum(kept)
	for _, i := range f.Untrained(fold) {
		kept[i] = 0
	}
	floats.Scale(total/floats.Sum(kept), kept)
	return kept
}

// Weights returns the weights of each fold's samples. With classes, each class gets the same total.
func (f *Folds) Weights(class []int) [][]float64 {
	totals := map[int]float64{}
	for i, m := range class {
		totals[m] += f.weight(i)
	}
	weights := make([][]float64, len(f.Held))
	for fold, held := range f.Held {
		for _, i := range held {
			weight := f.weight(int(i))
			if class != nil {
				weight /= totals[class[i]]
			}
			weights[fold] = append(weights[fold], weight)
		}
	}
	return weights
}
