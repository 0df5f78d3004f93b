package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// large compares whole processes, reading included, on the same plain file.
func (b *bench) large() error {
	header("case", "gap", "non-zeros", "test accuracy", "peak MB", "seconds", "LIBLINEAR seconds", "its non-zeros", "its accuracy", "share of its time", "target")
	for _, c := range b.svmCases("large") {
		plain, test := b.temp("plain.svm"), ""
		if _, err := writePlain(b.path(c.File), plain); err != nil {
			return err
		}
		targets := [][2]float64{{1e-3, 2}}
		if c.Name == "news20" {
			test, targets = b.temp("test.svm"), [][2]float64{{1e-3, 0.1}, {1e-4, 0.1}, {1e-6, 0.5}}
			if _, err := writePlain(b.path("classify/news20.test.svm.gz"), test); err != nil {
				return err
			}
		}
		b.besideLiblinear(c, plain, test, targets)
	}
	for _, s := range []faces{{40, 10, 1024}, {15, 11, 4096}, {68, 20, 1024}} {
		if name := fmt.Sprintf("faces, %d classes of %d × %d", s.people, s.pictures, s.pixels); b.only.MatchString(name) {
			b.besideLiblinear(svmCase{reference: reference{Name: name}, Lambda: 1}, b.stored(s.generate()), "", [][2]float64{{1e-4, 1}})
		}
	}
	if _, err := os.Stat(fashionFolder); err == nil && b.only.MatchString("fashion") {
		b.besideLiblinear(svmCase{reference: reference{Name: "Fashion-MNIST"}, Lambda: 1}, b.stored(fashionMNIST()), "", [][2]float64{{1e-3, 2}})
	}
	return nil
}

// besideLiblinear prints a row for each pair of a tolerance and its target.
func (b *bench) besideLiblinear(c svmCase, train, test string, targets [][2]float64) {
	model := b.temp("liblinear.model")
	theirs := b.liblinear("-q", "-s", "5", "-c", number(1/c.Lambda), train, model)
	theirWeights, theirAccuracy := "–", "–"
	if theirs.how != "" {
		theirWeights = whole(len(slices.DeleteFunc(b.liblinearWeights(model), func(w float64) bool { return w == 0 })))
		if test != "" {
			out, _, err := execute("liblinear-predict", test, model, b.temp("labels"))
			b.keep(err)
			theirAccuracy, _, _ = strings.Cut(strings.TrimPrefix(string(out), "Accuracy = "), " ")
		}
	}
	for _, target := range targets {
		args, accuracy := []string{"train", train, "--lambda", number(c.Lambda), "--tol", number(target[0]), "--time-limit", "1m"}, "–"
		got := b.timed("l1svm", args...)
		if got.Status != "limit" {
			b.check(c.reference, got, target[0])
		}
		if test != "" && got.Status != "limit" {
			tested, err := b.once("l1svm", append(args, "--test", test)...)
			b.keep(err)
			accuracy = figure(100*tested.TestAccuracy) + "%"
		}
		stopped, share := "", figure(got.wall/theirs.seconds)
		if got.Status == "limit" {
			stopped = "stopped at "
		} else if theirs.how == "" && theirs.seconds > 0 {
			share = "≤ " + share
		}
		row(c.Name, small(got.Gap), whole(got.NonZeros), accuracy, figure(got.megabytes), stopped+figure(got.wall), theirs.show(theirs.seconds), theirWeights, theirAccuracy, share, "≤ "+number(target[1]))
		if c.Name == "news20" && target[0] == 1e-4 && got.Status == "optimal" {
			b.headline("L1-SVM on news20", "LIBLINEAR", oneCase(got.wall, theirs))
		}
	}
}

func (b *bench) liblinearWeights(model string) (weights []float64) {
	text, err := os.ReadFile(model)
	b.keep(err)
	_, numbers, _ := strings.Cut(string(text), "\nw\n")
	for field := range strings.FieldsSeq(numbers) {
		w, err := strconv.ParseFloat(field, 64)
		b.keep(err)
		weights = append(weights, w)
	}
	return weights
}

func (b *bench) lambdaPath() error {
	for _, name := range []string{"dna", "arcene"} {
		file := b.path("classify/" + name + ".svm.gz")
		path := b.timed("l1svm", "path", file)
		if b.check(reference{Name: name}, path, 0); len(path.Path) == 0 {
			continue
		}
		cold := b.timed("l1svm", "train", file, "--lambda", number(path.Path[len(path.Path)-1].Lambda))
		atMost(fmt.Sprintf("%s, %d values in %s s, in cold fits", name, len(path.Path), figure(path.Seconds.Solve)), path.Seconds.Solve/cold.Seconds.Solve, 5)
	}
	return nil
}
