package nmf

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/atomicfile"
	"github.com/sparselp/sparselp/internal/kernel"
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

// Vectors returns the anchors in the data's units, as rows, over the features where any is not zero.
// It also returns those features' indices, as datasets.Dataset has them.
func (m *Model) Vectors() (vectors *mat.Dense, features []int64) {
	vectors = mat.NewDense(len(m.file.Anchors), len(m.file.Features), nil)
	for j, f := range m.file.Features {
		vectors.SetCol(j, f.Weights)
		features = append(features, f.Index)
	}
	return vectors, features
}

// Mixture is data as non-negative mixtures of the anchors, fitted by least squares in the data's units.
type Mixture struct {
	// Weights has a row per candidate and a column per anchor. RowNames is nil if the data has none.
	Weights  *mat.Dense
	RowNames []string
	// Residuals has each candidate's error, and RelativeError that of all, relative in the 2-norm.
	Residuals     []float64
	RelativeError float64
	// UnseenFeatures counts the features that the anchors' data did not have.
	UnseenFeatures int
}

// Transform finds the weights of new data.
func (m *Model) Transform(ctx context.Context, data *datasets.Dataset) (*Mixture, error) {
	from := Samples
	if m.file.FromFeatures {
		from = Features
	}
	data, err := oriented(data, from)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	mixture, err := m.mix(data)
	if err != nil && m.file.FromFeatures {
		return nil, fmt.Errorf("the anchors are features, so the data's rows count as its columns: %w", err)
	}
	return mixture, err
}

func (m *Model) mix(data *datasets.Dataset) (*Mixture, error) {
	products, unseen, err := m.file.products().Scores(data)
	if err != nil {
		return nil, err
	}
	r := len(m.file.Anchors)
	n := len(products) / r
	if n == 0 {
		return nil, errors.New("the data has no rows; check the file")
	}
	gram := make([]float64, r*r)
	for _, f := range m.file.Features {
		for a, v := range f.Weights {
			kernel.Axpy(gram[a*r:][:r], v, f.Weights)
		}
	}
	mixture := &Mixture{Weights: mat.NewDense(n, r, nil), RowNames: data.RowNames, Residuals: make([]float64, n), UnseenFeatures: unseen}
	fitter, missed, total := nonNegative(gram, r), 0.0, math.SmallestNonzeroFloat64
	for i := range n {
		weights, own := mixture.Weights.RawRowView(i), products[i*r:][:r]
		fitter.Solve(weights, own)
		_, value := data.X.Row(i)
		// At the minimiser the residual is at right angles to the fit.
		square := kernel.Dot(value, value)
		if left := square - kernel.Dot(weights, own); left > 1e-14*square {
			mixture.Residuals[i], missed = math.Sqrt(left/square), missed+left
		}
		total += square
	}
	mixture.RelativeError = math.Sqrt(missed / total)
	return mixture, nil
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
