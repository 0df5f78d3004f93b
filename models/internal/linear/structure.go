package linear

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/models/structure"
	"github.com/sparselp/sparselp/sparse"
)

// Structure is the penalties and the signs of a model's weights. These run feature by feature, with some scores to each.
type Structure struct {
	// Summary is nil for the plain ℓ₁ penalty.
	Summary *structure.Summary
	// Groups lists features, and is nil for the ℓ₁ penalty.
	Groups [][]int
	// Scales has one for each feature, or is nil.
	Scales []float64

	features     int
	fused        float64
	lower, upper []float64
}

// Span gives LIBSVM data a feature for every index, if the options speak of neighbours. Indices that were dropped stay out.
func Span(data *datasets.Dataset, options structure.Options) (_ *datasets.Dataset, err error) {
	if !(options.Fused > 0) || data.Format != datasets.LIBSVM || data.X == nil || len(data.Features) == 0 {
		return data, nil
	}
	const bytesPerFeature = 1000
	first, last := min(1, data.Features[0]), data.Features[len(data.Features)-1]
	if err := memory.Check(bytesPerFeature*float64(last), "a fused weight for every index", "number the features without gaps"); err != nil {
		return nil, err
	}
	spanned, dropped := *data, data.Input.Dropped
	spanned.Features = nil
	for index := first; index <= last; index++ {
		if len(dropped) > 0 && dropped[0] == strconv.FormatInt(index, 10) {
			dropped = dropped[1:]
		} else {
			spanned.Features = append(spanned.Features, index)
		}
	}
	start, compact, value := data.X.Raw()
	index := make([]int32, len(compact))
	for p, j := range compact {
		place, _ := slices.BinarySearch(spanned.Features, data.Features[j])
		index[p] = int32(place)
	}
	spanned.X, err = sparse.New(len(spanned.Features), start, index, value)
	return &spanned, err
}

// NewStructure resolves the options on data that Span has returned.
func NewStructure(data *datasets.Dataset, options structure.Options, scales []float64) (s Structure, err error) {
	s = Structure{Scales: scales, features: len(data.Features), fused: options.Fused}
	switch {
	case !(options.Fused >= 0 && options.Fused <= math.MaxFloat64):
		return s, fmt.Errorf("the fused penalty is %v; it must be finite and not negative", options.Fused)
	case options.Penalty != structure.L1 && options.Penalty != structure.Group:
		return s, errors.New("unknown penalty; use structure.L1 or structure.Group")
	case options.Penalty == structure.Group || options.Groups != nil:
		if s.Groups, err = data.GroupFeatures(options.Groups); err != nil {
			return s, err
		}
	case options.Fused == 0 && options.Increasing+options.Decreasing == "":
		return s, nil
	}
	s.Summary = &structure.Summary{Groups: len(s.Groups), Fused: options.Fused}
	return s, s.holdSigns(data, options)
}

func (s *Structure) holdSigns(data *datasets.Dataset, options structure.Options) error {
	rising, err := data.Pick(options.Increasing)
	if err != nil {
		return fmt.Errorf("in Options.Increasing, %w", err)
	}
	falling, err := data.Pick(options.Decreasing)
	if err != nil {
		return fmt.Errorf("in Options.Decreasing, %w", err)
	}
	if rising == nil && falling == nil {
		return nil
	}
	s.lower, s.upper = slices.Repeat([]float64{math.Inf(-1)}, s.features), slices.Repeat([]float64{math.Inf(1)}, s.features)
	for _, j := range rising {
		s.lower[j], s.Summary.Increasing = 0, append(s.Summary.Increasing, FeatureName(data, j))
	}
	for _, j := range falling {
		if s.upper[j], s.Summary.Decreasing = 0, append(s.Summary.Decreasing, FeatureName(data, j)); s.lower[j] == 0 {
			return fmt.Errorf("feature %s is in both Options.Increasing and Options.Decreasing; take it out of one, or leave it out with Options.Drop", FeatureName(data, j))
		}
	}
	return nil
}

