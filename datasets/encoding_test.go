package datasets_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
)

func TestOrdinaryTables(t *testing.T) {
	mean, drop := datasets.Options{Missing: datasets.FillMissing}, datasets.Options{Missing: datasets.DropMissing}
	for _, c := range []struct {
		text    string
		options datasets.Options
		names   string
		x, y    []float64
	}{
		{"a,c,y / 1,red,0 / 2,blue,1", datasets.Options{}, "a c=blue c=red", []float64{1, 0, 1, 2, 1, 0}, []float64{0, 1}},
		{"a,b,y / TRUE,2,0 / false,3,1", datasets.Options{}, "a b", []float64{1, 2, 0, 3}, []float64{0, 1}},
		{"a,y / 10,0 / 9.0,1 / 9,1", datasets.Options{Categorical: "a"}, "a=9 a=10", []float64{0, 1, 1, 0, 1, 0}, []float64{0, 1, 1}},
		{"a,UserId,y,id / 1,7,0,5 / 2,3,1,6", datasets.Options{}, "a", []float64{1, 2}, []float64{0, 1}},
		{"a,when,y / 1,2024-01-02,0 / 2,2024-01-02,1", datasets.Options{}, "a", []float64{1, 2}, []float64{0, 1}},
		{"a,b-c,d,e,y / 1,2,3,4,5", datasets.Options{Drop: "b-c-d,4"}, "a", []float64{1}, []float64{5}},
		{"a,b,y / 1,,0 / -,4,1 / 3,8,1 / 8,0,", mean, "a b", []float64{1, 6, 2, 4, 3, 8}, []float64{0, 1, 1}},
		{"a,c,y / 1,,0 / 2,u,1 / NA,v,1", drop, "a c=u", []float64{2, 1}, []float64{1}},
		{"cap,smell,class / x,p,e / x,n,p / b,p,e", datasets.Options{}, "cap=b cap=x smell=n smell=p", []float64{0, 1, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1}, []float64{0, 1, 0}},
		{"gene,about,s1,s2 / A,x y,1,2 / B,z,3,4", datasets.Options{Orientation: datasets.SamplesInColumns}, "A", []float64{1, 2}, []float64{3, 4}},
		{"gene,s1,s2 / class,t,n / A,1,2", datasets.Options{Orientation: datasets.SamplesInColumns}, "A", []float64{1, 2}, []float64{1, 0}},
		{"1,2 / 3,4", datasets.Options{Header: datasets.WithHeader}, "1", []float64{3}, []float64{4}},
		{"a,y / 1,True / 2,False", datasets.Options{Target: datasets.NumberTarget}, "a", []float64{1, 2}, []float64{1, 0}},
		{"1 1:1 2:2 5:3", datasets.Options{Drop: "2-4"}, "", []float64{1, 3}, []float64{1}},
	} {
		data := mustRead(t, c.text, c.options)
		assert.Equal(t, c.names, strings.Join(data.FeatureNames, " "), c.text)
		assert.Equal(t, c.x, values(data), c.text)
		assert.Equal(t, c.y, data.Y, c.text)
	}
}

func TestARowOfCategoriesIsNoHeader(t *testing.T) {
	rows := strings.Repeat("low,5more,more,good / low,2,4,good / high,5more,2,bad / high,2,more,bad / ", 3)
	assert.Len(t, mustRead(t, rows, datasets.Options{}).Y, 12)
	data := mustRead(t, "price,doors,seats,verdict / "+rows, datasets.Options{})
	assert.Len(t, data.Y, 12)
	assert.Equal(t, []string{"price", "doors", "seats"}, data.Input.Encoded)
}

func TestOneErrorListsEveryColumnAtFault(t *testing.T) {
	_, err := read(t, "a,b,c,y / 1,2,$3,0 / ,x,$4,1 / 5,6,$7,", datasets.Options{})
	for _, want := range []string{`line 3, column 1 ("a")`, `line 3, column 2 ("b")`, `line 2, column 3 ("c")`, `line 4, column 4 ("y")`, "Options.Drop b,c", "Options.Missing mean"} {
		assert.ErrorContains(t, err, want)
	}
}

func TestLabelsFromASecondFile(t *testing.T) {
	const data = "name,x / p,1 / q,2 / r,3"
	load := func(labels string) (*datasets.Dataset, error) {
		path := filepath.Join(t.TempDir(), "labels")
		require.NoError(t, os.WriteFile(path, []byte(strings.ReplaceAll(labels, " / ", "\n")), 0o600))
		return read(t, data, datasets.Options{LabelSource: path})
	}
	for _, labels := range []string{
		"1 / 0 / 1", "y / 1 / 0 / 1", "0 / 1 / 0 / 1", "1,0,1", "type 2 / type 1 / type 2", "kind / b / a / b", ",0 / 0,1 / 1,0 / 2,1",
		"sample,group / r,b / s,c / q,a / p,b",
	} {
		if got, err := load(labels); assert.NoError(t, err, labels) {
			assert.Equal(t, []float64{1, 0, 1}, got.Y, labels)
		}
	}
	for labels, want := range map[string]string{
		"1 / 0": "has 2 labels, but data has 3 rows", "kind / 1 / 0": "has 2 labels", "p,1 / q,0": `no line for the rows named "r"`, "1,0,0 / 0,1,0 / 0,0,1": "not a list of labels",
	} {
		_, err := load(labels)
		assert.ErrorContains(t, err, want, labels)
	}
}

