package datasets_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
)

func readLines(t *testing.T, text string, options datasets.Options) (*datasets.Dataset, error) {
	t.Helper()
	return datasets.Read(t.Context(), strings.NewReader(strings.ReplaceAll(text, " | ", "\n")), "text", options)
}

func TestKeysFollowTheRowsThatAreKept(t *testing.T) {
	data, err := readLines(t, "x,who,when,y | 1,b,1970-01-03,1 | 2,,1970-01-04,2 | NA,c,1970-01-05,3 | 4,a,1970-01-02,4 | 5,d,,5 | 6,b,1970-01-01,6",
		datasets.Options{Groups: "who", Time: "when", Missing: datasets.DropMissing})
	require.NoError(t, err)
	assert.Equal(t, []string{"x"}, data.FeatureNames)
	assert.Equal(t, []int{1, 0, 1}, data.Groups)
	assert.Equal(t, []float64{2, 1, 0}, data.Times)
}

func TestAWordOverDatesIsAHeader(t *testing.T) {
	data, err := readLines(t, "when,kind | 2 Jan 1970,a | 3 Jan 1970,a | 5 Jan 1970,b", datasets.Options{Dates: "when"})
	require.NoError(t, err)
	assert.InDelta(t, 4, data.X.At(2, 0), 0)
}

func TestLongIDsStayApart(t *testing.T) {
	data, err := readLines(t, "x,k,y | 1,9007199254740993,1 | 2,9007199254740992,2 | 3,7,3 | 4,7.0,4", datasets.Options{Groups: "k"})
	require.NoError(t, err)
	assert.Equal(t, []int{2, 1, 0, 0}, data.Groups)
}

func TestFaultyKeysAndDatesArePlaced(t *testing.T) {
	for _, c := range []struct {
		text    string
		options datasets.Options
		want    string
	}{
		{"k,x,y | a,1,1 | ,2,2", datasets.Options{Groups: "k"}, `line 3, column 1 ("k"): the cell is empty; fill it in`},
		{"k,x,y | a,1,1 | b,2,2", datasets.Options{Groups: "y", LabelColumn: "y"}, "cannot both"},
		{"k,x,y | 1,1,1 | 2,1,1 | soon,2,2", datasets.Options{Time: "k"}, `line 4, column 1 ("k"): the time "soon"`},
		{"k,x,y | 03/01/2021,1,1 | 04/01/2021,2,2", datasets.Options{Dates: "k"}, "its day or its month first"},
		{"k,x,y | 13/01/2021,1,1 | 01/14/2021,2,2", datasets.Options{Dates: "k"}, "differ in whether the day comes first"},
		{"1 1:2 | 0 2:1", datasets.Options{Groups: "1"}, "a file of ids"},
	} {
		_, err := readLines(t, c.text, c.options)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestAFileOfIDsMayHaveManyShapes(t *testing.T) {
	data, err := readLines(t, "name,x,y | p,1,1 | q,NA,2 | r,3,3 | s,4,4", datasets.Options{Missing: datasets.DropMissing})
	require.NoError(t, err)
	load := func(text string) ([]int, error) {
		return datasets.LoadGroups(t.Context(), "-", data, datasets.Options{Stdin: strings.NewReader(text)})
	}
	for _, text := range []string{
		"10\n3\n9\n10\n", "10 3 9 10\n", "g\n10\n3\n9\n10\n", "b\nc\na\nb\n", "patient\nBo Li\nCy\nAl Wu\nBo Li\n", "b,c,a,b\n",
		"name,site\nr,a\ns,b\np,b\nq,c\n", "patient,remark\nb,ok\nc,ok\na,ok\nb,ok\n",
	} {
		groups, err := load(text)
		require.NoError(t, err, text)
		assert.Equal(t, []int{1, 0, 1}, groups, text)
	}
	_, err = load("patient\nb\nc\na\n")
	assert.ErrorContains(t, err, "3 ids for 4 rows")
}
