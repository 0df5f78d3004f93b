package linear

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/models/structure"
)

// Predictor holds all that prediction needs. Its JSON form is part of the model files.
type Predictor struct {
	// Classes are sorted. A regression has none.
	Classes []string `json:"classes"`
	// IndexBase and LastIndex span the feature indices of the training data.
	IndexBase int64 `json:"index_base"`
	LastIndex int64 `json:"last_index"`
	// LabelColumn is the name or number of a training table's label column, unless that was just the last.
	LabelColumn string `json:"label_column,omitempty"`
	// Columns are the feature names of a training table, if they are distinct.
	Columns []string `json:"columns,omitempty"`
	// Encoding is how the columns of a training table or array became features.
	Encoding *datasets.Encoding `json:"encoding,omitempty"`
	// Structure is nil for a plain model.
	Structure *structure.Summary `json:"structure,omitempty"`
	// Intercepts has an entry per score: one per class, or a single one with fewer than three classes.
	Intercepts []float64 `json:"intercepts"`
	// Features lists those with a weight that is not zero, by ascending index.
	Features []Feature `json:"features"`
}

// Feature is a feature with a weight per score. The weights apply to the data as it is.
type Feature struct {
	Index int64  `json:"index"`
	Name  string `json:"name,omitempty"`
	// Scale is what the feature was divided by for the penalty, if anything.
	Scale float64 `json:"scale,omitempty"`
	// Spread is its standard deviation in the training data, to three digits, or zero if that is not known.
	Spread  float64   `json:"spread,omitempty"`
	Weights []float64 `json:"weights"`
}

// New gathers a predictor from weights that are listed feature by feature. Scales may be nil.
func New(data *datasets.Dataset, classes []string, weights, intercepts, scales []float64) Predictor {
	p := Predictor{Classes: classes, IndexBase: 1, LabelColumn: data.LabelColumn, Encoding: data.Encoding, Intercepts: intercepts}
	if n := len(data.Features); n > 0 {
		p.IndexBase, p.LastIndex = min(1, data.Features[0]), data.Features[n-1]
	}
	if names := data.FeatureNames; len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
		p.Columns = slices.Clone(names)
	}
	// A caller may have changed the features since they were read.
	if p.validateEncoding() != nil {
		p.Encoding = nil
	}
	width := len(intercepts)
	var selected []int
	for j := range data.Features {
		if slices.ContainsFunc(weights[j*width:][:width], func(w float64) bool { return w != 0 }) {
			selected = append(selected, j)
		}
	}
	p.Features = make([]Feature, 0, len(selected))
	kept := make([]float64, 0, width*len(selected))
	for _, j := range selected {
		kept = append(kept, weights[j*width:][:width]...)
		f := Feature{Index: data.Features[j], Weights: slices.Clip(kept[len(kept)-width:])}
		if data.FeatureNames != nil {
			f.Name = data.FeatureNames[j]
		}
		if scales != nil {
			f.Scale = scales[j]
		}
		p.Features = append(p.Features, f)
	}
	return p
}

// NonZeros counts the weights that are not zero, leaving out the intercepts.
func (p *Predictor) NonZeros() int {
	n := 0
	for _, f := range p.Features {
		for _, w := range f.Weights {
			if w != 0 {
				n++
			}
		}
	}
	return n
}

// FormatVersion returns the earliest format version that holds the predictor.
func (p *Predictor) FormatVersion() int {
	switch {
	case p.Structure != nil:
		return 3
	case p.Encoding == nil:
		return 1
	case len(p.Encoding.Dates) == 0:
		return 2
	}
	return 3
}

// Scores returns len(Intercepts) scores per sample, and how many features of the data the model
// has never seen.
func (p *Predictor) Scores(data *datasets.Dataset) (scores []float64, unseen int, err error) {
	if err := CheckEither(data); err != nil {
		return nil, 0, err
	}
	weights, unseen, err := p.match(data)
	if err != nil {
		return nil, 0, err
	}
	rows, _ := data.Matrix().Dims()
	width, row := len(p.Intercepts), operator.RowReader(data.Matrix())
	scores = make([]float64, rows*width)
	// Optimal weights often tie exactly. Adding in LIBLINEAR's order, with each product rounded,
	// breaks such ties as it does for an exported model.
	for i := range rows {
		own := scores[i*width:][:width]
		index, value := row(i)
		for e, j := range index {
			for m, w := range weights[j] {
				own[m] += float64(w * value[e])
			}
		}
		for m, intercept := range p.Intercepts {
			own[m] += intercept
		}
	}
	return scores, unseen, nil
}

// Classify returns each sample's label, and its scores as a row.
func (p *Predictor) Classify(scores []float64) (labels []string, rows [][]float64) {
	rows = slices.Collect(slices.Chunk(scores, len(p.Intercepts)))
	labels = make([]string, len(rows))
	for i, row := range rows {
		labels[i] = p.Classes[Winner(row)]
	}
	return labels, rows
}

// Winner returns the class that one sample's scores choose. Ties go to the first class.
func Winner(scores []float64) int {
	if len(scores) == 1 {
		if scores[0] > 0 {
			return 1
		}
		return 0
	}
	best := 0
	for m, score := range scores {
		if score > scores[best] {
			best = m
		}
	}
	return best
}

// Validate reports what makes a predictor from a file unusable.
func (p *Predictor) Validate() error {
	width := len(p.Classes)
	if width < 3 {
		width = 1
	}
	switch {
	case len(p.Classes) == 1 || len(slices.Compact(slices.Sorted(slices.Values(p.Classes)))) != len(p.Classes):
		return errors.New("its classes are not at least two distinct labels")
	case len(p.Intercepts) != width:
		return fmt.Errorf("it has %d intercepts where its classes call for %d", len(p.Intercepts), width)
	}
	return p.ValidateFeatures()
}

// ValidateFeatures is the part of Validate that does not concern classes.
func (p *Predictor) ValidateFeatures() error {
	width := len(p.Intercepts)
	if p.IndexBase != 0 && p.IndexBase != 1 || p.LastIndex < 0 || p.Features == nil {
		return errors.New("its index base, last index or list of features is missing or out of range")
	}
	if err := p.validateEncoding(); err != nil {
		return err
	}
	previous := p.IndexBase - 1
	for _, f := range p.Features {
		if f.Index <= previous || f.Index > p.LastIndex || len(f.Weights) != width {
			return fmt.Errorf("feature %d is out of order or range, or does not have %d weights", f.Index, width)
		}
		previous = f.Index
	}
	return nil
}

func (p *Predictor) validateEncoding() error {
	e := p.Encoding
	if e == nil {
		return nil
	}
	if err := e.Validate(); err != nil {
		return err
	}
	features := e.Width - len(e.Dropped) - min(e.Label, 1) - min(e.RowNames, 1)
	for _, c := range e.Categories {
		features += len(c.Values) - 1
	}
	if int64(features) != p.LastIndex-p.IndexBase+1 {
		return fmt.Errorf("its encoding gives %d features, which is not what its indices span", features)
	}
	return nil
}

// CopyOfStructure returns the structure, for a caller to keep.
func (p *Predictor) CopyOfStructure() *structure.Summary {
	if p.Structure == nil {
		return nil
	}
	s := *p.Structure
	s.Increasing, s.Decreasing = slices.Clone(s.Increasing), slices.Clone(s.Decreasing)
	return &s
}
