package arff

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray/arraytest"
)

// read returns the names and then each row.
func read(t *testing.T, content string) (table [][]string, err error) {
	t.Helper()
	text, err := input.OpenText(t.Context(), strings.NewReader(content), "file", 1)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	if !Recognise(text) {
		return nil, errors.New("file: not ARFF")
	}
	r, err := Open(text)
	if err != nil {
		return nil, err
	}
	table = make([][]string, 1)
	for _, a := range r.Attributes {
		table[0] = append(table[0], a.Name)
	}
	for {
		row, err := r.Next()
		if input.IsEnd(err) {
			return table, nil
		}
		if err != nil {
			return nil, err
		}
		table = append(table, r.AppendTexts(nil, row))
	}
}

func TestSparseEqualsDense(t *testing.T) {
	dense, err := read(t, string(arraytest.Sample(t, "dense.arff")))
	require.NoError(t, err)
	sparse, err := read(t, string(arraytest.Sample(t, "sparse.arff")))
	require.NoError(t, err)
	assert.Equal(t, dense, sparse)
	assert.Len(t, dense, 13)
	assert.Equal(t, [][]string{{"radius", "texture", "area", "diagnosis"}, {"5.0", "5.3", "4.73", "benign"}}, dense[:2])
}

const header = "@RELATION 'a b'\n@Attribute 'x y' REAL [0, 9]\n@attribute\tclass{no, 'y,es', \"?\", may be} % note\n@attribute s string\n@DATA\n"

func TestRows(t *testing.T) {
	for line, want := range map[string][]string{
		`1,no,a`: {"1", "no", "a"}, ` 1.5 , 'y,es' , "it's 5%" % note`: {"1.5", "y,es", "it's 5%"}, `?,?,?`: {"", "", ""},
		`NaN,'?','a\'b\\\n'`: {"", "?", "a'b\\\n"}, `1,may be,a b`: {"1", "may be", "a b"}, "1 no\ta": {"1", "no", "a"},
		`1,no,a,{1}`: {"1", "no", "a"}, `1,no,a,`: {"1", "no", "a"},
		`{}`: {"0", "no", ""}, `{ 1 'y,es', 2 "}" }`: {"0", "y,es", "}"}, `{0 -2,1 ?}, {1}`: {"-2", "", ""},
	} {
		table, err := read(t, strings.Repeat("% A long preface.\n", 500)+header+"\n% note\n"+line)
		require.NoError(t, err, line)
		assert.Equal(t, [][]string{{"x y", "class", "s"}, want}, table, line)
	}
}

func TestRefuses(t *testing.T) {
	for content, want := range map[string]string{
		header + "1,no": "line 6: the row has 2 values", header + "1,no,a,b": `"b" follows`, header + "x,no,a": `"x y": "x" is not a finite`,
		header + "1,No,a": "not among its values", header + "1,no,'a": "quote", header + "{0 1": "brace", header + "{3 1}": "index",
		header + "{1 no,0 1}": "ascend", header + "1,no,a,{2}": `weight "2"`, "@relation r\n": "ends before @data",
		"@relation r\n@data": "@attribute line for each", "@attribute a b real": `"b" is not a type`, "@attribute a {}": "is empty",
		"@attribute a relational": "flatten", "@attribute a {b": "brace", "@relation,b\n1,2": "not ARFF",
	} {
		_, err := read(t, content)
		assert.ErrorContains(t, err, want, content)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(header + "1,no,'a'\n{0 1,2 b},{1}")
	f.Fuzz(func(t *testing.T, content string) {
		table, err := read(t, content)
		if err != nil {
			require.ErrorContains(t, err, "file: ")
		}
		for _, row := range table {
			require.Len(t, row, len(table[0]))
		}
	})
}
