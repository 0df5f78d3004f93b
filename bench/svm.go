package main

import (
	"cmp"
	"fmt"
	"slices"
)

type svmCase struct {
	reference
	Suite  string  `json:"suite"`
	Lambda float64 `json:"lambda"`
}

func (b *bench) svmCases(suite string) []svmCase {
	return slices.DeleteFunc(slices.Clone(b.cases.SVM), func(c svmCase) bool { return c.Suite != suite || !b.only.MatchString(c.Name) })
}

func (b *bench) trainArgs(c svmCase, more ...string) []string {
	return append([]string{"train", b.path(c.File), "--lambda", number(c.Lambda)}, more...)
}

func (b *bench) exact() error {
	const tolerance = 1e-6
	header("case", "iterations", "non-zeros", "gap", "peak MB", "seconds", "peer seconds", "peer's best", "ratio")
	var all comparison
	for _, c := range b.svmCases("exact") {
		got, err := b.measure("l1svm", b.trainArgs(c, "--tol", number(tolerance))...)
		if err != nil {
			return err
		}
		b.check(c.reference, got, tolerance)
		best, err := b.raceSVM(c)
		if err != nil {
			return err
		}
		ratio := all.add(got.Seconds.Solve, best)
		row(c.Name, whole(got.Iterations), whole(got.NonZeros), small(got.Gap), figure(got.megabytes), figure(got.Seconds.Solve),
			best.show(best.seconds), cmp.Or(best.how, "–"), best.show(ratio))
	}
	if len(all.ratios) > 0 {
		fmt.Println()
		atLeast("Geometric mean of the ratios", geometricMean(all.ratios), 60)
		atLeast("Smallest ratio", slices.Min(all.ratios), 12)
		b.headline(fmt.Sprintf("L1-SVM, mean of %d", len(all.ratios)), "HiGHS", all)
	}
	return nil
}

func (b *bench) raceSVM(c svmCase) (timing, error) {
	if b.findPeer() == nil {
		return noTiming, nil
	}
	forms := []form{{"dual", b.temp("dual.mps"), -1}, {"primal", b.temp("primal.mps"), 1}}
	for _, f := range forms {
		if _, err := b.once("l1svm", b.trainArgs(c, "--write-lp", f.file, "--lp-form", f.name)...); err != nil {
			return noTiming, err
		}
	}
	return b.race(c.reference, forms...)
}
