package mps_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/lp/mps"
	"github.com/sparselp/sparselp/sparse"
)

func randomValues(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for k := range values {
		if random.IntN(3) > 0 {
			values[k] = random.NormFloat64() * math.Pow10(random.IntN(25)-12)
		}
	}
	return values
}

func randomBounds(random *rand.Rand, n int) (lower, upper []float64) {
	lower, upper = randomValues(random, n), randomValues(random, n)
	for k := range n {
		lower[k], upper[k] = min(lower[k], upper[k]), max(lower[k], upper[k])
		switch random.IntN(6) {
		case 0:
			lower[k] = -inf
		case 1:
			upper[k] = inf
		case 2:
			lower[k], upper[k] = -inf, inf
		case 3:
			lower[k] = upper[k]
		}
	}
	return lower, upper
}

func randomNames(random *rand.Rand, n int, stems []string) (names []string) {
	for k := range n {
		names = append(names, fmt.Sprint(stems[random.IntN(len(stems))], k))
	}
	return names
}

func randomModel(t *testing.T, random *rand.Rand, stems []string) *mps.Model {
	rows, cols := 1+random.IntN(6), 1+random.IntN(6)
	p := &lp.Problem{
		A: matrix(t, cols, randomValues(random, rows*cols)...), Cost: randomValues(random, cols), Offset: randomValues(random, 1)[0],
	}
	p.Lower, p.Upper = randomBounds(random, cols)
	p.RowLower, p.RowUpper = randomBounds(random, rows)
	return &mps.Model{
		Name: "RANDOM", Problem: p, Maximize: random.IntN(2) == 0,
		RowNames: randomNames(random, rows, stems), ColumnNames: randomNames(random, cols, stems),
	}
}

func assertClose(t *testing.T, want, got []float64, tolerance float64) {
	t.Helper()
	require.Len(t, got, len(want))
	for k := range want {
		if want[k] != got[k] {
			require.InEpsilon(t, want[k], got[k], tolerance)
		}
	}
}

// assertSameProblem allows row bounds the rounding that a range adds.
func assertSameProblem(t *testing.T, want, got *lp.Problem, tolerance float64) {
	t.Helper()
	wantStart, wantIndex, wantValue := want.A.(*sparse.Matrix).Raw()
	start, index, value := got.A.(*sparse.Matrix).Raw()
	require.Equal(t, wantStart, start)
	require.Equal(t, fmt.Sprint(wantIndex), fmt.Sprint(index))
	assertClose(t, wantValue, value, tolerance)
	assertClose(t, append([]float64{want.Offset}, want.Cost...), append([]float64{got.Offset}, got.Cost...), tolerance)
	assertClose(t, want.Lower, got.Lower, tolerance)
	assertClose(t, want.Upper, got.Upper, tolerance)
	assertClose(t, want.RowLower, got.RowLower, 3*tolerance+0x1p-51)
	assertClose(t, want.RowUpper, got.RowUpper, 3*tolerance+0x1p-51)
}

func TestRoundTrip(t *testing.T) {
	for _, format := range []struct {
		write     writeFunc
		stems     []string
		tolerance float64
	}{
		{mps.Write, []string{"", "x", "a$", "é", "a_rather_long_name"}, 0},
		{mps.WriteFixed, []string{"", "x", "a$", "é", "a b ", "sevench"}, 5e-7},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		for range 300 {
			m := randomModel(t, random, format.stems)
			back := read(t, written(t, format.write, m))
			assertSameProblem(t, m.Problem, back.Problem, format.tolerance)
			back.Problem = m.Problem
			require.Equal(t, m, back)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(spaced)
	f.Add(lines("OBJSENSE MAX|" + small + " M 'MARKER' 'INTORG'| y r 1|RHS| r 4|RANGES| r 1|BOUNDS| UP x -1|ENDATA"))
	f.Add(lines("ROWS|COLUMNS|ENDATA"))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := mps.Read(t.Context(), strings.NewReader(text), mps.ReadOptions{Name: "m.mps", Relax: true})
		if err != nil {
			require.Contains(t, err.Error(), "m.mps: ")
			return
		}
		require.NoError(t, m.Problem.Validate())
		var file strings.Builder
		if err := mps.Write(&file, m); err != nil {
			require.ErrorContains(t, err, "1e20", "only a side and a range that add up to that much cannot be written")
			return
		}
		assert.Equal(t, m.Problem.Cost, read(t, file.String()).Problem.Cost)
	})
}

func TestNetlib(t *testing.T) {
	folder := os.Getenv("SPARSELP_DATA")
	if folder == "" {
		t.Skip("SPARSELP_DATA does not name the folder of benchmark data")
	}
	feasible, _ := filepath.Glob(filepath.Join(folder, "netlib", "*.mps.gz"))
	infeasible, _ := filepath.Glob(filepath.Join(folder, "netlib", "infeasible", "*.mps.gz"))
	require.NotEmpty(t, feasible)
	// Rows, columns and non-zeros, as Clp counts them.
	sizes := map[string][3]int{"afiro.mps.gz": {27, 32, 83}, "blend.mps.gz": {74, 83, 491}, "forplan.mps.gz": {161, 421, 4563}}
	for _, path := range append(feasible, infeasible...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file, err := os.ReadFile(path)
			require.NoError(t, err)
			m := read(t, string(file))
			if want, found := sizes[filepath.Base(path)]; found {
				assert.Equal(t, want, [3]int{len(m.RowNames), len(m.ColumnNames), m.Problem.A.(*sparse.Matrix).NonZeros()})
			}
			for _, write := range writers {
				assertSameProblem(t, m.Problem, read(t, written(t, write, m)).Problem, 0)
			}
		})
	}
}
