package search

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Folds is a partition of the samples of positive weight.
type Folds struct {
	// Held lists the samples of each fold, in order.
	Held [][]int32
	// weights is nil for all ones.
	weights []float64
	samples int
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

// Training returns each sample's weight when a fold is held out. The loss is a sum, so the rest must weigh as much
// as all for λ to mean the same.
func (f *Folds) Training(fold int) []float64 {
	kept := make([]float64, f.samples)
	for i := range kept {
		kept[i] = f.weight(i)
	}
	total := floats.Sum(kept)
	for _, i := range f.Held[fold] {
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
