package mps_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/lp/mps"
)

const shop = `\ shop|Maximize| gain: 3 x + 2 y|Subject To| a: 2 x + y <= 8| b: x - y >= -1|Bounds| -1 <= y <= 2|End`

func TestLPTextInEveryDialect(t *testing.T) {
	want := read(t, lines("OBJSENSE MAX|ROWS| N gain| L a| G b|COLUMNS| x gain 3 a 2| x b 1| y gain 2 a 1| y b -1|"+
		"RHS| a 8 b -1|BOUNDS| LO y -1| UP y 2|ENDATA"))
	for name, text := range map[string]string{
		"CPLEX": shop,
		"GLPK":  `\* Problem: p *\||Maximize| gain: + 3 x + 2 y||Subject To| a: + 2 x + y <= 8| b: + x - y >= -1||Bounds| -1 <= y <= 2||End`,
		"HiGHS": `\ File written by HiGHS|max| obj: +3 x +2 y |st| a: +2 x +1 y <= +8| b: +1 x -1 y >= -1|bounds| -1 <= y <= 2|bin|gen|semi|end`,
		"Gurobi": `\ LP format - for model browsing.|Maximize|  3 x|   + 2 y|Subject To| a: 2 x + y|   <= 8| b: x - y >= -1|` +
			`Bounds| -1 <= y <= 2|Semi-Continuous|End`,
		"PuLP":   `\* p *\|Maximize|OBJ: 3 x + 2 y|Subject To|a: 2 x + y <= 8|b: x - y >= -1|Bounds|-1 <= y <= 2|End`,
		"Pyomo":  `\* p *\||max |gain:|+3 x|+2 y||s.t.||a:|+2 x|+1 y|<= 8||b:|+1 x|-1 y|>= -1||bounds|   0 <= x <= +inf|   -1 <= y <= 2|end`,
		"typed":  `MAXIMISE 3x+2*y \ gain|subject to:|a : 2x+y+1=<9 b:x+-y>-1|BOUND|y free|2>=y|y>=-.1e1|Semi-continuous|END|\ done`,
		"pasted": "Maximize|3\u00a0x + 2 y|such that|a: 2 x + y ≤ 8|b: −1 ≤ x − y ≤ 1e30|Bounds|2 ≥ y ≥ −1|End",
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, want, read(t, lines(text))) })
	}
	assert.Equal(t, want, read(t, compressed(t, lines(shop))))
}

func TestLPTextNames(t *testing.T) {
	for text, want := range map[string][]string{
		"min|x(a_1) + x[-1,b] + ~r_1 + 2e + 3e1e1 + caf\xe9|end":                     {"x(a_1)", "x[-1,b]", "~r_1", "e", "e1", "café"},
		`\ LP format - for model browsing.|min| a-b + t_10:30|st| r-1: a-b >= 1|end`: {"a-b", "t_10:30"},
		"min| gen + bin|st| st + max >= 1| end: end <= 2| min - x = 0|bounds|gen free|bin <= 1|general| bin|end": {
			"gen", "bin", "st", "max", "end", "min", "x",
		},
	} {
		m := read(t, lines(text))
		assert.Equal(t, want, m.ColumnNames)
		assert.Empty(t, m.Warnings)
	}
}

func TestLPTextRowsAndConstant(t *testing.T) {
	m := read(t, lines("max|2 + x + 5|st|-2 <= x + 1 <= 3|7: 4 >= 2 x >= 1|0 >= -1|-x = 0|e: <= 5|x >= -inf|end"))
	assert.Equal(t, []string{"R1", "7", "R3", "R4", "e", "R6"}, m.RowNames)
	assert.Equal(t, [][]float64{{1}, {2}, {0}, {-1}, {0}, {1}}, dense(m))
	p := m.Problem
	assert.Equal(t, [][]float64{{-1, -7}, {-3, 1, -1, 0, -inf, -inf}, {2, 4, inf, 0, 5, inf}},
		[][]float64{append(p.Cost, p.Offset), p.RowLower, p.RowUpper})
	assertWarning(t, read(t, lines(`min|x|\* constant term = 5 *\|end`)), "line 3: the objective's constant is only in a comment")
	assertWarning(t, read(t, lines("min|x + y|+ x|end")), `line 2: variable "x" is twice`)
	assertWarning(t, read(t, lines("st|x >= 1|end")), "no objective")
}

func TestLPTextBounds(t *testing.T) {
	for _, c := range []struct {
		bounds       string
		lower, upper float64
		warning      string
	}{
		{"", 0, inf, ""}, {"x Free", -inf, inf, ""}, {"x = -2", -2, -2, ""}, {"3 <= x", 3, inf, ""}, {"x >= -1e20", -inf, inf, ""},
		{"-Infinity <= x <= -1", -inf, -1, ""}, {"x <= 1|x <= 2", 0, 2, ""}, {"x <= -1", 0, -1, `line 4: variable "x" has a negative upper`},
		{"binary|x", 0, 1, ""}, {"x = 1|binaries x", 1, 1, ""}, {"generals|x", 0, inf, ""}, {"y <= 1", 0, inf, `"y" is in neither`},
	} {
		m := read(t, lines("min|x|bounds|"+c.bounds+"|end"))
		assert.Equal(t, []float64{c.lower, c.upper}, []float64{m.Problem.Lower[0], m.Problem.Upper[0]}, c.bounds)
		assertWarning(t, m, c.warning)
	}
}

