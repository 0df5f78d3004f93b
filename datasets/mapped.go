package datasets

import (
	"context"
	"os"
	"slices"

	"github.com/sparselp/sparselp/dense"
	"github.com/sparselp/sparselp/internal/files/npy"
	"github.com/sparselp/sparselp/internal/files/table"
	"github.com/sparselp/sparselp/sparse"
)

// leastMapped is the number of rows from which copying a file costs more than a solve on samples of it.
const leastMapped = 10_000

// loadMapped returns a tall .npy file as dense data. It returns nil if the file or the options do not allow that.
func loadMapped(ctx context.Context, path string, o Options) (*Dataset, error) {
	if !o.KeepDense || o.Labels != Labelled || o.predicting() || o.Missing == FillMissing || o.needsCells() || o.Header == WithHeader || o.Orientation == SamplesInColumns {
		return nil, nil
	}
	// Opening a pipe would take its first bytes from the reader that follows.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		// The usual reader reports any error.
		return nil, nil
	}
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	whole := npy.Map(file, func(rows, cols int) bool { return rows >= max(leastMapped, cols) })
	if whole == nil {
		return nil, nil
	}
	skeleton, err := labelsAlone(whole, o)
	if err != nil {
		return nil, err
	}
	data, err := (&content{Frame: &table.Frame{Name: path, Numbers: skeleton}, format: NPY}).dataset(ctx, o)
	if err != nil || data.Input.DroppedRows != nil {
		return nil, err
	}
	var features []int
	for j := range data.Encoding.Width {
		if j+1 != data.Encoding.Label && !slices.Contains(data.Encoding.Dropped, j+1) {
			features = append(features, j)
		}
	}
	data.X, data.Dense, data.Encoding.Means = nil, whole.Columns(features), nil
	return data, nil
}

// labelsAlone returns a matrix of the same shape with only the column of the labels, which is all that the
// columns' roles depend on in an array.
func labelsAlone(whole *dense.Matrix, o Options) (*sparse.Matrix, error) {
	rows, cols := whole.Dims()
	start := make([]int, rows+1)
	if o.LabelSource != "" {
		return sparse.New(cols, start, nil, nil)
	}
	// A faulty list or column is reported when the roles are given out.
	all := columns{cols, nil}
	dropped, _ := all.list(o.Drop)
	label, err := all.one(o.LabelColumn, "label column")
	if err != nil {
		label = cols - 1
		for label > 0 && slices.Contains(dropped, label) {
			label--
		}
	}
	index, value := make([]int32, 0, rows), make([]float64, 0, rows)
	for i := range rows {
		if v := whole.At(i, label); v != 0 {
			index, value = append(index, int32(label)), append(value, v)
		}
		start[i+1] = len(index)
	}
	return sparse.New(cols, start, index, value)
}
