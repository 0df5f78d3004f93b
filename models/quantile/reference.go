package quantile

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// setReferences measures each category's values from its most frequent one, whose weight moves into the intercept.
// The indicators add up to the intercept's column, so with no penalty any such shift is optimal. This one makes the weights
// comparable, and predicts a value that is new or missing as the usual one.
func (t *training) setReferences(weights, intercepts []float64) {
	if t.data.Encoding == nil || len(t.data.Encoding.Categories) == 0 || t.data.X == nil || t.NoIntercept {
		return
	}
	counts, column, width := make([]float64, len(t.data.Features)), map[string]int{}, len(intercepts)
	t.data.X.MulT(counts, slices.Repeat([]float64{1}, len(t.data.Y)))
	for j, name := range t.data.FeatureNames {
		column[name] = j
	}
	indicators := t.data.Encoding.Indicators()
	for _, category := range slices.Sorted(maps.Keys(indicators)) {
		var group []int
		rows := 0.0
		for _, name := range indicators[category] {
			if j, found := column[name]; found {
				group, rows = append(group, j), rows+counts[j]
			}
		}
		if rows != float64(len(t.data.Y)) {
			continue
		}
		usual := slices.MaxFunc(group, func(a, b int) int { return cmp.Compare(counts[a], counts[b]) })
		shifts := slices.Clone(weights[usual*width:][:width])
		floats.Add(intercepts, shifts)
		for _, j := range group {
			floats.Sub(weights[j*width:][:width], shifts)
		}
	}
}
