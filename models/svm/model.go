package svm

import (
	"errors"
	"io"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/atomicfile"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/internal/modelfile"
	"github.com/sparselp/sparselp/models/structure"
)

// Model is a trained classifier. It does not change, so it is safe for concurrent use.
type Model struct {
	file    file
	summary lp.Summary
}

var fileHeader = modelfile.Header{Format: "sparselp-l1svm", Version: 3}

// file is the model as it is saved.
type file struct {
	modelfile.Header
	Lambda    float64         `json:"lambda"`
	Intercept bool            `json:"intercept"`
	Proof     modelfile.Proof `json:"training"`
	linear.Predictor
}

func (f *file) Validate() error {
	if len(f.Classes) == 0 {
		return errors.New("it has no classes")
	}
	return f.Predictor.Validate()
}

// Summary says how the training ended. A model that was read from a file has no iteration counts.
func (m *Model) Summary() lp.Summary { return m.summary }

// Lambda returns the weight of the penalty that the model was trained with.
func (m *Model) Lambda() float64 { return m.file.Lambda }

// Classes returns the labels, sorted.
func (m *Model) Classes() []string { return slices.Clone(m.file.Classes) }

// Structure returns what the model was trained with beyond the ℓ₁ penalty, or nil.
func (m *Model) Structure() *structure.Summary { return m.file.CopyOfStructure() }

// NonZeros counts the weights that are not zero, leaving out the intercepts.
func (m *Model) NonZeros() int { return m.file.NonZeros() }

// Intercepts returns an intercept per class. With two classes there is one, which favours the second.
func (m *Model) Intercepts() []float64 { return slices.Clone(m.file.Intercepts) }

// Feature is a feature that the model uses.
type Feature struct {
	// Index is the feature's index in LIBSVM text, or its column counted from 1.
	Index int64
	// Name is empty unless the training data had names.
	Name string
	// Weights are laid out like the intercepts, and apply to the data as it is, unscaled.
	Weights []float64
	// Spread is the feature's standard deviation in the training data. Times a weight it is an effect, which no
	// unit changes. It is zero in a model that was saved without it.
	Spread float64
}

// Features returns the features with a weight that is not zero, by ascending index.
func (m *Model) Features() []Feature {
	features := make([]Feature, len(m.file.Features))
	for j, f := range m.file.Features {
		features[j] = Feature{Index: f.Index, Name: f.Name, Weights: slices.Clone(f.Weights), Spread: f.Spread}
	}
	return features
}

// Weights returns the weights of Features as the rows of a gonum matrix, which is nil if there are none.
func (m *Model) Weights() *mat.Dense {
	if len(m.file.Features) == 0 {
		return nil
	}
	weights := mat.NewDense(len(m.file.Features), len(m.file.Intercepts), nil)
	for j, f := range m.file.Features {
		weights.SetRow(j, f.Weights)
	}
	return weights
}

// ReadOptions returns the options with which to load data for Predict, so that a label column is
// found if there is one.
func (m *Model) ReadOptions() datasets.Options { return m.file.ReadOptions() }

// Write writes the model as JSON, of the earliest format version that holds it.
func (m *Model) Write(w io.Writer) error {
	f := m.file
	f.Version = f.FormatVersion()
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
