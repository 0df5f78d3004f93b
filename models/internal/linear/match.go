package linear

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/datasets"
)

// ReadOptions returns the options that read data to predict as the training data was read.
func (p *Predictor) ReadOptions() datasets.Options {
	options := datasets.Options{Labels: datasets.MaybeLabelled, LabelColumn: p.LabelColumn, Width: int(p.LastIndex - p.IndexBase + 1), Encoding: p.Encoding}
	if len(p.Classes) == 0 {
		options.Target = datasets.NumberTarget
	}
	if p.Encoding == nil && len(p.Columns) > 0 {
		options.Encoding = &datasets.Encoding{Width: len(p.Columns), Header: p.Columns}
		if p.LabelColumn != "" && !slices.Contains(p.Columns, p.LabelColumn) {
			width := len(p.Columns) + 1
			options.Encoding = &datasets.Encoding{Width: width, Header: append(slices.Clone(p.Columns), p.LabelColumn), Label: width}
		}
	}
	return options
}

// match finds the weights of each column of the data: by name if both sides have names, by index
// for LIBSVM text, and otherwise by position.
func (p *Predictor) match(data *datasets.Dataset) (weights [][]float64, unseen int, err error) {
	if data.FeatureNames != nil && p.Columns != nil {
		return p.matchNames(data)
	}
	shift := int64(0)
	if data.Format != datasets.LIBSVM {
		if err := p.checkPositions(data); err != nil {
			return nil, 0, err
		}
		shift = p.IndexBase - 1
	}
	weights = make([][]float64, len(data.Features))
	for j, index := range data.Features {
		if index += shift; index < p.IndexBase || index > p.LastIndex {
			unseen++
		} else if at, found := slices.BinarySearchFunc(p.Features, index, func(f Feature, index int64) int { return cmp.Compare(f.Index, index) }); found {
			weights[j] = p.Features[at].Weights
		}
	}
	return weights, unseen, nil
}

func (p *Predictor) checkPositions(data *datasets.Dataset) error {
	width, cols := p.LastIndex-p.IndexBase+1, int64(len(data.Features))
	if cols != width {
		return fmt.Errorf("the data has %d feature columns, but the model was trained on %d; give the same columns in the same order, "+
			"with or without the label, and leave out any others with Options.Drop", cols, width)
	}
	if !p.mayBeShifted(data) {
		return nil
	}
	if _, unknown, _ := p.truth(data); unknown != nil || len(p.Classes) == 0 {
		return fmt.Errorf("the data has one column more than the model has features, and its first is all zero; %s", shiftRemedy(data))
	}
	return nil
}

// mayBeShifted reports whether the data may have no label, but a column for index 0. LIBSVM text
// that counts from 0 does not show it if that column is all zero.
func (p *Predictor) mayBeShifted(data *datasets.Dataset) bool {
	if !data.Input.LabelByPosition || p.IndexBase != 1 || data.X == nil {
		return false
	}
	_, index, _ := data.X.Raw()
	return !slices.Contains(index, 0)
}

func shiftRemedy(data *datasets.Dataset) string {
	return "if the model comes from LIBSVM text that counts from 0, give Options.Drop 1; if column " + data.Input.Label + " holds labels, give Options.LabelColumn " + data.Input.Label
}

func (p *Predictor) matchNames(data *datasets.Dataset) (weights [][]float64, unseen int, err error) {
	names := data.FeatureNames
	column := make(map[string]int, len(names))
	for j, name := range names {
		if _, repeated := column[name]; repeated {
			return nil, 0, fmt.Errorf("the data has two columns named %q; rename one", name)
		}
		column[name] = j
	}
	weights, unseen = make([][]float64, len(names)), len(names)+data.Input.Unknown
	for _, name := range p.Columns {
		if _, found := column[name]; found {
			unseen--
		}
	}
	sources := p.indicatorSources()
	// Data that was encoded by itself has no indicator for a value that it lacks.
	var encoded map[string][]string
	if data.Encoding != nil {
		encoded = data.Encoding.Indicators()
	}
	var absent []string
	for _, f := range p.Features {
		if j, found := column[f.Name]; found {
			weights[j] = f.Weights
		} else if source := cmp.Or(sources[f.Name], f.Name); source == f.Name || encoded[source] == nil {
			absent = append(absent, source)
		}
	}
	if absent != nil {
		return nil, 0, fmt.Errorf("the data has no column named %s, which the model uses; name the columns as they were in training", quoteSome(slices.Compact(absent)))
	}
	return weights, unseen, nil
}

// indicatorSources returns the column behind each feature that stands for a category.
func (p *Predictor) indicatorSources() map[string]string {
	sources := map[string]string{}
	if p.Encoding != nil {
		for column, indicators := range p.Encoding.Indicators() {
			for _, indicator := range indicators {
				sources[indicator] = column
			}
		}
	}
	return sources
}

func quoteSome(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}
