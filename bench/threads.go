package main

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// threads measures the gain from a second thread on the real cases that take about a second or more.
func (b *bench) threads() error {
	header("case", "gain from a second thread", "with the other core busy")
	show := func(name, command string, args ...string) {
		if b.only.MatchString(name) {
			free, release := b.secondThread(command, args...), occupyCores()
			defer release()
			row(name, free, b.secondThread(command, args...))
		}
	}
	for _, c := range b.svmCases("large") {
		show("l1svm, "+c.Name, "l1svm", b.trainArgs(c, "--tol", "1e-3")...)
	}
	for _, c := range b.cases.SICE {
		if c.Ridge > 0 {
			show("sice, "+c.Name, "sice", "fit", b.path(c.File), "--lambda", number(c.Lambda), "--ridge", number(c.Ridge))
		}
	}
	for _, c := range b.cases.NMF {
		if c.Rank > 0 {
			show("nmf, "+c.Name, "nmf", "fit", b.path(c.File), "--rank", whole(c.Rank))
		}
	}
	show("bp, length 2²²", "bp", "demo", "--length", whole(1<<22))
	return nil
}

// occupyCores keeps all cores but one busy until its result is called.
func occupyCores() (release func()) {
	var released atomic.Bool
	for range runtime.GOMAXPROCS(0) - 1 {
		go func() {
			for x := make([]float64, 1024); !released.Load(); {
				kernel.Hadamard(x)
			}
		}()
	}
	return func() { released.Store(true) }
}

// secondThread returns the median of three ratios. The runs alternate, since the machine's speed drifts.
func (b *bench) secondThread(command string, args ...string) string {
	var ratios [3]float64
	for r := range ratios {
		one, errOne := b.once(command, slices.Concat(args, []string{"--threads", "1"})...)
		two, errTwo := b.once(command, slices.Concat(args, []string{"--threads", "2"})...)
		b.keep(errors.Join(errOne, errTwo))
		ratios[r] = one.Seconds.Solve / two.Seconds.Solve
	}
	slices.Sort(ratios[:])
	return figure(ratios[1])
}
