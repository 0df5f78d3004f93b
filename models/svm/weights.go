package svm

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/models/internal/linear"
)

func sampleWeights(options Options, classes []string, class []int) ([]float64, error) {
	if options.SampleWeights == nil && !options.Balanced && options.ClassWeights == nil {
		return nil, nil
	}
	weights := slices.Clone(options.SampleWeights)
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(class))
	}
	if len(weights) != len(class) {
		return nil, fmt.Errorf("there are %d sample weights for %d samples; give one for each", len(weights), len(class))
	}
	totals, total := make([]float64, len(classes)), 0.0
	for i, w := range weights {
		if !usableWeight(w) {
			return nil, fmt.Errorf("sample %d has weight %v; weights must be finite and not negative", i+1, w)
		}
		totals[class[i]] += w
		total += w
	}
	factors, err := classFactors(options.ClassWeights, classes)
	if err != nil {
		return nil, err
	}
	present := floats.Count(func(sum float64) bool { return sum > 0 }, totals)
	for i, m := range class {
		if weights[i] *= factors[m]; options.Balanced && totals[m] > 0 {
			weights[i] *= total / (float64(present) * totals[m])
		}
	}
	return weights, nil
}

func classFactors(byLabel map[string]float64, classes []string) ([]float64, error) {
	factors := slices.Repeat([]float64{1}, len(classes))
	for _, label := range slices.Sorted(maps.Keys(byLabel)) {
		m := linear.FindClass(classes, label)
		if m < 0 {
			return nil, fmt.Errorf("a class weight is given for %q, which is no label in the data; the labels are %s", label, strings.Join(classes, ", "))
		}
		if factors[m] = byLabel[label]; !usableWeight(factors[m]) {
			return nil, fmt.Errorf("class %s has weight %v; weights must be finite and not negative", label, factors[m])
		}
	}
	return factors, nil
}

func usableWeight(w float64) bool { return w >= 0 && !math.IsInf(w, 0) }
