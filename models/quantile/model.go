package quantile

import (
	"errors"
	"io"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/atomicfile"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/internal/modelfile"
	"github.com/sparselp/sparselp/models/structure"
)

// Model is a trained regression. It does not change, so it is safe for concurrent use.
type Model struct {
	file    file
	summary lp.Summary
}

var fileHeader = modelfile.Header{Format: "sparselp-quantile", Version: 2}

// file is the model as it is saved.
type file struct {
	modelfile.Header
	Quantiles []float64 `json:"quantiles"`
	Lambda    float64   `json:"lambda"`
	// TotalWeight is Σcᵢ, which turns λ into a penalty on the mean loss.
	TotalWeight float64         `json:"total_weight"`
	Intercept   bool            `json:"intercept"`
	Proof       modelfile.Proof `json:"training"`
	Errors      *Errors         `json:"errors,omitempty"`
	linear.Predictor
}

func (f *file) Validate() error {
	if n := len(f.Quantiles); n == 0 || n != len(f.Intercepts) || !slices.IsSorted(f.Quantiles) || f.Quantiles[0] <= 0 || f.Quantiles[n-1] >= 1 || len(f.Classes) > 0 {
		return errors.New("its quantiles are not ascending, between 0 and 1, and as many as its intercepts")
	}
	return f.ValidateFeatures()
}

// Summary says how the training ended. Its objective and bound are sums over the quantiles.
func (m *Model) Summary() lp.Summary { return m.summary }

// Quantiles returns them in ascending order.
func (m *Model) Quantiles() []float64 { return slices.Clone(m.file.Quantiles) }

// Lambda returns the weight of the penalty that the model was trained with.
func (m *Model) Lambda() float64 { return m.file.Lambda }

// Structure returns what the model was trained with beyond the ℓ₁ penalty, or nil.
func (m *Model) Structure() *structure.Summary { return m.file.CopyOfStructure() }

// NonZeros counts the weights that are not zero, leaving out the intercepts.
func (m *Model) NonZeros() int { return m.file.NonZeros() }

// Intercepts returns an intercept per quantile.
func (m *Model) Intercepts() []float64 { return slices.Clone(m.file.Intercepts) }

// Feature is a feature that the model uses.
type Feature struct {
	// Index is the feature's index in LIBSVM text, or its column counted from 1.
	Index int64
	// Name is empty unless the training data had names.
	Name string
	// Weights has one per quantile. They apply to the data as it is, unscaled.
	Weights []float64
	// Spread is the feature's standard deviation in the training data.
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

// ReadOptions returns the options with which to load data for Predict.
func (m *Model) ReadOptions() datasets.Options { return m.file.ReadOptions() }

// Write writes the model as JSON, of the earliest format version that holds it.
func (m *Model) Write(w io.Writer) error {
	f := m.file
	// This format began with what the others have in their second version.
	if f.Version = max(1, f.FormatVersion()-1); f.Errors != nil {
		f.Version = 2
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
