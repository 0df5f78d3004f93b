package datasets_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
)

// array is the matrix with the rows (1, 2, 3) and (4, 0, 6).
const array = "%%MatrixMarket matrix array real general / 2 3 / 1 / 4 / 2 / 0 / 3 / 6"

func predicting(width int, column string) datasets.Options {
	return datasets.Options{Labels: datasets.MaybeLabelled, Width: width, LabelColumn: column}
}

func TestChoosesTheLabelColumn(t *testing.T) {
	unlabelled := datasets.Options{Labels: datasets.Unlabelled, LabelColumn: "y"}
	for name, c := range map[string]struct {
		text    string
		options datasets.Options
		x, y    []float64
	}{
		"last":                      {"1,2,3", datasets.Options{}, []float64{1, 2}, []float64{3}},
		"by name":                   {"a,y,b / 1,2,3", datasets.Options{LabelColumn: "y"}, []float64{1, 3}, []float64{2}},
		"by name in another case":   {"a,Y,b / 1,2,3", datasets.Options{LabelColumn: "y"}, []float64{1, 3}, []float64{2}},
		"by number, names included": {"r,1,2,3", datasets.Options{LabelColumn: "2"}, []float64{2, 3}, []float64{1}},
		"text in the first column":  {"b,1 / a,2", datasets.Options{LabelColumn: "1"}, []float64{1, 2}, []float64{1, 0}},
		"case of single letters":    {"1,a / 2,A", datasets.Options{}, []float64{1, 2}, []float64{1, 0}},
		"spellings of a number":     {"1,+1 / 2,1.0", datasets.Options{}, []float64{1, 2}, []float64{1, 1}},
		"none":                      {"a,y / 1,2", unlabelled, []float64{1, 2}, nil},
		"none in LIBSVM":            {"3 1:2", unlabelled, []float64{2}, nil},
		"array, last":               {array, datasets.Options{}, []float64{1, 2, 4, 0}, []float64{3, 6}},
		"array, by number":          {array, datasets.Options{LabelColumn: "2"}, []float64{1, 3, 4, 6}, []float64{2, 0}},
		"maybe, in the header":      {"y,a / 1,2", predicting(5, "y"), []float64{2}, []float64{1}},
		"maybe, not in the header":  {"a,b / 1,2", predicting(2, "y"), []float64{1, 2}, nil},
		"maybe, one to spare":       {"r,1,2,3", predicting(2, "y"), []float64{1, 2}, []float64{3}},
		"maybe, names are no spare": {"r,1,2", predicting(2, ""), []float64{1, 2}, nil},
		"maybe, text first":         {"cat,1,2", predicting(2, "1"), []float64{1, 2}, []float64{0}},
		"maybe, number not needed":  {"1,2", predicting(2, "3"), []float64{1, 2}, nil},
		"maybe, array":              {array, predicting(2, "1"), []float64{2, 3, 0, 6}, []float64{1, 4}},
		"maybe, LIBSVM without":     {"1:5 / 1:6", predicting(9, ""), []float64{5, 6}, nil},
		"maybe, only labels":        {"1 / 2", predicting(9, ""), nil, []float64{1, 2}},
		"maybe, one feature":        {"1 / 2", predicting(1, ""), []float64{1, 2}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			data := mustRead(t, c.text, c.options)
			assert.Equal(t, c.x, values(data))
			assert.Equal(t, c.y, data.Y)
		})
	}
}

func TestNegativeZeroIsZero(t *testing.T) {
	assert.False(t, math.Signbit(mustRead(t, "1,-0", datasets.Options{}).Y[0]))
}

func TestRefusesLabelChoices(t *testing.T) {
	for _, c := range [][3]string{
		{"a,b / 1,2", "y", `there is no label column "y"; give a number from 1 to 2, or one of "a", "b"`},
		{"1,2", "y", `there is no header to find the label column "y" in`},
		{"1,2", "0", "there is no label column 0"},
		{array, "4", "there is no label column 4; give a number from 1 to 3"},
		{"y,y / 1,2", "y", `several columns are named "y"`},
		{"1:1 2:1", "", "the rows have no labels"},
	} {
		_, err := read(t, c[0], datasets.Options{LabelColumn: c[1]})
		require.ErrorContains(t, err, "data: "+c[2])
	}
	_, err := read(t, "1,2", datasets.Options{Labels: 7})
	require.ErrorContains(t, err, "Options.Labels is 7")
}
