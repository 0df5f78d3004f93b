package bagofwords

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray/arraytest"
)

func open(t *testing.T, content string) *input.Text {
	t.Helper()
	text, err := arraytest.Stream(t, []byte(content)).Text()
	if err != nil {
		t.Skip(err)
	}
	return text
}

func TestReads(t *testing.T) {
	text := open(t, string(arraytest.Sample(t, "docword.txt")))
	require.True(t, Recognise(text))
	array, err := Read(text)
	require.NoError(t, err)
	want := []float64{10, 8, 6, 7, 18, 14, 6, 2, 5, 4, 4, 5, 1, 2, 10, 18, 3, 3, 7, 12, 2, 1, 1, 2}
	assert.Equal(t, mat.NewDense(6, 4, want), arraytest.Dense(t, array))
	for _, other := range []string{"1\n2\n3\n4\n5\n6\n", "1 2 3\n", "1\n2\n3\n1 1:1 2:1\n"} {
		assert.False(t, Recognise(open(t, other)), other)
	}
}

func TestRefuses(t *testing.T) {
	for content, want := range map[string]string{
		"2\n2\n2\n1 1 1": "cut short after 1", "2\n2\n1\n1 1 1\n2 2 2": "line 5: there are more", "2\n2\n1\n0 1 1": `document "0"`,
		"2\n2\n1\n1 3 1": `word "3"`, "2\n2\n1\n1 1 x": `count "x"`, "2\n2\n1\n1 1": "not an entry", "2000000000\n2\n1\n1 1 1": "too large",
	} {
		_, err := Read(open(t, content))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("2\n3\n2\n1 3 1\n2 1 4\n")
	f.Fuzz(func(t *testing.T, content string) {
		if array, err := Read(open(t, content)); err != nil {
			require.ErrorContains(t, err, "file: ")
		} else {
			require.Len(t, array.Shape, 2)
		}
	})
}
