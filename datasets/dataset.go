package datasets

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/dense"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/sparse"
)

// Dataset is a matrix of samples with their labels and names.
type Dataset struct {
	// X has a row per sample and a column per feature.
	X *sparse.Matrix
	// Dense stands in for X if that is nil. Packages svm and quantile take such data.
	Dense *dense.Matrix
	// Y has a label per row, or is nil when there are none. A text label is given as its
	// position in LabelNames.
	Y []float64
	// NoLabel marks the rows whose entry of Y means nothing, in data to predict that has labels only
	// on some rows. Otherwise it is nil.
	NoLabel []bool
	// LabelNames holds the distinct text labels, sorted. It is nil when all labels are numbers.
	LabelNames []string
	// LabelColumn is the header of a table's label column, or else its number if one was asked for.
	// A model keeps it, to find the labels of later data.
	LabelColumn string
	// Features numbers the columns of X, in ascending order: with the file's own indices for LIBSVM, and otherwise
	// from 1, after the label and row-name columns are taken out.
	Features []int64
	// FeatureNames names the columns of X. An indicator is called column=value. It is nil without a
	// header or categories.
	FeatureNames []string
	// RowNames is nil unless the file names its rows. If rows were left out, it has at least their numbers.
	RowNames []string
	// Groups has a number for each row, which rows with the same id in [Options.Groups] share. The numbers count
	// from 0 without gaps.
	Groups []int
	// Times has each row's value of [Options.Time], with dates in days since 1970.
	Times []float64
	// Format is the format that the data was read from.
	Format Format
	// Height and Width are those of a cube, whose pixel (i, j) is row i·Width + j of the file, before any
	// [Input.DroppedRows] are taken out. They are 0 for other data.
	Height, Width int
	// Encoding says how the file's columns became features. It is nil for LIBSVM text and unlabelled data.
	Encoding *Encoding
	// Input says how the file was read.
	Input Input

	// filled lists, by row, the cells of X that were given their column's mean.
	filled []entry
}

// Matrix returns X or Dense, whichever holds the samples.
func (d *Dataset) Matrix() mat.Matrix {
	if d.X == nil && d.Dense != nil {
		return d.Dense
	}
	return d.X
}

// HasLabel reports whether a row has a label.
func (d *Dataset) HasLabel(row int) bool {
	return row < len(d.Y) && (row >= len(d.NoLabel) || !d.NoLabel[row])
}

// New returns the data set with the samples in the rows of x and the labels y, which may be nil.
// Its Format is [Table].
func New(x mat.Matrix, y []float64) (*Dataset, error) {
	if x == nil {
		return nil, errors.New("datasets: the matrix is nil; give one with a row per sample")
	}
	rows, cols := x.Dims()
	if rows == 0 {
		return nil, errors.New("datasets: the matrix is empty; give one with a row per sample")
	}
	if y != nil && len(y) != rows {
		return nil, fmt.Errorf("datasets: %d labels for %d rows; give one for each row, or nil", len(y), rows)
	}
	for i, label := range y {
		if !number.IsFinite(label) {
			return nil, fmt.Errorf("datasets: label %d is %v; every label must be finite", i, label)
		}
	}
	matrix, err := sparse.From(x)
	if err != nil {
		return nil, err
	}
	return &Dataset{X: matrix, Y: withoutNegativeZeros(slices.Clone(y)), Features: countFromOne(cols), Format: Table}, nil
}

func countFromOne(count int) []int64 {
	numbers := make([]int64, count)
	for j := range numbers {
		numbers[j] = int64(j) + 1
	}
	return numbers
}

// withoutNegativeZeros changes labels in place, so that -0 and 0 print as one class.
func withoutNegativeZeros(labels []float64) []float64 {
	for i, label := range labels {
		if label == 0 {
			labels[i] = 0
		}
	}
	return labels
}

// Numbering returns a name for each feature of data that has none: its index in LIBSVM text, or else
// the number of its column in the file, where columns that were dropped still count.
func (d *Dataset) Numbering() []string {
	names := make([]string, len(d.Features))
	dropped, skipped := d.Input.Dropped, int64(0)
	for j, index := range d.Features {
		for d.Format != LIBSVM && len(dropped) > 0 && dropped[0] == strconv.FormatInt(index+skipped, 10) {
			dropped, skipped = dropped[1:], skipped+1
		}
		names[j] = strconv.FormatInt(index+skipped, 10)
	}
	return names
}
