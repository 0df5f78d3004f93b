package mps_test

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/lp/mps"
	"github.com/sparselp/sparselp/sparse"
)

type writeFunc func(io.Writer, *mps.Model) error

var writers = map[string]writeFunc{"free": mps.Write, "fixed": mps.WriteFixed}

func written(t *testing.T, write writeFunc, m *mps.Model) string {
	t.Helper()
	var file strings.Builder
	require.NoError(t, write(&file, m))
	return file.String()
}

func matrix(t *testing.T, cols int, values ...float64) *sparse.Matrix {
	a, err := sparse.From(mat.NewDense(len(values)/cols, cols, values))
	require.NoError(t, err)
	return a
}

func TestL1TermsBecomeCostsOrHalves(t *testing.T) {
	m := &mps.Model{ColumnNames: []string{"x", "x+", "y"}, Problem: &lp.Problem{
		A: matrix(t, 3, 1, 2, 3), Cost: []float64{1, 1, 1}, L1: []float64{3, 3, 3},
		Lower: []float64{-4, 0, -inf}, Upper: []float64{5, inf, 0},
	}}
	for _, write := range writers {
		back := read(t, written(t, write, m))
		assert.Equal(t, []string{"x~2+", "x-", "x+", "y"}, back.ColumnNames)
		assert.Equal(t, [][]float64{{1, -1, 2, 3}}, dense(back))
		assert.Equal(t, []float64{4, 2, 4, -2}, back.Problem.Cost)
		assert.Equal(t, []float64{5, 4, inf, 0}, back.Problem.Upper)
	}
}

func TestNamesAreRepaired(t *testing.T) {
	names := []string{"a b", "a_b", "COST", "a", "a", "a~2", "", "$", "*\n", "name", "abcdefgh", "abcdefgh"}
	n := len(names)
	m := &mps.Model{Name: "my\nmodel", RowNames: names, Problem: &lp.Problem{A: matrix(t, 1, make([]float64, n)...)}}
	for format, want := range map[string][]string{
		"free":  {"a_b~2", "a_b", "COST", "a", "a~3", "a~2", "R7", "_$", "_*_", "_name", "abcdefgh", "abcdefgh~2"},
		"fixed": {"a b", "a_b", "COST", "a", "a~3", "a~2", "R7", "_$", "_*_", "_name", "abcdefgh", "abcdef~2"},
	} {
		back := read(t, written(t, writers[format], m))
		assert.Equal(t, want, back.RowNames)
		assert.Equal(t, []string{"C1"}, back.ColumnNames)
		assert.Equal(t, "my_model", back.Name)
	}
}

func TestCrossedBoundsStayInfeasible(t *testing.T) {
	m := &mps.Model{Problem: &lp.Problem{
		A: matrix(t, 2, 5, 6), RowLower: []float64{2}, RowUpper: []float64{1}, Lower: []float64{0, 0}, Upper: []float64{1, -3},
	}}
	for _, write := range writers {
		back := read(t, written(t, write, m))
		assert.Equal(t, []string{"R1", "UP1", "UP2"}, back.RowNames)
		assert.Equal(t, [][]float64{{5, 6}, {5, 6}, {0, 1}}, dense(back))
		p := back.Problem
		assert.Equal(t, [][]float64{{2, -inf, -inf}, {inf, 1, -3}, {0, 0}, {1, inf}}, [][]float64{p.RowLower, p.RowUpper, p.Lower, p.Upper})
	}
}

func TestWideRangeKeepsItsSmallBound(t *testing.T) {
	m := &mps.Model{Problem: &lp.Problem{A: matrix(t, 1, 1, 1), RowLower: []float64{-1e17, 0.1}, RowUpper: []float64{0.1, 1e17}}}
	back := read(t, written(t, mps.Write, m)).Problem
	assert.Equal(t, [][]float64{m.Problem.RowLower, m.Problem.RowUpper}, [][]float64{back.RowLower, back.RowUpper})
}

func TestFixedNumbersUseTheWholeField(t *testing.T) {
	for value, want := range map[float64]string{
		0.25: "0.25", 1.0 / 3: ".33333333333", -2.0 / 3: "-.6666666667", 123456789012: "123456789012",
		math.Pi: "3.1415926536", 1e-7 / 3: "33333333e-15", 1e15 / 3: "3333333333e5", 0.9999999999999: "1",
		math.MaxFloat64: "17976931e301",
	} {
		file := written(t, mps.WriteFixed, &mps.Model{Problem: &lp.Problem{A: matrix(t, 1, value)}})
		assert.Contains(t, file, "\n    C1        R1        "+want+"\n")
	}
}

func TestRefusalsComeBeforeAnyOutput(t *testing.T) {
	a := matrix(t, 1, 1)
	for want, m := range map[string]*mps.Model{
		"the model is nil":                   nil,
		"has no matrix":                      {},
		"2 row names for 1 rows":             {Problem: &lp.Problem{A: a}, RowNames: []string{"a", "b"}},
		"0 column names for 1 columns":       {Problem: &lp.Problem{A: a}, ColumnNames: []string{}},
		`"ninechars" is longer than the 8`:   {Problem: &lp.Problem{A: a}, ColumnNames: []string{"ninechars"}},
		`column "C1" lies between -Inf and`:  {Problem: &lp.Problem{A: a, Upper: []float64{1e25}}},
		`row "R1" lies between -6e+19 and 6`: {Problem: &lp.Problem{A: a, RowLower: []float64{-6e19}, RowUpper: []float64{6e19}}},
	} {
		var file strings.Builder
		require.ErrorContains(t, mps.WriteFixed(&file, m), want)
		assert.Empty(t, file.String())
	}
}

// constant is a square operator with one value everywhere, which counts its products.
type constant struct {
	size, products int
	value          float64
}

func (c *constant) Dims() (rows, cols int) { return c.size, c.size }
func (c *constant) MulT(dst, y []float64)  { c.Mul(dst, y) }
func (c *constant) Mul(dst, x []float64) {
	c.products++
	sum := 0.0
	for _, v := range x {
		sum += c.value * v
	}
	for i := range dst {
		dst[i] = sum
	}
}

func TestWriteRefusesNaNFromAnOperator(t *testing.T) {
	err := mps.Write(io.Discard, &mps.Model{Problem: &lp.Problem{A: &constant{size: 1, value: math.NaN()}}})
	assert.ErrorContains(t, err, `column "C1" is NaN in row "R1"`)
}

func TestWriteStopsAtTheFirstFailure(t *testing.T) {
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	a := &constant{size: 2000, value: 1}
	require.ErrorIs(t, mps.Write(w, &mps.Model{Problem: &lp.Problem{A: a}}), io.ErrClosedPipe)
	assert.Less(t, a.products, 10)
}

func TestASolutionNeedsNoNames(t *testing.T) {
	var b lp.Builder
	b.AtLeast(2, b.NonNegative(3).Times(1))
	problem, err := b.Problem()
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, mps.WriteSolution(&text, &mps.Model{Problem: problem}, &lp.Solution{X: []float64{2}, Y: []float64{3}}))
	require.Equal(t, "kind,name,value,dual\nvariable,C1,2,0\nrow,R1,2,3\n", text.String())
}