// FeatureName returns that of a feature, or else its index.
func FeatureName(data *datasets.Dataset, j int) string {
	if data.FeatureNames != nil && data.FeatureNames[j] != "" {
		return data.FeatureNames[j]
	}
	return strconv.FormatInt(data.Features[j], 10)
}

// Signed reports that some weight's sign is held.
func (s Structure) Signed() bool { return s.lower != nil }

// Unconstrained reports that the model has no term but its loss and what λ multiplies.
func (s Structure) Unconstrained() bool { return !s.Signed() && s.fused == 0 }

// Layout places the weights. A feature has Width of them, and Free weights with no penalty follow the last feature's.
// The weights of one feature are in one group, unless they are Apart.
type Layout struct {
	Width, Free int
	Apart       bool
}

// spread repeats each feature's value for its weights, and gives the free weights another.
func (l Layout) spread(values []float64, features int, free float64) []float64 {
	if values == nil && l.Free == 0 {
		return nil
	}
	all := slices.Repeat([]float64{free}, features*l.Width+l.Free)
	for at := range features * l.Width {
		all[at] = EntryOrOne(values, at/l.Width)
	}
	return all
}

// EntryOrOne reads a list of factors that may be nil.
func EntryOrOne(values []float64, i int) float64 {
	if values == nil {
		return 1
	}
	return values[i]
}

// Terms returns the penalties and the bounds.
func (s Structure) Terms(l Layout, lambda float64) []formulate.Term {
	scales := l.spread(s.Scales, s.features, 0)
	terms := []formulate.Term{formulate.L1{Lambda: lambda, Weights: scales}}
	if s.Groups != nil && lambda != 0 {
		terms[0] = formulate.GroupNorm{Lambda: lambda, Groups: s.weightGroups(l), Scales: scales}
	}
	if s.Signed() {
		terms = append(terms, formulate.Bounds{Lower: l.spread(s.lower, s.features, math.Inf(-1)), Upper: l.spread(s.upper, s.features, math.Inf(1))})
	}
	if s.fused > 0 && s.features > 1 {
		var differences operator.Builder
		for at := l.Width; at < s.features*l.Width; at++ {
			differences.Add(at-l.Width, -EntryOrOne(scales, at-l.Width))
			differences.Add(at, EntryOrOne(scales, at))
			differences.EndRow()
		}
		// A matrix that cannot be made is nil, which the term reports.
		a, _ := differences.Matrix(s.features*l.Width + l.Free)
		terms = append(terms, formulate.OperatorL1{Lambda: s.fused, A: a})
	}
	return terms
}

func (s Structure) weightGroups(l Layout) (groups [][]int) {
	for _, features := range s.Groups {
		var group []int
		for m := range l.Width {
			for _, j := range features {
				group = append(group, j*l.Width+m)
			}
			if l.Apart || m == l.Width-1 {
				groups, group = append(groups, group), nil
			}
		}
	}
	return groups
}

// Penalty returns what λ multiplies, at some weights.
func (s Structure) Penalty(l Layout, weights []float64) (sum float64) {
	size := func(at int) float64 { return math.Abs(weights[at]) * EntryOrOne(s.Scales, at/l.Width) }
	for at := 0; at < s.features*l.Width && s.Groups == nil; at++ {
		sum += size(at)
	}
	for _, group := range s.weightGroups(l) {
		sum += size(slices.MaxFunc(group, func(a, b int) int { return cmp.Compare(size(a), size(b)) }))
	}
	return sum
}

// Zeroing returns the λ that holds every weight at zero, given the loss's slope in each there.
func (s Structure) Zeroing(width int, slopes []float64) (largest float64) {
	size := func(at int) float64 { return math.Abs(slopes[at]) / EntryOrOne(s.Scales, at/width) }
	for at := range slopes {
		largest = max(largest, size(at))
	}
	for _, group := range s.weightGroups(Layout{Width: width}) {
		sum := 0.0
		for _, at := range group {
			sum += size(at)
		}
		largest = max(largest, sum)
	}
	return largest
}
