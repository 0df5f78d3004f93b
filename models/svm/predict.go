package svm

import (
	"context"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/internal/linear"
)

// Prediction is what a model makes of a data set.
type Prediction struct {
	// Labels has the predicted label of each sample.
	Labels []string
	// Truth has each sample's own label, spelt likewise, if the data has labels. It is "" for a row without one.
	Truth []string
	// Scores has a row per sample, laid out like [Model.Intercepts].
	Scores [][]float64
	// Accuracy is the share of samples whose label is right. It is set only if Labelled is.
	Accuracy float64
	Labelled bool
	// UnseenFeatures counts the features that were ignored since the training data had none such.
	UnseenFeatures int
	// Warnings tell of labels that the model does not know, and of columns that may be out of place.
	Warnings []string
}

// Predict classifies each sample. Features are matched by name if both the data and the model
// have names, and otherwise by index. Those absent from LIBSVM text are zero.
func (m *Model) Predict(ctx context.Context, data *datasets.Dataset) (*Prediction, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	scores, unseen, err := m.file.Scores(data)
	if err != nil {
		return nil, err
	}
	p := &Prediction{UnseenFeatures: unseen}
	p.Labels, p.Scores = m.file.Classify(scores)
	p.Truth, p.Warnings = m.file.Review(data)
	p.Accuracy, p.Labelled = linear.Accuracy(p.Truth, p.Labels)
	return p, nil
}
