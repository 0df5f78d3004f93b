package main

import (
	"fmt"
	"math"
	"slices"
)

var shapes = []shape{
	{"tall dense", 20000, 50, 50, 2, 0}, {"tall dense, scales over 4 decades", 5000, 40, 40, 5, 4},
	{"square dense", 800, 800, 800, 2, 0}, {"wide dense", 150, 8000, 8000, 3, 0},
	{"sparse", 10000, 20000, 30, 2, 0}, {"sparse, 8 classes", 3000, 5000, 40, 8, 1},
}

// auto times the named solvers that can win, each stopped once it has lost.
func (b *bench) auto() error {
	header("case", "auto over the best at λ/10", "at λ", "at 10 λ")
	var ratios []float64
	compare := func(name, file string, lambda float64) {
		cells := []string{name}
		for _, factor := range []float64{0.1, 1, 10} {
			args := []string{"train", file, "--lambda", number(lambda * factor)}
			chosen := b.timed("l1svm", args...)
			b.check(reference{Name: name}, chosen, 0)
			best, winner := chosen.Seconds.Solve, "auto"
			for _, solver := range []string{"ipm", "alcd-dual", "simplex", "lpadmm"} {
				limited := slices.Concat(args, []string{"--solver", solver, "--time-limit", fmt.Sprintf("%fs", best)})
				// A refusal counts as a loss.
				if first, err := b.once("l1svm", limited...); err == nil && first.solveTime() < best {
					if seconds := b.timed("l1svm", limited...).solveTime(); seconds < best {
						best, winner = seconds, solver
					}
				}
			}
			ratios = append(ratios, chosen.Seconds.Solve/best)
			cells = append(cells, fmt.Sprintf("%.2f (%s, %s s)", chosen.Seconds.Solve/best, winner, figure(best)))
		}
		row(cells...)
	}
	for _, c := range b.svmCases("exact") {
		compare(c.Name, b.path(c.File), c.Lambda)
	}
	for _, s := range shapes {
		if b.only.MatchString(s.name) {
			compare(fmt.Sprintf("generated %d × %d, %s", s.rows, s.cols, s.name), b.stored(s.generate()), 1)
		}
	}
	if len(ratios) > 0 {
		fmt.Println()
		atMost("Largest ratio", slices.Max(ratios), 1.5)
	}
	return nil
}

func (b *bench) sides() error {
	header("case", "primal seconds", "dual seconds", "picked")
	right, decided := 0, 0
	for _, c := range append(b.svmCases("small"), b.svmCases("exact")...) {
		args := b.trainArgs(c, "--tol", "1e-3", "--time-limit", "2s", "--solver")
		seconds := map[string]float64{}
		for _, side := range []string{"primal", "dual"} {
			got, err := b.once("l1svm", append(args, "alcd-"+side)...)
			if b.keep(err); got.Status == "optimal" {
				b.check(c.reference, got, 1e-3)
			}
			seconds[side] = got.solveTime()
		}
		picked := "dual"
		if b.log("l1svm", b.trainArgs(c, "--time-limit", "1ms", "--solver", "alcd")...).says(`running alcd-primal`) != nil {
			picked = "primal"
		}
		if best := min(seconds["primal"], seconds["dual"]); !math.IsInf(best, 0) {
			if decided++; seconds[picked] == best {
				right++
			}
		}
		row(c.Name, figure(seconds["primal"]), figure(seconds["dual"]), picked)
	}
	fmt.Printf("\n- The pick is the quicker side in %d of the %d cases that either finishes in 2 s.\n", right, decided)
	return nil
}
