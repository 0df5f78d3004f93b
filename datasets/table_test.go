package datasets_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
)

const (
	cleanHeader = "name,größe,mass,class\n"
	cleanRows   = "ann,1.5,0,é\nbob,-2,1250.25,cat\ncy,0.125,3,é\n"
	cleanTable  = cleanHeader + cleanRows
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	text, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return text
}

func TestCleanTable(t *testing.T) {
	data := mustRead(t, cleanTable, datasets.Options{})
	assert.Equal(t, []float64{1.5, 0, -2, 1250.25, 0.125, 3}, values(data))
	assert.Equal(t, &datasets.Dataset{
		X: data.X, Y: []float64{1, 0, 1}, LabelNames: []string{"cat", "é"}, LabelColumn: "class", Features: []int64{1, 2},
		FeatureNames: []string{"größe", "mass"}, RowNames: []string{"ann", "bob", "cy"}, Format: datasets.Table,
	}, samplesOf(data))
}

func TestUntidyTablesReadAsTheCleanOne(t *testing.T) {
	for _, clean := range []string{cleanTable, cleanRows, "1.5,2,1\n3,4.25,2\n", "x,y\n1.5,2\n3,4.25\n"} {
		replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
		for name, text := range map[string]string{
			"tabs":                 replace(",", "\t"),
			"bars":                 replace(",", " | "),
			"spaces":               replace(",", "   ", "\n", " \n "),
			"spaces and tabs":      replace(",", " \t"),
			"padded commas":        replace(",", " , "),
			"commas and tabs":      replace(",", ",\t"),
			"semicolons":           replace(",", ";"),
			"decimal commas":       replace(",", ";", ".", ","),
			"tabs, decimal commas": replace(",", "\t", ".", ","),
			"quotes":               `"` + strings.TrimSuffix(replace(",", `","`, "\n", "\"\n\""), `"`),
			"trailing separator":   replace("\n", ",\n"),
			"empty rows":           replace("\n", "\n\n,,,\n  \n"),
			"comments":             replace("\n", "\n# 1,2\n"),
			"CRLF":                 replace("\n", "\r\n"),
			"no last newline":      strings.TrimSpace(clean),
			"title":                "Results of 2024\n" + clean,
			"title with a comma":   "Results, 2024\n" + clean,
			"title with a time":    "Exported 12:30\n" + clean,
			"padded title":         "Results,,,\n,,,\n" + clean,
			"title over spaces":    "The results of the year 2024\n" + replace(",", " "),
			"sep line":             "sep=;\n" + replace(",", ";"),
			"byte-order mark":      "\ufeff" + clean,
			"UTF-16":               encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
			"Windows-1252":         encoded(t, charmap.Windows1252, clean),
			"decomposed accent":    strings.Replace(clean, "é", "e\u0301", 1),
			"typographic minus":    replace("-", "−"),
		} {
			got, err := read(t, text, datasets.Options{})
			if assert.NoError(t, err, "%s: %q", name, text) {
				got.Input.Notes = nil // Skipped rows are noted.
				assert.Equal(t, mustRead(t, clean, datasets.Options{}), got, "%s: %q", name, text)
			}
		}
	}
}

