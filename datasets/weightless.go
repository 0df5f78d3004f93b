package datasets

import (
	"slices"

	"github.com/sparselp/sparselp/internal/files/rowwise"
)

// Weighed returns the data with the rows of weight 0 left out of its means: those of the encoding, and those
// that missing cells were filled with. The rows themselves stay. It returns d itself if nothing changes.
// The models call it on their sample weights.
func (d *Dataset) Weighed(weights []float64) (*Dataset, error) {
	if d.X == nil || d.Encoding == nil || d.Encoding.Means == nil || !slices.Contains(weights, 0) {
		return d, nil
	}
	rows, width := d.X.Dims()
	columns := d.Encoding.featureColumns()
	// A caller may have changed the matrix since it was read.
	if len(weights) != rows || len(columns) != width || rows != d.Input.Rows-len(d.Input.DroppedRows) {
		return d, nil
	}
	weighed, encoding, means := *d, *d.Encoding, d.meansWithout(weights)
	weighed.Encoding, encoding.Means = &encoding, make([]float64, encoding.Width)
	for j, column := range columns {
		if column != nowhere {
			encoding.Means[column] = means[j]
		}
	}
	if d.filled == nil {
		return &weighed, nil
	}
	var refilled rowwise.Builder
	d.eachRow(func(_ int, index []int32, value []float64, gaps []entry) {
		for at := 0; at < len(index) || len(gaps) > 0; {
			if len(gaps) == 0 || at < len(index) && index[at] < gaps[0].feature {
				refilled.Add(int(index[at]), value[at])
				at++
				continue
			}
			if at < len(index) && index[at] == gaps[0].feature {
				at++
			}
			refilled.Add(int(gaps[0].feature), means[gaps[0].feature])
			gaps = gaps[1:]
		}
		refilled.EndRow()
	})
	var err error
	weighed.X, err = refilled.Matrix(width)
	return &weighed, err
}

// meansWithout averages each feature over the rows of positive weight that had a value for it.
func (d *Dataset) meansWithout(weights []float64) []float64 {
	_, width := d.X.Dims()
	means, absent, rows := make([]float64, width), make([]int, width), 0
	d.eachRow(func(row int, index []int32, value []float64, gaps []entry) {
		if weights[row] == 0 {
			return
		}
		rows++
		for _, gap := range gaps {
			absent[gap.feature]++
		}
		for at, j := range index {
			if _, filled := slices.BinarySearchFunc(gaps, j, func(gap entry, j int32) int { return int(gap.feature - j) }); !filled {
				means[j] += value[at] * sumScale
			}
		}
	})
	for j := range means {
		means[j] = means[j] / float64(max(rows-absent[j], 1)) / sumScale
	}
	return means
}

// eachRow visits the rows of X, each with its cells that were filled in.
func (d *Dataset) eachRow(visit func(row int, index []int32, value []float64, gaps []entry)) {
	rows, _ := d.X.Dims()
	for row, gaps := 0, d.filled; row < rows; row++ {
		own := 0
		for own < len(gaps) && int(gaps[own].row) == row {
			own++
		}
		index, value := d.X.Row(row)
		visit(row, index, value, gaps[:own])
		gaps = gaps[own:]
	}
}
