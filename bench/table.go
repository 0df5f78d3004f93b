package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// header starts a Markdown table. Its rows are printed as they are measured.
func header(titles ...string) {
	row(titles...)
	fmt.Println("|" + strings.Repeat("---|", len(titles)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// figure rounds to three significant digits, or to a whole number above that.
func figure(v float64) string {
	switch {
	case math.IsNaN(v):
		return "–"
	case math.IsInf(v, 0):
		return "stopped"
	case v == 0:
		return "0"
	}
	return strconv.FormatFloat(v, 'f', max(0, 2-int(math.Floor(math.Log10(math.Abs(v))))), 64)
}

func whole(n int) string { return strconv.Itoa(n) }

func small(v float64) string { return fmt.Sprintf("%.1e", v) }

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

// atLeast and atMost print a figure beside its target. A figure that is not a number was not measured.
func atLeast(what string, got, target float64) { verdict(what, got, "at least", target, got >= target) }
func atMost(what string, got, target float64)  { verdict(what, got, "at most", target, got <= target) }

func verdict(what string, got float64, relation string, target float64, met bool) {
	if math.IsNaN(got) {
		return
	}
	outcome := "missed"
	if met {
		outcome = "met"
	}
	fmt.Printf("- %s: %s (target %s %s: %s)\n", what, figure(got), relation, number(target), outcome)
}

// timesFaster prints our time and a peer's, with their ratio beside its target.
func timesFaster(what string, ours float64, peer string, theirs timing, target float64) {
	if math.IsNaN(theirs.seconds) {
		fmt.Printf("- %s: %s s; %s did not run\n", what, figure(ours), peer)
	}
	atLeast(fmt.Sprintf("%s, %s s of %s over our %s s", what, theirs.show(theirs.seconds), peer, figure(ours)), theirs.seconds/ours, target)
}