func TestHeadersAndRowNames(t *testing.T) {
	for _, c := range []struct {
		text           string
		x              []float64
		features, rows []string
	}{
		{"1 0 / 0 1", []float64{1, 0, 0, 1}, nil, nil},
		{"1 .5 / .5 1", []float64{1, 0.5, 0.5, 1}, nil, nil},
		{"1,5 2,5 / 3 4", []float64{1.5, 2.5, 3, 4}, nil, nil},
		{"0,1,2,3 / 4,5,6,7", []float64{0, 1, 2, 3, 4, 5, 6, 7}, nil, nil},
		{"0,1,2,3 / .5,5,6,7", []float64{0.5, 5, 6, 7}, []string{"0", "1", "2", "3"}, nil},
		{",0,1 / 0,7,8 / 1,9,10", []float64{7, 8, 9, 10}, []string{"0", "1"}, []string{"0", "1"}},
		{"land,2019,2020 / Peru,1,2", []float64{1, 2}, []string{"2019", "2020"}, []string{"Peru"}},
		{`"a" "b" / "1st one" 1 2 / "r2" 3 4`, []float64{1, 2, 3, 4}, []string{"a", "b"}, []string{"1st one", "r2"}},
		{`"a" "b" / "1" 1 2 / "2" 3 4`, []float64{1, 2, 3, 4}, []string{"a", "b"}, []string{"1", "2"}},
		{"# a,b / 1,2", []float64{1, 2}, []string{"a", "b"}, nil},
		{"#,Na / #1,2 / #2,3", []float64{2, 3}, []string{"Na"}, []string{"#1", "#2"}},
		{"row,value / 8,5.5", []float64{8, 5.5}, []string{"row", "value"}, nil},
		{"Date,a / 45293,2", []float64{2}, []string{"a"}, []string{"45293"}},
		{"12:30,1,2 / 12:31,3,4", []float64{1, 2, 3, 4}, nil, []string{"12:30", "12:31"}},
		{"12:30,1 / 12:31,3", []float64{1, 3}, nil, []string{"12:30", "12:31"}},
		{"12:30 1 / 12:31 3", []float64{1, 3}, nil, []string{"12:30", "12:31"}},
		{"2024-01-02 12:30,1 / 2024-01-02 12:31,3", []float64{1, 3}, nil, []string{"2024-01-02 12:30", "2024-01-02 12:31"}},
		{"31.01.2024;1,5 / 01.02.2024;2", []float64{1.5, 2}, nil, []string{"31.01.2024", "01.02.2024"}},
		{"Gene 1\t5\t6 / Gene 2\t7\t8", []float64{5, 6, 7, 8}, nil, []string{"Gene 1", "Gene 2"}},
		{"Source,lab / Rows,1 /  / a,b,c / 1,2,3", []float64{1, 2, 3}, []string{"a", "b", "c"}, nil},
		{"Size,,Mass / a,b,c / 1,2,3", []float64{1, 2, 3}, []string{"a", "b", "c"}, nil},
		{"=a,+b,-c,@d,<e> / 1,2,3,4,5", []float64{1, 2, 3, 4, 5}, []string{"=a", "+b", "-c", "@d", "<e>"}, nil},
		{"\"a,\nb\",\"c \"\"d\"\"\" / 1,2", []float64{1, 2}, []string{"a,\nb", `c "d"`}, nil},
	} {
		t.Run(c.text, func(t *testing.T) {
			data := mustRead(t, c.text, datasets.Options{Labels: datasets.Unlabelled})
			assert.Equal(t, c.x, values(data))
			assert.Equal(t, c.features, data.FeatureNames)
			assert.Equal(t, c.rows, data.RowNames)
		})
	}
}

