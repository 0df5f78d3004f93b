package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/sparse"
)

// hard runs instances of the papers' own kinds, whose answers are not small.
func (b *bench) hard() error {
	for _, part := range []struct {
		name string
		run  func() error
	}{{"sonar", b.manyAnchors}, {"micromass", b.sparseCandidates}, {"ocr", b.longCandidates}, {"digits", b.highRank}, {"words", b.largeGraph}, {"news20", b.lastDigits}, {"shuttle", b.rareClasses}} {
		if b.only.MatchString(part.name) {
			b.keep(part.run())
		}
	}
	return nil
}

// earlier runs a command of the build that -against names, once.
func (b *bench) earlier(command string, args ...string) timing {
	if b.against == "" {
		return noTiming
	}
	got, err := summarise(filepath.Join(b.against, command), args)
	b.keep(err)
	return timing{got.Seconds.Solve, "the other build"}
}

func (b *bench) manyAnchors() error {
	for _, c := range []struct{ noise, optimum float64 }{{0.01, 187.4511793}, {0.05, 106.6841314}, {0.1, 0}} {
		args, r := []string{"fit", "example:sonar", "--noise", number(c.noise), "--tol", "1e-6"}, reference{Name: "sonar at noise " + number(c.noise), Optimum: c.optimum}
		got := b.timed("nmf", args...)
		b.check(r, got, 1e-6)
		timesFaster(fmt.Sprintf("%s, with %d anchors", r.Name, len(got.Anchors)), got.solveTime(), "HiGHS", b.raceCommand(r, "nmf", args...), 10)
	}
	return nil
}

// frequent returns the columns that have most entries, in their order, as rows.
func frequent(x *sparse.Matrix, count int) (*sparse.Matrix, error) {
	_, sizes := operator.Sizes(x)
	columns := sampling.Range(nil, len(sizes))
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	return operator.Rows(x.Transpose(), slices.Sorted(slices.Values(columns[:count])))
}

func (b *bench) sparseCandidates() error {
	news, err := b.load("classify/news20.svm.bz2", datasets.Unlabelled)
	if err != nil {
		return err
	}
	documents := sampling.Range(nil, 931)
	for at := range documents {
		documents[at] *= 17
	}
	x, err := operator.Rows(news.X, documents)
	if err != nil {
		return err
	}
	if x, err = frequent(x, 1299); err != nil {
		return err
	}
	path := b.stored(datasets.New(x, nil))
	for _, noise := range []string{"0.01", "0.5"} {
		got := b.timed("nmf", "fit", path, "--noise", noise, "--tol", "1e-3")
		what := fmt.Sprintf("1,299 words of 931 documents at noise %s, with %d anchors", noise, len(got.Anchors))
		timesFaster(what, got.solveTime(), "HiGHS on the columns apart", b.script("hosts.py", "columns", path, noise).time(), 5)
	}
	return nil
}

func (b *bench) longCandidates() error {
	census, err := b.load("classify/a9a.svm.gz", datasets.Unlabelled)
	if err != nil {
		return err
	}
	n, d := census.X.Dims()
	got := b.timed("nmf", "fit", b.stored(datasets.New(census.X.Transpose(), nil)), "--noise", "0.01", "--tol", "1e-3")
	one := b.timed("quantile", "train", b.path("classify/a9a.svm.gz"))
	atMost(fmt.Sprintf("The features of a9a at noise 0.01, %s s in fits of quantile", figure(got.Seconds.Solve)), got.solveTime()/one.Seconds.Solve, 1000)
	atMost(fmt.Sprintf("Its %s MB over the dense size", figure(got.megabytes)), got.megabytes/(8e-6*float64(n*d)), 20)
	return nil
}

func (b *bench) highRank() error {
	got, low := b.timed("nmf", "fit", "example:digits", "--rank", "30"), b.earlier("nmf", "fit", "example:digits", "--rank", "10")
	atMost(fmt.Sprintf("digits at rank 30, %s s over the other build's rank 10", figure(got.Seconds.Solve)), got.solveTime()/low.seconds, 10)
	return nil
}

// largeGraph gives the other build every hundredth column, since all would take it half an hour.
func (b *bench) largeGraph() error {
	const words, share = 16_125, 100
	news, err := b.load("classify/news20.svm.bz2", datasets.Unlabelled)
	if err != nil {
		return err
	}
	x, err := frequent(news.X, words)
	if err != nil {
		return err
	}
	path := b.stored(datasets.New(x.Transpose(), nil))
	line := []string{"fit", path, "--lambda", "0.1", "--ridge", "0.025"}
	var some []string
	for j := share / 2; j <= words; j += share {
		some = append(some, whole(j))
	}
	got, theirs := b.timed("sice", line...), b.earlier("sice", append(line, "--columns", strings.Join(some, ","))...)
	theirs.seconds *= words / float64(len(some))
	timesFaster("The graph of 16,125 words", got.solveTime(), "the other build, extrapolated", theirs, 15)
	atMost("Its peak MB", got.megabytes, 3000)
	chosen := b.timed("sice", "fit", path)
	fit := b.timed("sice", "fit", path, "--lambda", number(chosen.Lambda), "--ridge", number(chosen.Ridge))
	atMost(fmt.Sprintf("With no flags, %s s over the fit at its λ of %s", figure(chosen.Seconds.Solve), figure(chosen.Lambda)), chosen.solveTime()/fit.Seconds.Solve, 2)
	return nil
}

func (b *bench) lastDigits() error {
	plain := b.temp("plain.svm")
	if _, err := writePlain(b.path("classify/news20.svm.bz2"), plain); err != nil {
		return err
	}
	both, one := b.timed("l1svm", "train", plain, "--tol", "1e-6"), b.timed("l1svm", "train", plain, "--tol", "1e-6", "--threads", "1")
	theirs := b.liblinear("-q", "-s", "5", plain, b.temp("liblinear.model"))
	atMost(fmt.Sprintf("news20 to 1e-6, %s s over LIBLINEAR's", figure(both.wall)), both.wall/theirs.seconds, 0.5)
	atLeast("Its gain from the second core", one.Seconds.Solve/both.solveTime(), 1.6)
	return nil
}

func (b *bench) rareClasses() error {
	table, _, err := execute("Rscript", "-e", `data(Shuttle, package = "mlbench"); write.csv(Shuttle, row.names = FALSE)`)
	if err != nil {
		fmt.Println("- Shuttle was not run: it needs the R package mlbench.")
		return nil //nolint:nilerr // Absent data is no fault.
	}
	path := b.temp("shuttle.csv")
	err = os.WriteFile(path, table, 0o600)
	got, errOurs := b.measure("l1svm", "train", path)
	timesFaster("Statlog's shuttle in raw units", got.solveTime(), "the other build", b.earlier("l1svm", "train", path), 1.5)
	return errors.Join(err, errOurs)
}
