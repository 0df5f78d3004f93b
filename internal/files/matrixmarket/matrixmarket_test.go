package matrixmarket

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/sparse"
)

// read takes a file from the third word of its banner on, with " / " between the lines.
func read(t *testing.T, content string) (*sparse.Matrix, error) {
	t.Helper()
	content = "%%MatrixMarket matrix " + strings.ReplaceAll(content, " / ", "\n")
	text, err := input.OpenText(t.Context(), strings.NewReader(content), "a.mtx", 0)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	return Read(text)
}

var valid = map[string]*mat.Dense{
	"coordinate real general / % note /  / 2 3 3 / 2 1 -1.5 / 1 3 2e1 / 1 1 0": mat.NewDense(2, 3, []float64{0, 0, 20, -1.5, 0, 0}),

	"Coordinate Integer Symmetric / 2 2 2 / 2 1 7 / 1 1 3": mat.NewDense(2, 2, []float64{3, 7, 7, 0}),
	"coordinate real symmetric / 2 2 1 / 1 2 7":            mat.NewDense(2, 2, []float64{0, 7, 7, 0}),
	"coordinate real skew-symmetric / 2 2 1 / 2 1 7":       mat.NewDense(2, 2, []float64{0, -7, 7, 0}),
	"coordinate pattern general / 2 2 2 / 1 2 / 2 2":       mat.NewDense(2, 2, []float64{0, 1, 0, 1}),
	"coordinate real general / 1 2 0":                      mat.NewDense(1, 2, nil),
	"array real general / 2 3 / 1 / 2 / 3 / 0 / 5 / 6":     mat.NewDense(2, 3, []float64{1, 3, 5, 2, 0, 6}),
	"array real symmetric / 2 2 / 1 / 2 / 3":               mat.NewDense(2, 2, []float64{1, 2, 2, 3}),
	"array integer skew-symmetric / 3 3 / 1 / 2 / 3":       mat.NewDense(3, 3, []float64{0, -1, -2, 1, 0, -3, 2, 3, 0}),
}

func TestReads(t *testing.T) {
	for content, want := range valid {
		got, err := read(t, content)
		require.NoError(t, err, content)
		assert.Equal(t, want, mat.DenseCopyOf(got), content)
	}
}

func TestRefuses(t *testing.T) {
	const general = "coordinate real general / "
	for _, c := range [][2]string{
		{"coordinate real", "line 1: this is not a whole banner"},
		{"coordinate complex general", `line 1: "complex" values are not supported`},
		{"banded real general", `line 1: the layout "banded"`},
		{"array real upper", `line 1: the symmetry "upper"`},
		{"array pattern general", "line 1: an array cannot be a pattern"},
		{"array real symmetric / 2 3", "line 2: a symmetric matrix cannot be 2 × 3"},
		{"array real general / 1000000 1000000 / 1", "line 3: the file is cut short after 1 of its 1000000000000 entries"},
		{general, "line 1: the file is cut short before the size line"},
		{general + "2 -2 1", `line 2: "2 -2 1" is not a size line`},
		{general + "0 0 0", "line 2: the matrix is empty"},
		{general + "99999999999999999999 1 1", "line 2: 99999999999999999999 × 1 is too large"},
		{general + "2000000000 2000000000 1 / 1 1 1", "line 2: 2000000000 × 2000000000 is too large for its number of entries"},
		{general + "2 2 5", "line 2: the number of entries, 5, is too large"},
		{general + "2 2 1 / 1 1 1 / 2 2 1", "line 4: there are more entries than the 1 announced"},
		{general + "2 2 1 / 0 1 1", `line 3: the row "0" is not a whole number from 1 to 2`},
		{general + "2 2 1 / 1 3 1", `line 3: the column "3"`},
		{general + "2 2 1 / 1 1 nan", `line 3: the value "nan" is not a finite number`},
		{general + "2 2 1 / 1 1", `line 3: "1 1" is not an entry`},
		{general + "2 2 2 / 1 2 1 / 1 2 3", "line 4: row 1, column 2 was already given on line 3"},
		{"coordinate real symmetric / 2 2 2 / 1 2 1 / 2 1 1", "line 4: row 1, column 2 was already given on line 3; give only one triangle"},
		{"coordinate real skew-symmetric / 2 2 1 / 1 1 4", "line 3: a skew-symmetric matrix has 4 on its diagonal"},
	} {
		_, err := read(t, c[0])
		assert.ErrorContains(t, err, "a.mtx: "+c[1])
	}
}

func FuzzRead(f *testing.F) {
	for content := range valid {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := read(t, content); err != nil {
			require.ErrorContains(t, err, "a.mtx: ")
		}
	})
}

func TestAMentionIsNoBanner(t *testing.T) {
	for head, want := range map[string]bool{
		"# converted from a %%MatrixMarket file\na,b\n": false, "a,%%MatrixMarket\n": false, "% note\n%%MatrixMarket\n": true,
		"# %%MatrixMarket matrix coordinate real general\n2 2 1\n": true,
	} {
		assert.Equal(t, want, HasBanner([]byte(head)), head)
	}
}

func TestAHugeEmptyMatrixIsRefused(t *testing.T) {
	const file = "%%MatrixMarket matrix coordinate real general\n10000000 10000000 2\n1 1 1\n2 10000000 1\n"
	text, err := input.OpenText(t.Context(), strings.NewReader(file), "a.mtx", 1)
	require.NoError(t, err)
	_, err = Read(text)
	require.ErrorContains(t, err, "line 2: 10000000 × 10000000 is too large for its number of entries")
}
