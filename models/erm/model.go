package erm

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/atomicfile"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/internal/modelfile"
	"github.com/sparselp/sparselp/solve/rcd"
)

// Model is a trained classifier or regression. It does not change, so it is safe for concurrent use.
type Model struct {
	file    file
	summary lp.Summary
}

var fileHeader = modelfile.Header{Format: "sparselp-erm", Version: 3}

// file is the model as it is saved.
type file struct {
	modelfile.Header
	Loss      string          `json:"loss"`
	Lambda    float64         `json:"lambda"`
	Intercept bool            `json:"intercept,omitempty"`
	Proof     modelfile.Proof `json:"training"`
	linear.Predictor
}

func (f *file) Validate() error {
	if !slices.Contains(lossNames, f.Loss) || len(f.Classes) > 2 || len(f.Classes) == 0 && f.Loss != lossNames[Squared] {
		return fmt.Errorf("the loss %q does not go with %d classes", f.Loss, len(f.Classes))
	}
	return f.Predictor.Validate()
}

// Summary says how the training ended. Its iterations are passes over the data, or Newton steps.
func (m *Model) Summary() lp.Summary { return m.summary }

// Loss returns the loss that the model was trained with.
func (m *Model) Loss() Loss { return Loss(slices.Index(lossNames, m.file.Loss)) }

// Lambda returns the weight of the penalty that the model was trained with.
func (m *Model) Lambda() float64 { return m.file.Lambda }

// Classes returns the two labels, sorted, or none for a regression.
func (m *Model) Classes() []string { return slices.Clone(m.file.Classes) }

// Weights returns the weights that are not zero, with their features' indices in ascending order.
func (m *Model) Weights() (features []int64, weights []float64) {
	for _, f := range m.file.Features {
		features, weights = append(features, f.Index), append(weights, f.Weights[0])
	}
	return features, weights
}

// Intercept returns the constant of the score, which is zero unless one was fitted.
func (m *Model) Intercept() float64 { return m.file.Intercepts[0] }

// NonZeros counts the weights that are not zero.
func (m *Model) NonZeros() int { return m.file.NonZeros() }

// Side returns the side on which the training began.
func (m *Model) Side() Side {
	if strings.HasPrefix(m.summary.Solver, rcd.Method{Dual: true}.String()) {
		return Dual
	}
	return Primal
}

// ReadOptions returns the options with which to load data for Predict.
func (m *Model) ReadOptions() datasets.Options { return m.file.ReadOptions() }

// Prediction is what a model makes of a data set.
type Prediction struct {
	// Scores has x·w plus any intercept for each sample. For a regression it is the prediction.
	Scores []float64
	// Labels is nil for a regression.
	Labels []string
	// Probabilities has each sample's chance of the second class. Only the logistic loss gives any.
	Probabilities []float64
	// If the data is Labelled, a classifier has an Accuracy and a regression a MeanSquaredError.
	Labelled                   bool
	Accuracy, MeanSquaredError float64
	// UnseenFeatures counts the features that were ignored since the training data had none such.
	UnseenFeatures int
	// Warnings tell of labels that the model does not know, and of columns that may be out of place.
	Warnings []string
}

// Predict scores each sample. Features are matched by name if both the data and the model have
// names, and otherwise by index.
func (m *Model) Predict(ctx context.Context, data *datasets.Dataset) (*Prediction, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	scores, unseen, err := m.file.Scores(data)
	if err != nil {
		return nil, err
	}
	truth, warnings := m.file.Review(data)
	p := &Prediction{Scores: scores, UnseenFeatures: unseen, Warnings: warnings}
	if len(m.file.Classes) == 0 {
		p.MeanSquaredError, p.Labelled = meanSquaredError(data, scores)
		return p, nil
	}
	p.Labels, _ = m.file.Classify(scores)
	p.Accuracy, p.Labelled = linear.Accuracy(truth, p.Labels)
	if m.Loss() == Logistic {
		for _, z := range scores {
			p.Probabilities = append(p.Probabilities, 1/(1+math.Exp(-z)))
		}
	}
	return p, nil
}

func meanSquaredError(data *datasets.Dataset, scores []float64) (mean float64, labelled bool) {
	var misses []float64
	for i, y := range data.Y {
		if linear.HasNumber(data, i) {
			misses = append(misses, scores[i]-y)
		}
	}
	for _, miss := range misses {
		mean += miss * miss / float64(len(misses))
	}
	return mean, misses != nil
}

// Write writes the model as JSON, of the earliest format version that holds it.
func (m *Model) Write(w io.Writer) error {
	f := m.file
	if f.Version = f.FormatVersion(); f.Intercept {
		f.Version = fileHeader.Version
	}
	return modelfile.Write(w, &f)
}

// Save writes the model to a file, whole or not at all.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Write) }

// Read reads a model that this or any earlier release wrote.
func Read(r io.Reader) (*Model, error) {
	var f file
	if err := modelfile.Read(r, fileHeader, &f); err != nil {
		return nil, err
	}
	return &Model{file: f, summary: f.Proof.Summary()}, nil
}

// Load is Read from a file.
func Load(path string) (*Model, error) { return modelfile.Load(path, Read) }
