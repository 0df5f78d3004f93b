package mps_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/sparselp/sparselp/lp/mps"
	"github.com/sparselp/sparselp/sparse"
)

var inf = math.Inf(1)

// lines lets a test put a file on one line, with "|" for a line end.
func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") + "\n" }

// small is five lines that declare the column x and the row r.
const small = "ROWS| N obj| L r|COLUMNS| x obj 2 r 3|"

func read(t *testing.T, text string) *mps.Model {
	t.Helper()
	m, err := mps.Read(t.Context(), strings.NewReader(text), mps.ReadOptions{Name: "m.mps", Relax: true})
	require.NoError(t, err, text)
	return m
}

func dense(m *mps.Model) [][]float64 {
	a := m.Problem.A.(*sparse.Matrix)
	rows, cols := a.Dims()
	entries := make([][]float64, rows)
	for i := range entries {
		for j := range cols {
			entries[i] = append(entries[i], a.At(i, j))
		}
	}
	return entries
}

func assertWarning(t *testing.T, m *mps.Model, want string) {
	t.Helper()
	if want == "" {
		assert.Empty(t, m.Warnings)
		return
	}
	require.Len(t, m.Warnings, 1)
	assert.Contains(t, m.Warnings[0], want)
}

const spaced = `* Names with spaces call for fixed columns.
NAME          MILL     (A DESCRIPTION)
ROWS
 G  MIN MIX
 N  NET COST
 L  $CAP      $ a comment
COLUMNS
    RYE 1     $CAP                1.   NET COST            .2
    RYE 1     MIN MIX            1.5   $ another
    OAT$      NET COST         3D+00   MIN MIX   0.333333333333333333
    OAT$      $CAP                 0
RHS
    RHS 1     MIN MIX              4
              $CAP                 3   NET COST            -7
BOUNDS
 UP           RYE 1                9
 FR SET 1     OAT$
ENDATA
`

func TestFixedColumns(t *testing.T) {
	m := read(t, spaced)
	assert.Equal(t, "MILL", m.Name)
	assert.Equal(t, []string{"MIN MIX", "$CAP"}, m.RowNames)
	assert.Equal(t, []string{"RYE 1", "OAT$"}, m.ColumnNames)
	assert.Equal(t, [][]float64{{1.5, 1.0 / 3}, {1, 0}}, dense(m))
	p := m.Problem
	assert.Equal(t, 3, p.A.(*sparse.Matrix).NonZeros())
	assert.Equal(t, [][]float64{{0.2, 3}, {7}, {0, -inf}, {9, inf}, {4, -inf}, {inf, 3}},
		[][]float64{p.Cost, {p.Offset}, p.Lower, p.Upper, p.RowLower, p.RowUpper})
	assert.Empty(t, m.Warnings)
}

func compressed(t *testing.T, text string) string {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return file.String()
}

func TestSpellingsOfOneModel(t *testing.T) {
	clean := lines(small + "RHS| RHS r 4|BOUNDS| UP B x 5|ENDATA")
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	require.NoError(t, err)
	for name, text := range map[string]string{
		"gzip":         compressed(t, clean),
		"UTF-16":       wide,
		"DOS":          "\ufeff" + strings.ReplaceAll(clean, "\n", " \r\n\r\n") + "\x1a",
		"tabs":         strings.ReplaceAll(clean, " ", "\t"),
		"no-break":     strings.ReplaceAll(clean, " ", "\u00a0"),
		"no indent":    strings.ReplaceAll(clean, "\n ", "\n"),
		"all indented": " " + strings.ReplaceAll(clean, "\n", "\n "),
		"no line end":  strings.TrimSpace(clean),
		"no set names": lines(small + "RHS| r 4|BOUNDS| UP x 5|ENDATA"),
		"bounds first": lines(small + "BOUNDS| UP x 5|RANGES|RHS| r 4|ENDATA|* done"),
		"small case":   lines("name|rows| n obj| l r|columns| x obj 2 r 3|rhs| r 4|bounds| up x 5|endata"),
		"exponents":    lines(small + "RHS| r +.4D1|BOUNDS| UP x 50.d-1|ENDATA"),
		"comments":     lines("ROWS| N obj $ cost| L r|COLUMNS|* x r 9| x obj 2 $ r 9| x r 3|RHS| r 4|BOUNDS| UP x 5|ENDATA"),
		"free, and by chance within the fixed fields": lines("ROWS| N  obj| L  r|COLUMNS|    x obj 2   r 3|" +
			"RHS|    r 4|BOUNDS| UP B x 5|ENDATA"),
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, read(t, clean), read(t, text)) })
	}
}

