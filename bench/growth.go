package main

import (
	"context"
	"fmt"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/svm"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/alcd"
)

// generatedCase is a command on generated data, at some multiple of its usual size.
type generatedCase struct {
	name, command string
	args          func(times int) []string
}

func (b *bench) generatedCases() []generatedCase {
	return []generatedCase{
		{"l1svm by AL-CD, 10,000 sparse rows, 8 classes", "l1svm", func(times int) []string {
			return []string{"train", b.stored(sparseRows(times, 8).generate()), "--lambda", whole(3 * times), "--solver", "alcd-dual", "--tol", "1e-2"}
		}},
		{"l1svm, 10,000 dense rows, 5 classes", "l1svm", func(times int) []string {
			return []string{"train", b.stored(shape{"", 10000 * times, 40, 40, 5, 0}.generate())}
		}},
		{"l1svm, 70,000 × 47,000 with 5 million entries", "l1svm", func(times int) []string {
			return []string{"train", b.stored(shape{"", 70000 * times, 47000, 84, 2, 0}.generate()), "--lambda", whole(3 * times)}
		}},
		{"quantile, 100,000 dense rows", "quantile", func(times int) []string {
			return []string{"train", b.regression(100_000*times, 20)}
		}},
		{"erm, 20,000 sparse rows", "erm", func(times int) []string {
			return []string{"train", b.stored(sparseRows(2*times, 2).generate())}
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
	}
}

// growth runs each model on generated data of a usual size and of ten times that.
func (b *bench) growth() error {
	header("case", "seconds", "at ten times", "iterations", "at ten times", "peak MB", "at ten times", "gain from a second thread there")
	for _, c := range b.generatedCases() {
		if !b.only.MatchString(c.name) {
			continue
		}
		usual := b.timed(c.command, c.args(1)...)
		args := c.args(10)
		tenfold := b.timed(c.command, args...)
		b.check(reference{Name: c.name}, tenfold, 0)
		row(c.name, figure(usual.Seconds.Solve), figure(tenfold.Seconds.Solve), whole(usual.Iterations), whole(tenfold.Iterations),
			figure(usual.megabytes), figure(tenfold.megabytes), b.secondThread(c.command, args...))
	}
	fmt.Println()
	return b.sweepGrowth()
}

// sweepGrowth stops both sizes after the same number of sweeps, so that they have had the same reviews too.
func (b *bench) sweepGrowth() error {
	const sweeps = 30
	var seconds []float64
	for _, times := range []int{1, 10} {
		data, err := sparseRows(times, 8).generate()
		if err != nil {
			return err
		}
		settings := solve.Settings{Method: alcd.Method{Side: alcd.Dual}, Tolerance: 1e-9, MaxIterations: sweeps}
		took, err := b.median(clocked(func() error {
			_, err := svm.Fit(context.Background(), data, svm.Options{Lambda: float64(3 * times), Settings: settings})
			return err
		}))
		b.keep(err)
		seconds = append(seconds, took)
	}
	fmt.Printf("- %d sweeps of AL-CD take %s times as long on ten times the rows.\n", sweeps, figure(seconds[1]/seconds[0]))
	return nil
}

func sparseRows(times, classes int) shape { return shape{"", 10000 * times, 20000, 40, classes, 0} }
