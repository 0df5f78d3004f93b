// Package structure says what is known of a linear model's weights, beyond that few of them matter.
package structure

import "github.com/sparselp/sparselp/datasets"

// Penalty is what λ multiplies.
type Penalty int

const (
	// L1 is the sum of the weights' magnitudes.
	L1 Penalty = iota
	// Group is the sum over groups of the largest magnitude in each, across all classes. It leaves whole groups out.
	Group
)

// Options state it. The zero value is the plain ℓ₁ penalty. With scaling, penalties are on the weights of the scaled features.
type Options struct {
	Penalty Penalty
	// Groups names the group of each column, as for [datasets.Dataset.GroupFeatures], and implies the penalty Group.
	// With none, a group is one column with all its indicators.
	Groups []string
	// Fused is μ in μ·Σ|wⱼ₊₁ − wⱼ|, over neighbouring features and in each class. λ does not multiply it.
	Fused float64
	// Increasing columns have weights of at least zero, and Decreasing ones of at most zero. A classifier must have two
	// classes, and its score rises towards the second.
	Increasing, Decreasing datasets.ColumnList
}

// Summary is what a model keeps of its options. Its JSON form is part of the model files.
type Summary struct {
	// Groups counts those of the penalty Group, and is zero for L1.
	Groups int     `json:"groups,omitempty"`
	Fused  float64 `json:"fused,omitempty"`
	// Increasing and Decreasing name features, or give their indices.
	Increasing []string `json:"increasing,omitempty"`
	Decreasing []string `json:"decreasing,omitempty"`
	// NonCrossing says that quantiles were fitted together, in order at every training sample.
	NonCrossing bool `json:"non_crossing,omitempty"`
}
