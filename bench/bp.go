package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

type bpCase struct {
	reference
	Length   int
	Recovers bool `json:"recovers_signal"`
}

func (b *bench) bp() error {
	header("case", "iterations", "gap", "peak MB", "seconds", "in transforms", "peer seconds", "ratio")
	show := func(name string, got result, transforms float64, best timing) {
		row(name, whole(got.Iterations), small(got.Gap), figure(got.megabytes), figure(got.Seconds.Solve), figure(transforms), best.show(best.seconds), best.show(best.seconds/got.Seconds.Solve))
	}
	for _, c := range b.cases.BP {
		if !b.only.MatchString(c.Name) {
			continue
		}
		args := []string{"recover", b.path(c.File), "--transform", "hadamard", "--length", whole(c.Length), "--tol", "1e-6"}
		got, best := b.timed("bp", append(args, "-o", b.temp("signal.csv"))...), noTiming
		if b.check(c.reference, got, 1e-6); c.Recovers {
			b.keep(b.checkSignal(c))
		} else {
			best = b.raceCommand(c.reference, "bp", args...)
		}
		show(c.Name, got, got.Seconds.Solve/b.transformTime(c.Length, kernel.Hadamard), best)
	}
	if b.only.MatchString("gaussian") {
		file := b.stored(gaussianSensing(500, 2000, 1))
		got := b.timed("bp", "recover", file, "--tol", "1e-6")
		b.check(reference{Name: "Gaussian"}, got, 0)
		best := b.raceCommand(reference{Optimum: got.Objective}, "bp", "recover", file)
		show("Gaussian 500 × 2,000", got, math.NaN(), best)
		b.headline("Basis pursuit, dense matrix", "HiGHS", oneCase(got.solveTime(), best))
	}
	if b.only.MatchString("long") {
		got := b.timed("bp", "demo", "--length", whole(1<<22))
		if !got.SameSupport {
			b.fail("length 2²²", "the signal was not recovered")
		}
		show("length 2²²", got, got.Seconds.Solve/b.transformTime(1<<22, kernel.Hadamard), noTiming)
	}
	ours := b.transformTime(1<<15, kernel.Hadamard)
	fmt.Println()
	atLeast(fmt.Sprintf("The transform of length 32,768, in %s µs, over a plain loop", figure(1e6*ours)), b.transformTime(1<<15, plainHadamard)/ours, 4)
	return nil
}

func (b *bench) checkSignal(c bpCase) error {
	var signals [2]*datasets.Dataset
	for s, path := range []string{b.temp("signal.csv"), b.path(strings.TrimSuffix(c.File, "csv") + "signal.csv")} {
		var err error
		if signals[s], err = datasets.Load(context.Background(), path, datasets.Options{}); err != nil {
			return err
		}
	}
	got, want := signals[0], signals[1]
	if !mat.Equal(got.X, want.X) || floats.Distance(got.Y, want.Y, 2) > 1e-6*floats.Norm(want.Y, 2) {
		b.fail(c.Name, "the signal is not the planted one")
	}
	return nil
}

func (b *bench) transformTime(length int, transform func([]float64)) float64 {
	// Zeros cost the same as any numbers, and do not overflow.
	x, repeats := kernel.Aligned(length), 1+(1<<24)/length
	seconds, err := b.median(clocked(func() error {
		for range repeats {
			transform(x)
		}
		return nil
	}))
	b.keep(err)
	return seconds / float64(repeats)
}

func plainHadamard(x []float64) {
	for half := 1; half < len(x); half *= 2 {
		for pair := range slices.Chunk(x, 2*half) {
			for i, low := range pair[:half] {
				pair[i], pair[i+half] = low+pair[i+half], low-pair[i+half]
			}
		}
	}
}
