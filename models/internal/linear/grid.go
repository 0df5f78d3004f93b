package linear

import (
	"fmt"
	"math"
	"slices"
)

// Grid returns n values from top down to bottom, evenly spaced in the logarithm.
func Grid(top, bottom float64, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = top * math.Pow(bottom/top, float64(i)/float64(max(1, n-1)))
	}
	values[n-1] = bottom
	return values
}

// Falling returns the distinct values of λ in falling order, or an error if one is unusable.
func Falling(lambdas []float64) ([]float64, error) {
	for _, lambda := range lambdas {
		if !(lambda > 0) || math.IsInf(lambda, 0) {
			return nil, fmt.Errorf("lambda is %v; it must be positive and finite", lambda)
		}
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(lambdas)))
	slices.Reverse(sorted)
	return sorted, nil
}
