package datasets

import (
	"context"
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/internal/files/table"
	"github.com/sparselp/sparselp/libsvm"
	"github.com/sparselp/sparselp/sparse"
)

func readLIBSVM(ctx context.Context, text *input.Text, options Options) (*Dataset, error) {
	data, err := libsvm.Read(ctx, text, libsvm.Options{Name: text.Name(), Threads: options.Threads})
	if err != nil {
		return nil, err
	}
	if options.Labels == Labelled && data.Y == nil {
		return nil, fmt.Errorf("%s: the rows have no labels; begin each line with its label, as in \"1 3:0.5\"", text.Name())
	}
	if options.Labels == Unlabelled {
		data.Y = nil
	}
	return &Dataset{X: data.X, Y: data.Y, Features: data.Features, Format: LIBSVM}, nil
}

func readTable(text *input.Text, options Options) (*Dataset, error) {
	t, err := table.Open(text)
	if err != nil {
		return nil, err
	}
	label, err := columns{t.Width, t.Header, t.HasRowNames}.label(options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Name(), err)
	}
	content, err := t.Read(label)
	if err != nil {
		return nil, err
	}
	if options.Labels == Labelled && options.LabelColumn == "" && content.LabelNames == nil && areCategories(content.RowNames) {
		return nil, fmt.Errorf("%s: column 1 repeats words such as %s, so it may hold the labels and not row names; "+
			"choose the label column, 1 or %d", text.Name(), input.Quote(content.RowNames[0]), t.Width)
	}
	_, cols := content.X.Dims()
	data := &Dataset{
		X: content.X, Y: withoutNegativeZeros(content.Labels), LabelNames: content.LabelNames,
		Features: countFromOne(cols), FeatureNames: content.FeatureNames, RowNames: content.RowNames, Format: Table,
	}
	if label != table.NoLabel {
		if data.LabelColumn = options.LabelColumn; t.Header != nil && t.Header[label] != "" {
			data.LabelColumn = t.Header[label]
		}
	}
	return data, nil
}

// areCategories reports whether names are a few words used over and over. Dates, which have digits,
// may repeat.
func areCategories(names []string) bool {
	distinct := map[string]bool{}
	for _, name := range names {
		if distinct[name] = true; strings.ContainsAny(name, "0123456789") || 2*len(distinct) > len(names) {
			return false
		}
	}
	return len(distinct) > 1
}

func fromArray(array *sparse.Matrix, format Format, name string, options Options) (*Dataset, error) {
	_, cols := array.Dims()
	label, err := columns{count: cols}.label(options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	data := &Dataset{X: array, Format: format}
	if label != table.NoLabel {
		cols, data.LabelColumn = cols-1, options.LabelColumn
		if data.X, data.Y, err = takeColumn(array, label); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	data.Features = countFromOne(cols)
	return data, nil
}

// takeColumn splits one column off from the rest of m.
func takeColumn(m *sparse.Matrix, column int) (rest *sparse.Matrix, taken []float64, err error) {
	rows, cols := m.Dims()
	taken = make([]float64, rows)
	var others rowwise.Builder
	for i := range rows {
		index, value := m.Row(i)
		for p, at := range index {
			switch j := int(at); {
			case j < column:
				others.Add(j, value[p])
			case j > column:
				others.Add(j-1, value[p])
			default:
				taken[i] = value[p]
			}
		}
		others.EndRow()
	}
	rest, err = others.Matrix(cols - 1)
	return rest, taken, err
}