var faultyTables = [][2]string{
	{"a,b,y / 1,,0", `line 2, column 2 ("b"): the cell is empty`},
	{"a\tb\ty / 1\t\t0 / 1\t2\t0", `line 2, column 2 ("b"): the cell is empty`},
	{"a,b,y / 1,2,", `line 2, column 3 ("y"): the cell is empty`},
	{"a,b,y / 1,2,0 / 1,NA,0", `line 3, column 2 ("b"): "NA" is a missing`},
	{"a,b,y / NA,NA,NA / 1,2,0", `line 2, column 1 ("a"): "NA" is a missing`},
	{"1,2,cat / 1,2,NA", `line 2, column 3: "NA" is a missing`},
	{"NA,2,0 / 1,2,0", `line 1, column 1: "NA" is a missing`},
	{",2,3 / 1,2,0", "line 1, column 1: the cell is empty"},
	{"1,2,0 / #N/A,2,0", `line 2, column 1: "#N/A" is a missing`},
	{"1,1e999,0", `line 1, column 2: "1e999" is not a plain finite number`},
	{"1,x,3 / 1,2,3", `line 1, column 2: "x" is not a number`},
	{"x,2,3 / 1,2,3 / 1,2,3", `line 1, column 1: "x" is not a number`},
	{"$1,2,3 / $4,5,6", `line 1, column 1: "$1" is not a plain finite number`},
	{"1,2 / 1,2,3 / 4,5,6", `line 1, column 3: the row "1,2" has 2 cells but the table has 3 columns`},
	{"a 2 / b 2 3 / c 5 6", `line 1, column 3: the row "a 2" has 2 cells`},
	{"1,2 / 3,4 / 5,6,7", `line 3, column 3: the row "5,6,7" has 3 cells`},
	{"a,b,c,d / 1,2,3", "line 1: the header has 4 names but the rows have 3 cells"},
	{"a,b / cm,kg / 1,2", "line 2: both this line and the one above could be the header"},
	{"s,a,b,y / ,cm,kg, / f,1,2,u", "line 2: both this line and the one above could be the header"},
	{"id,a,y / 1,1,2 / 2,3,4 / Total,4,6", "line 4: the last row seems to hold totals"},
	{"1\t1,234 / 2\t5", `line 1, column 2: the comma in "1,234" may be a decimal mark or separate thousands`},
	{"1.234;1 / 2,5;0", `line 2, column 1: "2,5" has a comma but "1.234" on line 1 has a point`},
	{`1,5 / 2,"1,234.5"`, `line 2, column 2: "1,234.5" is not a plain finite number`},
	{"1,cat / 2,Cat", `line 2, column 2: the label "Cat" is nearly "cat" of line 1`},
	{"1,\xca\xee\xf2 / 2,a", `line 1, column 2: "\xca\xee\xf2" is in an encoding other than`},
	{"1,a / 2,\"b / 3,c", "line 2: a quote opens a cell and is never closed"},
	{"a,1,2 / b,3,4 / Total,4,6", "line 3: the last row seems to hold totals"},
	{"cat,1,2 / dog,3,4 / cat,5,6 / dog,7,8", `column 1 repeats words such as "cat"`},
	{"a,b", "line 1: there are no rows of numbers"},
	{"1 / 2", "there is one column of data"},
	{"", "the file is empty"},
	{"\ufeff /  , ,", "the file is empty"},
}

func TestRefusesTables(t *testing.T) {
	for _, c := range faultyTables {
		_, err := read(t, c[0], datasets.Options{})
		assert.ErrorContains(t, err, "data: "+c[1], c[0])
	}
}

func TestFaultsBelowTheHeadAreFound(t *testing.T) {
	_, err := read(t, strings.Repeat("1,2\n", 5000)+"1,\n", datasets.Options{})
	require.ErrorContains(t, err, "line 5001, column 2: the cell is empty")
}

func TestRandomTablesRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		rows, cols := 1+random.IntN(6), 2+random.IntN(6)
		want := mat.NewDense(rows, cols, nil)
		records := make([][]string, rows+1)
		for i := range rows + 1 {
			records[i] = []string{fmt.Sprintf("row, \"%d\"; a|b", i)}
			for j := range cols {
				cell := fmt.Sprint("column ", j)
				if i > 0 {
					want.Set(i-1, j, random.NormFloat64())
					cell = strconv.FormatFloat(want.At(i-1, j), 'g', -1, 64)
				}
				records[i] = append(records[i], cell)
			}
			records[i] = records[i][trial%2:]
		}
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rune(",;\t| "[random.IntN(5)])
		require.NoError(t, w.WriteAll(records[random.IntN(2):]))
		require.Equal(t, want, mat.DenseCopyOf(mustRead(t, text.String(), datasets.Options{Labels: datasets.Unlabelled}).X), text.String())
	}
}

func FuzzRead(f *testing.F) {
	for i, c := range faultyTables {
		f.Add(c[0], uint8(i), "")
	}
	f.Add("Title\n"+cleanTable, uint8(0), "class")
	f.Add("# a\n1 2:1", uint8(2), "1")
	f.Fuzz(func(t *testing.T, text string, mode uint8, label string) {
		data, err := read(t, text, datasets.Options{Labels: datasets.LabelUse(mode % 3), Width: int(mode / 3 % 4), LabelColumn: label})
		if err != nil {
			require.ErrorContains(t, err, "data: ")
			return
		}
		rows, cols := data.X.Dims()
		require.Positive(t, rows)
		require.Len(t, data.Features, cols)
		require.Contains(t, []int{0, cols}, len(data.FeatureNames))
		require.Contains(t, []int{0, rows}, len(data.Y))
		require.Contains(t, []int{0, rows}, len(data.RowNames))
	})
}
