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

// hosts measures the solver inside CVXPY, and small calls.
func (b *bench) hosts() error {
	header("model", "seconds", "Clarabel", "HiGHS", "ratio")
	var ratios []float64
	for _, name := range cvxpyModels {
		if !b.only.MatchString(name) {
			continue
		}
		if got := b.script("hosts.py", "model", b.modelScript(), name, number(b.peerLimit.Seconds())); got.values != nil {
			ratios = append(ratios, min(got.at(1), got.at(2), b.peerLimit.Seconds())/got.at(0))
			row(name, figure(got.at(0)), figure(got.at(1)), figure(got.at(2)), figure(ratios[len(ratios)-1]))
		} else {
			row(name, "not run, or a peer outran its limit", "–", "–", "–")
		}
	}
	fmt.Println()
	atLeast("Geometric mean of the ratios", geometricMean(ratios), 10)
	got := b.script("hosts.py", "small")
	atMost(fmt.Sprintf("linprog on 20 × 20, %s ms over SciPy's", figure(1e3*got.at(0))), got.at(0)/got.at(1), 2)
	atMost(fmt.Sprintf("Milliseconds of L1SVC.fit on iris beyond its solve of %s", figure(1e3*got.at(3))), 1e3*(got.at(2)-got.at(3)), 3)
	return nil
}