func TestUnusualNames(t *testing.T) {
	m := read(t, lines("ROWS| N obj| E $| E $r| E RHS| E 7|COLUMNS| $x $ 1 $r 2| caf\xe9 RHS 3 7 4|RHS| RHS RHS 5| 7 6 $r 8|ENDATA"))
	assert.Equal(t, []string{"$x", "café"}, m.ColumnNames)
	assert.Equal(t, [][]float64{{1, 0}, {2, 0}, {0, 3}, {0, 4}}, dense(m))
	assert.Equal(t, []float64{0, 8, 5, 6}, m.Problem.RowLower)
}

func TestSenseAndConstant(t *testing.T) {
	for head, sign := range map[string]float64{
		"": 1, "OBJSENSE MIN|": 1, "OBJSENSE| MINIMIZE|": 1,
		"OBJSENSE MAX|": -1, "OBJSENSE|    MAX|": -1, "OBJSENSE|MAX|": -1, "NAME a|OBJSENSE MAXIMIZE|": -1,
		"objsense| maximise|NAME a|": -1, "*SENSE:Maximize|OBJSENSE| MAX|": -1,
	} {
		m := read(t, lines(head+small+"RHS| RHS obj 10|ENDATA"))
		assert.Equal(t, sign < 0, m.Maximize, head)
		assert.Equal(t, []float64{2 * sign, -10 * sign}, append(m.Problem.Cost, m.Problem.Offset), head)
		assert.Empty(t, m.Warnings)
	}
	assert.Equal(t, []float64{-2}, read(t, lines(small+"OBJSENSE| MAX|ENDATA")).Problem.Cost)
	assertWarning(t, read(t, lines("*SENSE:Maximize|"+small+"ENDATA")), "line 1: only a comment says to maximise")
}

func TestChoiceOfObjective(t *testing.T) {
	const body = "ROWS| N a| N b| G r|COLUMNS| x a 1 b 2| x r 3|RHS| a 4 b 5|ENDATA"
	for head, want := range map[string][]float64{"": {1, -4}, "OBJNAME b|": {2, -5}, "OBJNAME| b|": {2, -5}} {
		m := read(t, lines(head+body))
		assert.Equal(t, want, append(m.Problem.Cost, m.Problem.Offset))
		assert.Equal(t, [][]float64{{3}}, dense(m))
		assertWarning(t, m, "is dropped")
	}
	assertWarning(t, read(t, lines("ROWS| G r|COLUMNS| x r 1|ENDATA")), "the objective is zero")
}

func TestRowBounds(t *testing.T) {
	for _, c := range []struct {
		kind, side, width string
		lower, upper      float64
	}{
		{"E", "4", "", 4, 4}, {"E", "4", "3", 4, 7}, {"E", "4", "-3", 1, 4}, {"E", "4", "0", 4, 4},
		{"L", "4", "", -inf, 4}, {"L", "4", "3", 1, 4}, {"L", "4", "-3", 1, 4}, {"L", "4", "0", 4, 4},
		{"G", "4", "", 4, inf}, {"G", "4", "3", 4, 7}, {"G", "4", "-3", 4, 7}, {"G", "4", "0", 4, 4},
		{"L", "1e20", "", -inf, inf}, {"G", "-Inf", "", -inf, inf}, {"E", "4", "-1e30", -inf, 4},
		{"G", "1e-6", "", 1e-6, inf}, {"L", "9.9e19", "", -inf, 9.9e19},
	} {
		text := "ROWS| N obj| " + c.kind + " r|COLUMNS| x r 1|RHS| r " + c.side
		if c.width != "" {
			text += "|RANGES| r " + c.width
		}
		p := read(t, lines(text+"|ENDATA")).Problem
		assert.Equal(t, []float64{c.lower, c.upper}, append(p.RowLower, p.RowUpper...), text)
	}
	assertWarning(t, read(t, lines(small+"RANGES| R obj 1|ENDATA")), `line 7: the range of row "obj" is ignored`)
}

