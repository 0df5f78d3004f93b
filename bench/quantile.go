package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"
)

type quantileCase struct {
	reference
	Quantile, Lambda float64
}

// regression writes a table of normal features, of which at most twenty matter, and a response with heavy tails.
func (b *bench) regression(rows, cols int) string {
	rng, path := rand.New(rand.NewPCG(1, 4)), b.temp("regression.csv")
	var text []byte
	for j := range cols {
		text = fmt.Appendf(text, "x%d,", j+1)
	}
	text = append(text, "y\n"...)
	for range rows {
		response := distuv.StudentsT{Sigma: 1, Nu: 3, Src: rng}.Rand()
		for j := range cols {
			x := rng.NormFloat64()
			if j < 20 {
				response += x * math.Cos(float64(j))
			}
			text = append(strconv.AppendFloat(text, x, 'f', 5, 64), ',')
		}
		text = append(strconv.AppendFloat(text, response, 'f', 5, 64), '\n')
	}
	b.keep(os.WriteFile(path, text, 0o600))
	return path
}

func (c quantileCase) args() []string {
	return []string{"train", c.File, "--quantile", number(c.Quantile), "--lambda", number(c.Lambda), "--tol", "1e-6"}
}

// quantreg returns the time of one of its methods, and checks our bound against the objective that it reached.
func (b *bench) quantreg(c quantileCase, method string, ours result) timing {
	theirs := b.script("quantreg.R", c.File, number(c.Quantile), method, number(c.Lambda))
	if ours.Bound > theirs.at(1)*(1+referenceDigits) {
		b.fail(c.Name, "the bound is above the objective of quantreg's "+method)
	}
	return theirs.time()
}

func (b *bench) quantile() error {
	header("case", "peak MB", "seconds", "fn", "pfn", "ratio to the quicker")
	var ratios []float64
	run := func(c quantileCase) result {
		got := b.timed("quantile", c.args()...)
		b.check(c.reference, got, 1e-6)
		plain, preprocessed := b.quantreg(c, "fn", got).seconds, b.quantreg(c, "pfn", got).seconds
		quicker := plain
		if preprocessed < plain {
			quicker = preprocessed
		}
		ratios = append(ratios, quicker/got.Seconds.Solve)
		row(c.Name, figure(got.megabytes), figure(got.Seconds.Solve), figure(plain), figure(preprocessed), figure(quicker/got.Seconds.Solve))
		return got
	}
	var diamonds quantileCase
	var onDiamonds result
	for _, c := range b.cases.Quantile {
		if c.File = b.path(c.File); b.only.MatchString(c.Name) {
			diamonds, onDiamonds = c, run(c)
		}
	}
	for _, size := range [][2]int{{10_000, 5}, {10_000, 20}, {100_000, 10}, {100_000, 50}, {1_000_000, 20}} {
		if name := fmt.Sprintf("generated %d × %d", size[0], size[1]); b.only.MatchString(name) {
			run(quantileCase{reference{Name: name, File: b.regression(size[0], size[1])}, 0.5, 0})
		}
	}
	if fmt.Println(); len(ratios) > 0 {
		atLeast("Geometric mean of the ratios", geometricMean(ratios), 5)
		atLeast("Smallest ratio", slices.Min(ratios), 1)
		b.headline(fmt.Sprintf("Quantile regression, mean of %d", len(ratios)), "quantreg", comparison{ratios: ratios})
	}
	if b.only.MatchString("lasso") {
		c := quantileCase{reference{Name: "lasso", File: b.regression(200, 2000)}, 0.5, 10}
		got := b.timed("quantile", c.args()...)
		b.check(c.reference, got, 1e-6)
		timesFaster("200 × 2,000 at λ 10", got.Seconds.Solve, "rq.fit.lasso", b.quantreg(c, "lasso", got), 100)
	}
	if diamonds.File != "" {
		timesFaster(diamonds.Name, onDiamonds.Seconds.Solve, "scikit-learn", b.script("peers.py", "quantile", diamonds.File, number(diamonds.Quantile)).time(), 100)
	}
	return nil
}

// panel writes a table with a group, five normal features and a response. Unless it is balanced, each group has one row
// and the others fall at random.
func (b *bench) panel(rows, groups int, balanced bool) string {
	rng, path := rand.New(rand.NewPCG(1, 11)), b.temp("panel.csv")
	text := []byte("group,a,b,c,d,e,y\n")
	for i := range rows {
		group := i % groups
		if i >= groups && !balanced {
			group = rng.IntN(groups)
		}
		response := 2*math.Sin(float64(group)) + distuv.StudentsT{Sigma: 1, Nu: 3, Src: rng}.Rand()
		text = fmt.Appendf(text, "g%d,", group)
		for j := range 5 {
			x := rng.NormFloat64()
			text, response = fmt.Appendf(text, "%.5f,", x), response+x*math.Cos(float64(j))
		}
		text = fmt.Appendf(text, "%.5f\n", response)
	}
	b.keep(os.WriteFile(path, text, 0o600))
	return path
}

func (b *bench) fixedEffects() error {
	for _, c := range []struct {
		rows, groups int
		balanced     bool
	}{{120_000, 12_000, true}, {400_000, 200_000, true}, {400_000, 200_000, false}} {
		name := fmt.Sprintf("%d effects in %d rows, balanced %t", c.groups, c.rows, c.balanced)
		if b.only.MatchString(name) {
			fit := quantileCase{reference{Name: name, File: b.panel(c.rows, c.groups, c.balanced)}, 0.5, 0}
			got := b.timed("quantile", append(fit.args(), "--categorical", "group")...)
			b.check(fit.reference, got, 1e-6)
			timesFaster(name, got.Seconds.Solve, "sfn", b.quantreg(fit, "sfn", got), 2)
		}
	}
	return nil
}
