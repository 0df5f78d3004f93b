package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
)

// explicit solves a model's own MPS file with solvelp, which has to find the structure again.
func (b *bench) explicit() error {
	header("case", "built-in seconds", "as MPS", "ratio", "non-zero weights", "as MPS", "peer seconds", "over ours as MPS")
	var ratios []float64
	run := func(name string, wide bool, command string, args ...string) {
		file, solution := b.temp("explicit.mps"), b.temp("explicit.sol")
		own := b.timed(command, args...)
		_, err := b.once(command, append(args, "--write-lp", file)...)
		b.keep(err)
		got, best := b.timed("solvelp", file, "-o", solution), noTiming
		optimum := reference{Name: name, Bracket: []float64{own.Bound, own.Objective}}
		if got.Status != "optimal" || math.Abs(got.Objective-own.Objective) > 2e-6*(1+own.Objective) {
			b.fail(name, "solvelp and the model disagree")
		}
		if wide {
			best, err = b.race(optimum, form{"", file, 1})
			b.keep(err)
		}
		ratios = append(ratios, got.Seconds.Solve/own.Seconds.Solve)
		row(name, figure(own.Seconds.Solve), figure(got.Seconds.Solve), figure(ratios[len(ratios)-1]), whole(own.NonZeros),
			whole(b.weightsIn(solution, own.Features)), figure(best.seconds), figure(best.seconds/got.Seconds.Solve))
	}
	for _, c := range b.svmCases("exact") {
		if wide, twoClasses := map[string]bool{"a9a": false, "w8a": false, "leukemia": true, "arcene": true, "dorothea": true}[c.Name]; twoClasses {
			run("SVM, "+c.Name, wide, "l1svm", b.trainArgs(c, "--tol", "1e-6")...)
		}
	}
	for _, size := range [][3]int{{50_000, 20, 0}, {200, 5000, 10}} {
		if name := fmt.Sprintf("quantile, %d × %d", size[0], size[1]); b.only.MatchString(name) {
			run(name, size[2] > 0, "quantile", quantileCase{reference{File: b.regression(size[0], size[1])}, 0.5, float64(size[2])}.args()...)
		}
	}
	if fmt.Println(); len(ratios) > 0 {
		atMost("Largest ratio", slices.Max(ratios), 3)
	}
	return nil
}

var weightLine = regexp.MustCompile(`(?m)^variable,C(\d+)[+-]?,([^,]+)`)

// weightsIn counts the weights that are not zero in a solution file, which lists them before all other variables.
func (b *bench) weightsIn(solution string, features int) (count int) {
	text, err := os.ReadFile(solution)
	b.keep(err)
	for _, line := range weightLine.FindAllStringSubmatch(string(text), -1) {
		if variable, _ := strconv.Atoi(line[1]); variable <= features && line[2] != "0" {
			count++
		}
	}
	return count
}