func TestColumnBounds(t *testing.T) {
	for _, c := range []struct {
		bounds       string
		lower, upper float64
		warning      string
	}{
		{"", 0, inf, ""}, {"UP B x 0", 0, 0, ""}, {"LO x -2", -2, inf, ""}, {"FX x -2", -2, -2, ""},
		{"FR x", -inf, inf, ""}, {"FR B x", -inf, inf, ""}, {"FR x 0", -inf, inf, ""}, {"FR B x 0", -inf, inf, ""},
		{"MI x", -inf, inf, ""}, {"UP x 3| MI x", -inf, 3, ""}, {"PL x", 0, inf, ""},
		{"UP x -1", -inf, -1, `m.mps: line 7: column "x" has a negative upper bound`},
		{"UP x -1| LO x 0", 0, -1, ""}, {"LO x -3| UP x -1", -3, -1, ""}, {"UP x 2| UP x 2", 0, 2, ""},
		{"LO x -1e20| UP x 1e20", -inf, inf, ""}, {"LO x -Infinity| UP x +inf", -inf, inf, ""},
		{"BV B x", 0, 1, ""}, {"LI x 2| UI x 5", 2, 5, ""},
		{"UP B x 2| UP C x 3| LO C x 1", 0, 2, `line 8: BOUNDS set "C" is ignored`},
	} {
		t.Run(c.bounds, func(t *testing.T) {
			m := read(t, lines(small+"BOUNDS| "+c.bounds+"|ENDATA"))
			assert.Equal(t, []float64{c.lower, c.upper}, append(m.Problem.Lower, m.Problem.Upper...))
			assertWarning(t, m, c.warning)
		})
	}
}

func TestAColumnMayBeOnlyInBounds(t *testing.T) {
	for bound, upper := range map[string]float64{"UP B y 1": 1, "FR B y": inf, "UP y 1| LO y 0": 1} {
		m := read(t, lines(small+"BOUNDS| "+bound+"|ENDATA"))
		assert.Equal(t, []string{"x", "y"}, m.ColumnNames)
		assert.Equal(t, [][]float64{{3, 0}}, dense(m))
		assert.Equal(t, []float64{inf, upper}, m.Problem.Upper)
		assertWarning(t, m, `line 7: column "y" is only in BOUNDS`)
	}
}

