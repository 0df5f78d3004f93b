package linear

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/table"
)

// Check reports a data set whose parts do not fit together, as one built by hand may be.
func Check(data *datasets.Dataset) error {
	if data != nil && data.X == nil && data.Dense != nil {
		return errors.New("this model needs the data as X and not as Dense; load it without Options.KeepDense")
	}
	return CheckEither(data)
}

// CheckEither is Check for a model that takes dense data too.
func CheckEither(data *datasets.Dataset) error {
	if data == nil || data.X == nil && data.Dense == nil {
		return errors.New("the data set has no matrix; make it with datasets.Load or datasets.New")
	}
	rows, cols := data.Matrix().Dims()
	if len(data.Features) != cols || data.FeatureNames != nil && len(data.FeatureNames) != cols || data.Y != nil && len(data.Y) != rows {
		return fmt.Errorf("the data set has %d rows and %d columns, but %d labels, %d feature numbers and %d names; make it with datasets.Load or datasets.New",
			rows, cols, len(data.Y), len(data.Features), len(data.FeatureNames))
	}
	for j := 1; j < cols; j++ {
		if data.Features[j] <= data.Features[j-1] {
			return fmt.Errorf("feature number %d follows %d; the numbers must ascend", data.Features[j], data.Features[j-1])
		}
	}
	for i, y := range data.Y {
		if named := data.LabelNames != nil; math.IsNaN(y) || math.IsInf(y, 0) || named && (y < 0 || y != math.Floor(y) || y >= float64(len(data.LabelNames))) {
			return fmt.Errorf("sample %d has the label %v; labels must be finite, or positions in LabelNames", i+1, y)
		}
	}
	return nil
}

// Classes returns the sorted distinct labels, and each sample's place among them.
func Classes(data *datasets.Dataset) (names []string, class []int, err error) {
	if len(data.Y) == 0 {
		return nil, nil, errors.New("the data has no labels; training needs one on every row")
	}
	values := distinct(data.Y)
	for _, v := range values {
		names = append(names, LabelName(data, v))
	}
	if len(names) < 2 {
		return nil, nil, fmt.Errorf("the data has only one class (%s); training needs samples of at least two", names[0])
	}
	class = make([]int, len(data.Y))
	for i, y := range data.Y {
		class[i], _ = slices.BinarySearch(values, y)
	}
	return names, class, nil
}

func distinct(labels []float64) []float64 {
	var values []float64
	for _, y := range labels {
		if at, found := slices.BinarySearch(values, y); !found {
			if len(values) > 1000 {
				return slices.Compact(slices.Sorted(slices.Values(labels)))
			}
			values = slices.Insert(values, at, y)
		}
	}
	return values
}

// LabelName returns a value of data.Y as text.
func LabelName(data *datasets.Dataset, y float64) string {
	if data.LabelNames != nil {
		return data.LabelNames[int(y)]
	}
	return FormatNumber(y)
}

// FormatNumber spells a numeric label in its one canonical way, whole numbers without an exponent.
func FormatNumber(y float64) string { return table.Spell(y) }

// FindClass returns the place of a label among the classes, or −1. Numbers match in any spelling.
func FindClass(classes []string, label string) int {
	if at := slices.Index(classes, label); at >= 0 {
		return at
	}
	if y, err := strconv.ParseFloat(label, 64); err == nil {
		return slices.Index(classes, FormatNumber(y))
	}
	return -1
}
