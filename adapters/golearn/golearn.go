// Package golearn makes the L1-SVM a classifier of github.com/sjwhitworth/golearn.
package golearn

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/sjwhitworth/golearn/base"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/svm"
)

// SVM is a base.Classifier. Each Fit starts afresh, so one value can serve every fold.
type SVM struct {
	// Options must have no SampleWeights, since a view's rows come in no fixed order.
	Options svm.Options
	// Model is nil until Fit or Load.
	Model *svm.Model
}

var _ base.Classifier = (*SVM)(nil)

var errUntrained = errors.New("the classifier has no model; call Fit or Load first")

// Fit trains on the float and binary attributes. A solve that stops early is an error, and still sets Model.
func (s *SVM) Fit(grid base.FixedDataGrid) (err error) {
	s.Model = nil
	if s.Options.SampleWeights != nil {
		return errors.New("sample weights cannot follow golearn's rows; use class weights")
	}
	data, err := features(grid)
	if err != nil {
		return err
	}
	if data.Y, data.LabelNames, err = classes(grid); err != nil {
		return err
	}
	if s.Model, err = svm.Fit(context.Background(), data, s.Options); err != nil {
		return err
	}
	if summary := s.Model.Summary(); summary.Status != lp.Optimal {
		return fmt.Errorf("the training ended with the status %v at a gap of %.1e; allow more time or a larger tolerance", summary.Status, summary.Gap)
	}
	return nil
}

// Predict classifies each row. Attributes are matched by name.
func (s *SVM) Predict(grid base.FixedDataGrid) (base.FixedDataGrid, error) {
	if s.Model == nil {
		return nil, errUntrained
	}
	data, err := features(grid)
	if err != nil {
		return nil, err
	}
	prediction, err := s.Model.Predict(context.Background(), data)
	if err != nil {
		return nil, err
	}
	_, numeric := grid.AllClassAttributes()[0].(*base.FloatAttribute)
	predicted := base.GeneratePredictionVector(grid)
	for i, label := range prediction.Labels {
		// golearn would panic on it.
		if _, err := strconv.ParseFloat(label, 64); numeric && err != nil {
			return nil, fmt.Errorf("the model predicts the class %q, but the data's class attribute holds numbers; make it a CategoricalAttribute", label)
		}
		base.SetClass(predicted, i, label)
	}
	return predicted, nil
}

// classes returns the labels as a Dataset holds them. Numbers are taken from their cells, since
// golearn prints them with a fixed count of decimals.
func classes(grid base.FixedDataGrid) (y []float64, names []string, err error) {
	_, rows := grid.Size()
	y = make([]float64, rows)
	if attribute, numeric := grid.AllClassAttributes()[0].(*base.FloatAttribute); numeric {
		spec, err := grid.GetAttribute(attribute)
		if err != nil {
			return nil, nil, err
		}
		for i := range y {
			y[i] = base.UnpackBytesToFloat(grid.Get(spec, i))
		}
		return y, nil, nil
	}
	labels := make([]string, rows)
	for i := range labels {
		labels[i] = base.GetClass(grid, i)
	}
	names = slices.Compact(slices.Sorted(slices.Values(labels)))
	for i, label := range labels {
		place, _ := slices.BinarySearch(names, label)
		y[i] = float64(place)
	}
	return y, names, nil
}

// features reads cell by cell, since a view's MapOverRows keeps to no order.
func features(grid base.FixedDataGrid) (*datasets.Dataset, error) {
	attributes := base.NonClassAttributes(grid)
	_, rows := grid.Size()
	if n := len(grid.AllClassAttributes()); n != 1 || rows == 0 || len(attributes) == 0 {
		return nil, fmt.Errorf("the data has %d rows, %d class attributes and %d others; it needs rows, one class attribute and some others", rows, n, len(attributes))
	}
	x, names := mat.NewDense(rows, len(attributes), nil), make([]string, len(attributes))
	for j, attribute := range attributes {
		spec, err := grid.GetAttribute(attribute)
		if names[j] = attribute.GetName(); err != nil {
			return nil, err
		}
		for i := range rows {
			switch cell := grid.Get(spec, i); attribute.(type) {
			case *base.FloatAttribute:
				x.Set(i, j, base.UnpackBytesToFloat(cell))
			case *base.BinaryAttribute:
				x.Set(i, j, float64(min(cell[0], 1)))
			default:
				return nil, fmt.Errorf("attribute %q is not numeric; convert it with golearn's BinaryConvertFilter", names[j])
			}
		}
	}
	data, err := datasets.New(x, nil)
	if err != nil {
		return nil, err
	}
	data.FeatureNames = names
	return data, nil
}

// String names the classifier.
func (s *SVM) String() string { return "sparselp L1-SVM" }

// GetMetadata identifies the classifier in golearn's archives.
func (s *SVM) GetMetadata() base.ClassifierMetadataV1 {
	return base.ClassifierMetadataV1{FormatVersion: 1, ClassifierName: s.String(), ClassifierVersion: "1"}
}

// Save writes the model file that the l1svm command reads.
func (s *SVM) Save(path string) error {
	if s.Model == nil {
		return errUntrained
	}
	return s.Model.Save(path)
}

// Load reads such a file.
func (s *SVM) Load(path string) (err error) {
	s.Model, err = svm.Load(path)
	return err
}

const archiveKey = "MODEL"

// SaveWithPrefix writes the model into an ensemble's archive.
func (s *SVM) SaveWithPrefix(archive *base.ClassifierSerializer, prefix string) error {
	if s.Model == nil {
		return errUntrained
	}
	var text bytes.Buffer
	if err := s.Model.Write(&text); err != nil {
		return err
	}
	return archive.WriteBytesForKey(archive.Prefix(prefix, archiveKey), text.Bytes())
}

// LoadWithPrefix reads it from there.
func (s *SVM) LoadWithPrefix(archive *base.ClassifierDeserializer, prefix string) error {
	text, err := archive.GetBytesForKey(archive.Prefix(prefix, archiveKey))
	if err != nil {
		return err
	}
	s.Model, err = svm.Read(bytes.NewReader(text))
	return err
}
