package nmf

import (
	"errors"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/atomicfile"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/internal/modelfile"
)

// Model is a set of anchors. It does not change, so it is safe for concurrent use.
type Model struct{ file file }

var fileHeader = modelfile.Header{Format: "sparselp-nmf", Version: 1}

// file is the model as it is saved. Each feature's weights are its entries in the anchors.
type file struct {
	modelfile.Header
	FromFeatures bool             `json:"from_features"`
	Anchors      []int            `json:"anchors"`
	Names        []string         `json:"names"`
	Proof        *modelfile.Proof `json:"training,omitempty"`
	IndexBase    int64            `json:"index_base"`
	LastIndex    int64            `json:"last_index"`
	Columns      []string         `json:"columns,omitempty"`
	Features     []linear.Feature `json:"features"`
}

// products gives a row's products with the anchors as its scores.
func (f *file) products() *linear.Predictor {
	return &linear.Predictor{IndexBase: f.IndexBase, LastIndex: f.LastIndex, Columns: f.Columns, Features: f.Features, Intercepts: make([]float64, len(f.Anchors))}
}

func (f *file) Validate() error {
	if len(f.Anchors) == 0 || len(f.Anchors) > mostAnchors || len(f.Names) != len(f.Anchors) || len(f.Features) == 0 {
		return errors.New("its anchors, names and features do not fit together")
	}
	return f.products().ValidateFeatures()
}

func (t *task) model(anchors []int, summary lp.Summary) *Model {
	f, r := file{Header: fileHeader, FromFeatures: t.From == Features}, len(anchors)
	entries := make([]float64, t.d*r)
	for a, i := range anchors {
		f.Anchors, f.Names = append(f.Anchors, i+1), append(f.Names, rowName(t.data, i))
		index, value := t.data.X.Row(i)
		for p, j := range index {
			entries[int(j)*r+a] = value[p]
		}
	}
	if t.Method == LP {
		f.Proof = new(modelfile.ProofOf(summary))
	}
	p := linear.New(t.data, nil, entries, make([]float64, r), nil)
	f.IndexBase, f.LastIndex, f.Columns, f.Features = p.IndexBase, p.LastIndex, p.Columns, p.Features
	return &Model{f}
}

// Anchors returns the anchors' places among the candidates, from 0 and ascending.
func (m *Model) Anchors() []int {
	places := slices.Clone(m.file.Anchors)
	for a := range places {
		places[a]--
	}
	return places
}

// Names returns the anchors' names, which are their numbers from 1 if the data had none.
func (m *Model) Names() []string { return slices.Clone(m.file.Names) }

// Vectors returns the indices of the features where any anchor is not zero, as datasets.Dataset has
// them, and the anchors over those, as rows in the data's units.
func (m *Model) Vectors() (features []int64, vectors *mat.Dense) {
	vectors = mat.NewDense(len(m.file.Anchors), len(m.file.Features), nil)
	for j, f := range m.file.Features {
		vectors.SetCol(j, f.Weights)
		features = append(features, f.Index)
	}
	return features, vectors
}

// ReadOptions returns the options with which to load data for Transform, so that its columns are
// found by the names that they had in the fit.
func (m *Model) ReadOptions() datasets.Options {
	options := datasets.Options{Labels: datasets.Unlabelled}
	// A name with "=" may be an indicator, which only reading the data as in the fit gives again.
	if !m.file.FromFeatures && !slices.ContainsFunc(m.file.Columns, func(name string) bool { return strings.Contains(name, "=") }) {
		options.Encoding = m.file.products().ReadOptions().Encoding
	}
	return options
}

// Write writes the model as versioned JSON.
func (m *Model) Write(w io.Writer) error { return modelfile.Write(w, &m.file) }

// Save writes the model to a file, which is replaced whole or not at all.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Write) }

// Read reads a model that this or any earlier release wrote.
func Read(r io.Reader) (*Model, error) {
	m := &Model{}
	if err := modelfile.Read(r, fileHeader, &m.file); err != nil {
		return nil, err
	}
	return m, nil
}

// Load is Read from a file.
func Load(path string) (*Model, error) { return modelfile.Load(path, Read) }