func TestLPTextErrors(t *testing.T) {
	const head = "min|x|st|"
	for text, want := range map[string]string{
		`\ note|x + y`: "line 2: \"x\" is not expected", "min|x y": `line 2: "y" is not expected`, "min|x|c: x >= 1": "Subject To on a line",
		"min|x + [ x ^ 2 ] / 2": "quadratic", "min|x * y": "quadratic", "min|x^2": "quadratic", "min|x|max|y": "out of place",
		"min multi-objectives|a: x": "several objectives", "min|1,5x": `"1,5x" is neither`, "min|1e999 x": "neither", "min|1/2 x": "neither",
		"min|1e308 x + 1e308 x": "add up", "min|x + inf y": "finite coefficient", "min|x + nan": "finite coefficient",
		head + "x <= 2 y|+ z >= 1": "line 4: \"y\" is not expected", head + "x <= y": "variables on the left", head + "x <= 2 + 3": "one number",
		head + "x + y|c: x >= 1": "and then <=", head + "1 <= x >= 2": "no range", head + "1 <= x|c: x >= 1": "no range",
		head + "b = 1 -> x >= 1": "indicator", head + "x >= 1e20": "no value meets", head + "x <= 4;": "semicolon",
		head + "x >= 1|Subject To": "out of place", head + "sos|s: S1:: x:1": "beyond a linear", head + "semi|x": "beyond a linear",
		head + "Lazy Constraints|x >= 1": "beyond a linear", head + "general|x": "ReadOptions.Relax", head + "end|x": "follows End",
		head + "bounds|x + y <= 1": "write a bound", head + "bounds|2 x <= 1": "not expected", head + "bounds|x <= 2 y": "write a bound",
		head + "bounds|x <= 2 + 3": "not expected",
	} {
		_, err := mps.Read(t.Context(), strings.NewReader(lines(text+"|end")), mps.ReadOptions{Name: "m.lp"})
		require.ErrorContains(t, err, want, text)
		assert.Regexp(t, `^m\.lp: line \d+: .+; \w`, err.Error(), "a place, a cause and a remedy")
	}
}

func TestEveryCutOfLPTextIsAnError(t *testing.T) {
	for _, file := range []string{strings.TrimSpace(lines(shop)), compressed(t, lines(shop))} {
		for n := range len(file) {
			_, err := mps.Read(t.Context(), strings.NewReader(file[:n]), mps.ReadOptions{})
			require.Error(t, err, "the first %d bytes", n)
		}
	}
}

func TestLPTextMayBreakBetweenAnyTokens(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	gap := func() string { return []string{"", " ", "\n", " \\ note\n\t"}[rng.IntN(4)] }
	for range 100 {
		want, text := make([][]float64, 3), "min\n0 x0 + 0 x1 + 0 x2\nst"
		for i := range want {
			want[i], text = make([]float64, 3), text+"\n"
			for range 1 + rng.IntN(5) {
				j, sign, size := rng.IntN(3), rng.IntN(2), rng.ExpFloat64()*1e-4
				want[i][j] += float64(1-2*sign) * size
				text += fmt.Sprintf("%c%s%g%sx%d%s", "+-"[sign], gap(), size, gap(), j, gap())
			}
			text += "<=" + gap() + "1"
		}
		require.Equal(t, want, dense(read(t, text+"\nend")), text)
	}
}

func TestSenseOverridesTheFile(t *testing.T) {
	for _, text := range []string{"min|2 x + 1|end", "max|2 x + 1|end", "OBJSENSE MAX|" + small + "RHS| obj -1|ENDATA"} {
		for sense, sign := range map[mps.Sense]float64{mps.Minimize: 1, mps.Maximize: -1} {
			m, err := mps.Read(t.Context(), strings.NewReader(lines(text)), mps.ReadOptions{Sense: sense})
			require.NoError(t, err)
			assert.Equal(t, sign < 0, m.Maximize)
			assert.Equal(t, []float64{2 * sign, sign}, append(m.Problem.Cost, m.Problem.Offset))
		}
	}
}

func FuzzLPText(f *testing.F) {
	f.Add(lines(shop))
	f.Add(lines(`\ LP format - for model browsing|min|a-b + 1|st|-1 <= 2 * x[1] <= inf|bounds|x free|bin|x|semi-continuous|end`))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := mps.Read(t.Context(), strings.NewReader("\\\n"+text), mps.ReadOptions{Name: "m.lp", Relax: true})
		if err != nil {
			require.ErrorContains(t, err, "m.lp: ")
			return
		}
		require.NoError(t, m.Problem.Validate())
	})
}
