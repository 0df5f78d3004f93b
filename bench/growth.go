package main

import (
	"fmt"

	"github.com/sparselp/sparselp/datasets"
)

// growth runs each model on generated data of a usual size and of ten times that.
func (b *bench) growth() error {
	header("case", "seconds", "at ten times", "iterations", "at ten times", "peak MB", "at ten times", "two threads over one, at ten times")
	for _, c := range []struct {
		name, command string
		args          func(times int) []string
	}{
		{"l1svm by AL-CD, 10,000 sparse rows, 8 classes", "l1svm", func(times int) []string {
			return []string{"train", b.stored(shape{"", 10000 * times, 20000, 40, 8, 0}.generate()), "--lambda", whole(3 * times), "--solver", "alcd-dual", "--tol", "1e-2"}
		}},
		{"l1svm, 10,000 dense rows, 5 classes", "l1svm", func(times int) []string {
			return []string{"train", b.stored(shape{"", 10000 * times, 40, 40, 5, 0}.generate())}
		}},
		{"erm, 20,000 sparse rows", "erm", func(times int) []string {
			return []string{"train", b.stored(shape{"", 20000 * times, 20000, 40, 2, 0}.generate())}
		}},
		{"sice, 300 variables", "sice", func(times int) []string {
			data, _, err := datasets.GaussianGraph(datasets.Band, 500, 300*times, 1)
			return []string{"fit", b.stored(data, err), "--lambda", "0.15"}
		}},
		{"nmf, 10,000 rows", "nmf", func(times int) []string {
			data, _, err := datasets.Separable{Rows: 10000 * times, Columns: 50, Anchors: 10, Noise: 0.03}.Generate(1)
			return []string{"fit", b.stored(data, err), "--noise", "0.06"}
		}},
		{"bp, length 100,000 by DCT", "bp", func(times int) []string {
			return []string{"demo", "--transform", "dct", "--length", whole(100_000 * times)}
		}},
	} {
		if !b.only.MatchString(c.name) {
			continue
		}
		usual := b.timed(c.command, c.args(1)...)
		args := c.args(10)
		tenfold, alone := b.timed(c.command, append(args, "--threads", "2")...), b.timed(c.command, append(args, "--threads", "1")...)
		b.check(reference{Name: c.name}, tenfold, 0)
		row(c.name, figure(usual.Seconds.Solve), figure(tenfold.Seconds.Solve), whole(usual.Iterations), whole(tenfold.Iterations),
			figure(usual.megabytes), figure(tenfold.megabytes), fmt.Sprintf("%.2f", alone.Seconds.Solve/tenfold.Seconds.Solve))
	}
	return nil
}
