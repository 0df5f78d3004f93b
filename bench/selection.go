package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
)

// crossValidation sets --cv 5 beside one fit at λ 1 and, where there is a test file, beside the best λ in hindsight.
func (b *bench) crossValidation() error {
	header("case", "λ", "seconds", "in fits at λ 1", "test accuracy", "best of the grid", "standard error")
	var costs []float64
	excess := math.Inf(-1)
	for _, c := range b.svmCases("exact") {
		train, test := []string{"train", b.path(c.File)}, b.path(strings.Replace(c.File, ".svm", ".test.svm", 1))
		if c.Name == "a9a" {
			test = b.path("classify/a1a.test.svm.gz")
		}
		accuracy, best, deviation := math.NaN(), math.NaN(), math.NaN()
		one, got := b.timed("l1svm", train...), b.timed("l1svm", append(train, "--cv", "5")...)
		b.check(reference{Name: c.Name}, got, 0)
		if data, err := datasets.Load(context.Background(), test, datasets.Options{}); err == nil {
			accuracy, best = b.testAccuracy(train, test, got.Lambda), 0
			for power := -4.0; power <= 4; power += 0.25 {
				best = max(best, b.testAccuracy(train, test, math.Pow(10, power)))
			}
			deviation = math.Sqrt(best * (100 - best) / float64(len(data.Y)))
			excess = max(excess, best-accuracy-max(0.5, deviation))
		}
		costs = append(costs, got.Seconds.Solve/one.Seconds.Solve)
		row(c.Name, figure(got.Lambda), figure(got.Seconds.Solve), figure(costs[len(costs)-1]), figure(accuracy), figure(best), figure(deviation))
	}
	fmt.Println()
	atMost("Geometric mean of the costs", geometricMean(costs), 20)
	atMost("Largest shortfall beyond half a point or the standard error", excess, 0)
	for _, c := range b.svmCases("large") {
		if c.Name != "news20" {
			continue
		}
		plain := b.temp("plain.svm")
		if _, err := writePlain(b.path(c.File), plain); err != nil {
			return err
		}
		got := b.timed("l1svm", "train", plain, "--cv", "5", "--test", b.path("classify/news20.test.svm.gz"))
		theirs := b.liblinear("-q", "-s", "5", plain, b.temp("liblinear.model"))
		atMost(fmt.Sprintf("news20, in %s s, over one fit of LIBLINEAR", figure(got.wall)), got.wall/theirs.seconds, 2)
		atLeast("Its test accuracy", 100*got.TestAccuracy, 78.5)
	}
	return nil
}

func (b *bench) testAccuracy(train []string, test string, lambda float64) float64 {
	got, err := b.once("l1svm", slices.Concat(train, []string{"--lambda", number(lambda), "--test", test})...)
	b.keep(err)
	return 100 * got.TestAccuracy
}

// cliffs divides the time at other λ and at a tight tolerance by that of each case's own fit.
func (b *bench) cliffs() error {
	factors := []float64{0.1, 0.3, 3, 10, 37, 100}
	titles := []string{"case", "seconds", "to 1e-6"}
	for _, factor := range factors {
		titles = append(titles, number(factor)+" λ")
	}
	header(titles...)
	worst := 0.0
	for _, c := range slices.Concat(b.svmCases("exact"), b.svmCases("large")) {
		own := b.timed("l1svm", b.trainArgs(c)...).solveTime()
		cells := []string{c.Name, figure(own)}
		add := func(flag string, value float64) {
			ratio := b.timed("l1svm", b.trainArgs(c, flag, number(value), "--time-limit", fmt.Sprintf("%fs", 1+10*own))...).solveTime() / own
			cells, worst = append(cells, figure(ratio)), max(worst, ratio)
		}
		add("--tol", 1e-6)
		for _, factor := range factors {
			add("--lambda", factor*c.Lambda)
		}
		row(cells...)
	}
	fmt.Println()
	atMost("Largest ratio", worst, 5)
	return nil
}

// networks runs sice with no flags, and beside huge.
func (b *bench) networks() error {
	header("case", "λ", "ridge", "edges", "seconds", "in fits at that λ")
	worst, stocks := 0.0, b.path("matrix/stocks.csv.gz")
	for _, file := range []string{stocks, b.path("classify/colon.svm.gz"), b.path("classify/leukemia.svm.gz")} {
		if name, _, _ := strings.Cut(filepath.Base(file), "."); b.only.MatchString(name) {
			got := b.timed("sice", "fit", file)
			b.check(reference{Name: name}, got, 0)
			cost := got.Seconds.Solve / b.timed("sice", "fit", file, "--lambda", number(got.Lambda), "--ridge", number(got.Ridge)).Seconds.Solve
			worst = max(worst, cost)
			row(name, figure(got.Lambda), figure(got.Ridge), whole(got.Edges), figure(got.Seconds.Solve), figure(cost))
		}
	}
	fmt.Println()
	atMost("Largest cost", worst, 10)
	if b.only.MatchString("stars") {
		timesFaster("stars on stocks", b.timed("sice", "fit", stocks, "--select", "stars").solveTime(), "huge", b.script("huge.R", "stars", stocks).time(), 5)
	}
	if b.only.MatchString("glasso") {
		timesFaster("stocks at λ 0.02", b.timed("sice", "fit", stocks, "--lambda", "0.02").solveTime(), "huge's graphical lasso", b.script("huge.R", "glasso", stocks, "0.02").time(), 3)
	}
	fmt.Println()
	header("graph, 100 × 1,000", "F1", "huge's F1")
	for _, graph := range []string{"band", "hub", "random", "cluster", "scale-free"} {
		if !b.only.MatchString(graph) {
			continue
		}
		file, found := b.temp("planted.csv"), b.temp("found.csv")
		if theirs := b.script("huge.R", "plant", file, graph).at(0); !math.IsNaN(theirs) {
			_, err := b.once("sice", "fit", file, "--edges", found)
			b.keep(err)
			ours, truth, right := b.pairsIn(found), b.pairsIn(file+".edges"), 0.0
			for _, pair := range ours {
				if slices.Contains(truth, pair) {
					right++
				}
			}
			row(graph, figure(2*right/float64(len(ours)+len(truth))), figure(theirs))
		}
	}
	return nil
}

func (b *bench) pairsIn(edges string) []string {
	text, err := os.ReadFile(edges)
	b.keep(err)
	return regexp.MustCompile(`(?m)^\d+,\d+`).FindAllString(string(text), -1)
}