func TestEndlessCommentsAreRefused(t *testing.T) {
	for _, mark := range []string{"*", `\`} {
		text := strings.Repeat(mark+strings.Repeat("c", 1<<10)+"\n", 33<<10)
		_, err := mps.Read(t.Context(), strings.NewReader(text), mps.ReadOptions{})
		assert.ErrorContains(t, err, "32 MiB of blanks and comments")
	}
}

func TestOnlyTheFirstSetCounts(t *testing.T) {
	m := read(t, lines(small+"RHS| A r 4| B r 5| C r 6|RANGES| B r 1| A r 2|ENDATA"))
	assert.Equal(t, []float64{3, 4}, append(m.Problem.RowLower, m.Problem.RowUpper...))
	require.Len(t, m.Warnings, 2)
	assert.Regexp(t, `line 8: RHS set "B" is ignored.*\(and 1 more like it\)`, m.Warnings[0])
	assert.Contains(t, m.Warnings[1], `line 12: RANGES set "A" is ignored`)
}

func TestRelaxedMarkers(t *testing.T) {
	m := read(t, lines(small+" M 'MARKER' 'INTORG'| a r 1| b r 1| c r 1| M 'MARKER' 'INTEND'| d r 1|BOUNDS| UP b 7| LO c 2|ENDATA"))
	assert.Equal(t, []float64{inf, 1, 7, inf, inf}, m.Problem.Upper)
	assertWarning(t, m, `line 7: integer column "a" has no bounds`)
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"* nothing":                           "the file is empty",
		"a,b|1,2":                             `line 1: "a,b" stands before ROWS`,
		"max: 3x;":                            "lp_solve FILE",
		small + "ENDATA|QUADOBJ":              `line 7: "QUADOBJ" follows ENDATA`,
		"OBJSENSE UP":                         `line 1: "UP" is not an objective sense`,
		"OBJSENSE|ROWS":                       "line 2: OBJSENSE has no value",
		"OBJSENSE MAX| MIN":                   `line 2: "MIN" follows the value`,
		"OBJNAME a| b":                        "line 2: OBJNAME has a second value",
		"OBJNAME r|" + small:                  `line 5: OBJNAME gives "r", but`,
		"NAME a|ENDATA":                       "line 2: ENDATA is out of place",
		"ROWS| X r":                           `line 2: "X" is not a row type`,
		"ROWS| N r| L r":                      `line 3: row "r" is declared twice`,
		"ROWS| N obj| L a b":                  "line 3: wrong number of fields",
		"ROWS| N  a b| L c":                   "line 3: the line leaves the fixed columns",
		small + "ROWS":                        "line 6: ROWS is out of place",
		small + "EXTRAS":                      `line 6: "EXTRAS" is neither`,
		small + " y r 1":                      "line 6: the file ends without ENDATA",
		small + " y r":                        "line 6: wrong number of fields",
		small + " y s 1":                      `line 6: there is no row "s"`,
		small + " y r 1 $s 1":                 `line 6: there is no row "$s"`,
		small + " x r 0":                      `line 6: column "x" has a second entry in row "r"`,
		small + " y obj 1 obj 1":              `line 6: column "y" has a second entry in row "obj"`,
		small + " y r 1| x r 1":               `line 7: column "x" comes back`,
		small + " y r NaN":                    `line 6: "NaN" is not a number`,
		small + " y r 1,5":                    `line 6: "1,5" is not a number`,
		small + " y r 1e999":                  `line 6: "1e999" is not a number`,
		small + " y r inf":                    `line 6: column "y" is infinite`,
		small + " M 'MARKER' 'INTORG'| y r 1": `line 7: column "y" is integer, and only continuous variables are supported; use ReadOptions.Relax`,
		small + "RHS| B s 1":                  `line 7: there is no row "s"`,
		small + "RHS| r 1| r 2":               `line 8: row "r" already has a right-hand side, on line 7`,
		small + "RHS| r -1e30":                "line 7: no point meets",
		small + "RHS| obj inf":                "line 7: the constant of the objective",
		small + "RHS| r 1e30|RANGES| r 1":     `line 9: row "r" has a range and an infinite`,
		small + "RANGES| r 1 r 2":             `line 7: row "r" already has a range`,
		small + "BOUNDS| UP B x":              "line 7: wrong number of fields",
		small + "BOUNDS| XX B x 1":            `line 7: "XX" is not a bound type`,
		small + "BOUNDS| LO x 1e20":           "line 7: no value meets the infinite lower",
		small + "BOUNDS| UP x -inf":           "line 7: no value meets the infinite upper",
		small + "BOUNDS| UP x 1| FR x":        "line 8: line 7 already set this bound",
		small + "BOUNDS| BV x":                "ReadOptions.Relax",
		small + "BOUNDS| LI x 1":              "ReadOptions.Relax",
		small + "BOUNDS| UI x 1":              "ReadOptions.Relax",
		small + "ENDATA|NAME a|QMATRIX":       `line 7: "NAME a" follows ENDATA`,
		"ROWS| N  c| L  r|COLUMNS|    x c 1     r         2": "line 5: the line has one meaning in fixed format and another",
	} {
		_, err := mps.Read(t.Context(), strings.NewReader(lines(text)), mps.ReadOptions{Name: "m.mps"})
		require.ErrorContains(t, err, want, text)
		assert.Regexp(t, `^m\.mps: .+; \w`, err.Error(), "a file, a cause and a remedy")
	}
}

func TestRelaxAdmitsNothingButIntegers(t *testing.T) {
	for _, extra := range []string{
		"QUADOBJ", "QMATRIX", "QSECTION obj", "QCMATRIX r", "CSECTION k 0 QUAD", "SOS", "INDICATORS", "LAZYCONS",
		"BOUNDS| SC B x 4", " S1 M 'MARKER' 'SOSORG'",
	} {
		_, err := mps.Read(t.Context(), strings.NewReader(lines(small+extra+"|ENDATA")), mps.ReadOptions{Relax: true})
		assert.ErrorContains(t, err, "solver for such models", extra)
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for _, file := range []string{strings.TrimSpace(spaced), compressed(t, spaced)} {
		for n := range len(file) {
			_, err := mps.Read(t.Context(), strings.NewReader(file[:n]), mps.ReadOptions{})
			require.Error(t, err, "the first %d bytes", n)
		}
	}
}

func TestCancelledRead(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := mps.Read(ctx, strings.NewReader(spaced), mps.ReadOptions{})
	assert.ErrorIs(t, err, context.Canceled)
}
