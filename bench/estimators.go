package main

import (
	"fmt"
	"math"
)

// estimators measures the Python package, which it finds when it runs from the project's root.
func (b *bench) estimators() error {
	header("L1SVC on", "seconds of numpy.save", "of reading and solving", "of the rest of the command", "of the rest of fit")
	worst := math.Inf(-1)
	for _, size := range [][2]int{{200, 10}, {10_000, 100}, {100, 20_000}, {1_000_000, 20}} {
		got := b.script("peers.py", "overhead", whole(size[0]), whole(size[1]))
		worst = max(worst, got.at(3)-got.at(2)-2*got.at(0))
		row(fmt.Sprintf("%d × %d", size[0], size[1]), figure(got.at(0)), figure(got.at(1)), figure(got.at(2)), figure(got.at(3)))
	}
	fmt.Println()
	atMost("Most milliseconds added to the command, beyond two saves", 1e3*worst, 30)
	fmt.Println()
	header("QuantileRegressor on a twentieth of diamonds", "scikit-learn's seconds", "its objective", "our seconds", "our objective")
	for _, alpha := range []string{"0", "0.01"} {
		got := b.script("peers.py", "objectives", b.path("regress/diamonds.csv.gz"), alpha)
		if got.at(3) > got.at(1)*(1+1e-6) {
			b.fail("alpha "+alpha, "the objective is above scikit-learn's")
		}
		row("alpha "+alpha, figure(got.at(0)), fmt.Sprintf("%.9g", got.at(1)), figure(got.at(2)), fmt.Sprintf("%.9g", got.at(3)))
	}
	return nil
}
