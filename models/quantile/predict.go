package quantile

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/internal/linear"
)

// Prediction is what a model makes of a data set.
type Prediction struct {
	// Values has a row per sample, with a value per quantile. Each row is sorted, so that no two quantiles cross.
	Values [][]float64
	// Losses has each quantile's mean pinball loss, and Coverages the share of the labels that are not above its
	// value. Both are nil if the data has no labels.
	Losses, Coverages []float64
	// Crossed counts the rows that had to be sorted, beyond rounding.
	Crossed int
	// UnseenFeatures counts the features that were ignored since the training data had none such.
	UnseenFeatures int
	// Warnings tell of columns that may be out of place.
	Warnings []string
}

// Predict returns the quantiles of each sample. Features are matched by name if both the data and the model
// have names, and otherwise by index.
func (m *Model) Predict(ctx context.Context, data *datasets.Dataset) (*Prediction, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	scores, unseen, err := m.file.Scores(data)
	if err != nil {
		return nil, err
	}
	quantiles := m.file.Quantiles
	p := &Prediction{Values: slices.Collect(slices.Chunk(scores, len(quantiles))), UnseenFeatures: unseen}
	_, p.Warnings = m.file.Review(data)
	losses, coverages, labelled := make([]float64, len(quantiles)), make([]float64, len(quantiles)), 0.0
	for i, values := range p.Values {
		if crosses(values) {
			p.Crossed++
		}
		if slices.Sort(values); !linear.HasNumber(data, i) {
			continue
		}
		labelled++
		for q, value := range values {
			if losses[q] += pinball(quantiles[q], data.Y[i]-value); data.Y[i] <= value {
				coverages[q]++
			}
		}
	}
	if labelled > 0 {
		p.Losses, p.Coverages = floats.ScaleTo(losses, 1/labelled, losses), floats.ScaleTo(coverages, 1/labelled, coverages)
	}
	return p, nil
}

func pinball(quantile, residual float64) float64 {
	return max(quantile*residual, (quantile-1)*residual)
}

func crosses(values []float64) bool {
	const rounding = 1e-7
	size := max(slices.Max(values), -slices.Min(values))
	for q := 1; q < len(values); q++ {
		if values[q] < values[q-1]-rounding*size {
			return true
		}
	}
	return false
}