func TestPositionsAreNeverGuessed(t *testing.T) {
	trained := mustRead(t, "7,1,2,0 / 8,3,4,1", datasets.Options{RowNames: "1"})
	options := datasets.Options{Labels: datasets.MaybeLabelled, Encoding: trained.Encoding}
	for _, text := range []string{"9,5,6,1", "5,6"} {
		assert.Equal(t, []float64{5, 6}, values(mustRead(t, text, options)), text)
	}
	_, err := read(t, "9,5,6", options)
	require.ErrorContains(t, err, "nothing says which are the others")
	options.RowNames = "1"
	assert.Equal(t, []float64{5, 6}, values(mustRead(t, "9,5,6", options)))
}

// Each random table is encoded here too, and then read again with its columns shuffled.
func TestEncodingsCarryOverToShuffledColumns(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		const rows = 12
		want, table := map[string][]float64{}, [][]string{}
		for j := range 2 + random.IntN(4) {
			name, isText := fmt.Sprint("v", j), j > 0 && random.IntN(2) == 0
			column, gap, sum := []string{name}, random.IntN(2*rows), 0.0
			for i := range rows {
				v := random.IntN(4) - 1
				cell, feature := strconv.Itoa(v), name
				if isText {
					cell = string(rune('q' + v))
					feature, v = name+"="+cell, 1
				}
				if i == gap {
					column = append(column, "NA")
					continue
				}
				if want[feature] == nil {
					want[feature] = make([]float64, rows)
				}
				column, want[feature][i], sum = append(column, cell), float64(v), sum+float64(v)
			}
			if gap < rows && !isText {
				want[name][gap] = sum / (rows - 1)
			}
			table = append(table, column)
		}
		table = append(table, append([]string{"y"}, slices.Repeat([]string{"0", "1"}, rows/2)...))
		trained := mustRead(t, textOf(table), datasets.Options{Missing: datasets.FillMissing})
		require.Equal(t, want, byName(trained), textOf(table))
		random.Shuffle(len(table), func(a, b int) { table[a], table[b] = table[b], table[a] })
		later := mustRead(t, textOf(table), datasets.Options{Labels: datasets.MaybeLabelled, Encoding: trained.Encoding})
		require.Equal(t, want, byName(later), textOf(table))
		require.Equal(t, trained.Y, later.Y)
	}
}

func textOf(columns [][]string) string {
	var lines []string
	for i := range columns[0] {
		var cells []string
		for _, column := range columns {
			cells = append(cells, column[i])
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.Join(lines, "\n")
}

func byName(data *datasets.Dataset) map[string][]float64 {
	columns := map[string][]float64{}
	for at, v := range values(data) {
		name := data.FeatureNames[at%len(data.FeatureNames)]
		columns[name] = append(columns[name], v)
	}
	return columns
}

func FuzzOptions(f *testing.F) {
	for i, text := range []string{cleanTable, "id,c,x,y / 1,a,,0 / 2,b,3,1 / 3,a,True,", "#1.2 / 1\t1 / N\tD\ts / g\td\t1", "a,b / c,d / e, / 1,2", array, "1 1:1 3:2"} {
		f.Add(text, text, uint16(i*101), "2")
	}
	f.Fuzz(func(t *testing.T, training, later string, mode uint16, columns string) {
		options := datasets.Options{
			Header: datasets.Header(mode % 3), Missing: datasets.Missing(mode / 3 % 3), Orientation: datasets.Orientation(mode / 9 % 3),
			Target: datasets.Target(mode / 27 % 3), NoRowNames: mode/81%2 == 1,
		}
		switch mode / 162 % 6 {
		case 1:
			options.Drop = datasets.ColumnList(columns)
		case 2:
			options.Categorical = datasets.ColumnList(columns)
		case 3:
			options.RowNames = columns
		case 4:
			options.LabelSource, options.Stdin = "-", lines(columns)
		}
		for _, text := range []string{training, later} {
			data, err := read(t, text, options)
			if err != nil {
				return
			}
			rows, cols := data.X.Dims()
			require.Positive(t, rows)
			require.Contains(t, []int{0, cols}, len(data.FeatureNames))
			require.Contains(t, []int{0, rows}, len(data.Y))
			require.Contains(t, []int{0, rows}, len(data.RowNames))
			if data.Encoding != nil {
				require.NoError(t, data.Encoding.Validate())
			}
			options.Labels, options.Width, options.Encoding = datasets.MaybeLabelled, cols, data.Encoding
		}
	})
}
