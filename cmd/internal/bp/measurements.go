package bp

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
)

func (r *recovery) readTransform(source string) (lp.Operator, []float64, error) {
	table, err := r.Load(source, datasets.Options{Labels: datasets.Unlabelled})
	if err != nil {
		return nil, nil, err
	}
	told := len(table.Input.Warnings)
	a, b, err := r.sensing.Read(table)
	if r.options.Noise+r.options.Sigma == 0 {
		r.WarnOf(source, table.Input.Warnings[told:])
	}
	return a, b, cli.In(source, err)
}

func (r *recovery) readMatrix(source string) (lp.Operator, []float64, error) {
	b, err := r.LoadVector(source)
	if err != nil {
		return nil, nil, err
	}
	data, err := r.Load(r.matrixPath, datasets.Options{Labels: datasets.Unlabelled})
	if err != nil {
		return nil, nil, err
	}
	// pandas heads columns with their numbers, which only the sizes may tell from data.
	switch rows := data.Input.Rows; {
	case rows == len(b)+1 && r.Read.Header == datasets.AutoHeader && r.matrixPath != "-" && beginsByCounting(data):
		r.Note(r.matrixPath + " has one row more than there are measurements, so its first is the header after all")
		r.Read.Header = datasets.WithHeader
		if data, err = r.Load(r.matrixPath, datasets.Options{Labels: datasets.Unlabelled}); err != nil {
			return nil, nil, err
		}
	case rows == len(b)-1 && b[0] == 0 && len(data.FeatureNames) > 0 && data.FeatureNames[0] == "0":
		r.Note(source + " has one line more than the matrix has rows, so its first, 0, is the header")
		b = b[1:]
	}
	b = data.Input.KeepRows(r.FitVector(source, b, data.Input.Rows))
	a, err := r.matrixOf(data)
	return a, b, cli.In(r.matrixPath, err)
}

// beginsByCounting reports whether the first row of a table without a header is 0, 1, 2, ….
func beginsByCounting(data *datasets.Dataset) bool {
	for j := range data.Features {
		if data.X.At(0, j) != float64(j) {
			return false
		}
	}
	return data.Format == datasets.Table && !data.Input.Header && !data.Input.Transposed
}

func (r *recovery) readRows(source string) (lp.Operator, []float64, error) {
	data, err := r.Load(source, datasets.Options{Target: datasets.NumberTarget, NumbersOnly: true})
	if err != nil {
		return nil, nil, err
	}
	if slices.Equal(data.FeatureNames, []string{"row"}) {
		return nil, nil, cli.Usage(source + " lists rows of a transform; say which with --transform and --length")
	}
	a, err := r.matrixOf(data)
	return a, data.Y, cli.In(source, err)
}

// matrixOf lets --length or the weights say that LIBSVM text has more columns than it shows.
func (r *recovery) matrixOf(data *datasets.Dataset) (lp.Operator, error) {
	width := 0
	if data.Format == datasets.LIBSVM {
		width = max(r.length, len(r.options.Weights))
	}
	a, err := data.Spanned(width)
	if err != nil {
		return nil, err
	}
	if _, cols := a.Dims(); r.length > 0 && cols != r.length {
		return nil, fmt.Errorf("the matrix has %d columns, and the signal %d entries; leave out --length, or correct --shape", cols, r.length)
	}
	if _, cols := a.Dims(); r.sensing.Basis != bp.NoBasis {
		r.sensing.Width = cmp.Or(r.sensing.Width, cols)
		return r.sensing.Through(a)
	}
	return a, nil
}
