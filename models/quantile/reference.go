package quantile

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// category is a column whose indicators add up to the intercept's. Its reference is its most frequent value.
type category struct {
	features  []int
	reference int
}

// categories returns those, and the indicators that only rows of weight 0 have, which are as good as new.
func (t *training) categories() (all []category, unseen []int) {
	if t.data.Encoding == nil || len(t.data.Encoding.Categories) == 0 || t.data.X == nil || t.NoIntercept {
		return nil, nil
	}
	counts, column := make([]float64, len(t.data.Features)), map[string]int{}
	counted := slices.Repeat([]float64{1}, len(t.data.Y))
	for i, weight := range t.SampleWeights {
		if weight == 0 {
			counted[i] = 0
		}
	}
	t.data.X.MulT(counts, counted)
	for j, name := range t.data.FeatureNames {
		column[name] = j
	}
	indicators := t.data.Encoding.Indicators()
	for _, title := range slices.Sorted(maps.Keys(indicators)) {
		var group []int
		rows := 0.0
		for _, name := range indicators[title] {
			if j, found := column[name]; found && counts[j] == 0 {
				unseen = append(unseen, j)
			} else if found {
				group, rows = append(group, j), rows+counts[j]
			}
		}
		if group != nil && rows == floats.Sum(counted) {
			all = append(all, category{group, slices.MaxFunc(group, func(a, b int) int { return cmp.Compare(counts[a], counts[b]) })})
		}
	}
	return all, unseen
}

// setReferences measures each category's values from its reference, whose weight moves into the intercept. With no penalty
// any such shift is optimal. This one makes the weights comparable, and predicts a value that is new or missing as the usual one.
func (t *training) setReferences(weights, intercepts []float64) {
	width := len(intercepts)
	categories, unseen := t.categories()
	for _, j := range unseen {
		clear(weights[j*width:][:width])
	}
	for _, c := range categories {
		shifts := slices.Clone(weights[c.reference*width:][:width])
		floats.Add(intercepts, shifts)
		for _, j := range c.features {
			floats.Sub(weights[j*width:][:width], shifts)
		}
	}
}
