package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// netlibShift is added to each time in the geometric mean, in seconds.
const netlibShift = 0.01

func (b *bench) netlib() error {
	text, err := os.ReadFile(b.path("netlib/optimal.tsv"))
	if err != nil {
		return err
	}
	solved, total := map[string]int{}, 0
	methods := []string{"ipx", "simplex"}
	ours, theirs := map[string][]float64{}, map[string][]float64{}
	var quicker comparison
	for fields := strings.Fields(string(text))[2:]; len(fields) > 1; fields = fields[2:] {
		r, file := reference{Name: fields[0]}, b.path("netlib/"+fields[0]+".mps.gz")
		if r.Optimum, err = strconv.ParseFloat(fields[1], 64); err != nil {
			return err
		}
		if !b.only.MatchString(r.Name) {
			continue
		}
		total++
		got := b.timed("solvelp", file)
		solved["auto"] += b.judge(r, got, 1e-6)
		for _, solver := range []string{"alcd", "lpadmm"} {
			first, err := b.once("solvelp", file, "--solver", solver, "--tol", "1e-4", "--time-limit", "2s")
			b.keep(err)
			solved[solver] += b.judge(r, first, 1e-2)
		}
		best := math.Inf(1)
		for _, method := range methods {
			if seconds := b.timeHiGHS(r, file, method); !math.IsInf(seconds, 0) {
				ours[method], theirs[method] = append(ours[method], got.Seconds.Solve), append(theirs[method], seconds)
				best = min(best, seconds)
			}
		}
		if !math.IsInf(best, 0) {
			quicker.add(got.Seconds.Solve, timing{best, "highs"})
		}
	}
	fmt.Printf("- Solved to 1e-6: %d of %d. To 1e-4 in 2 s each: %d by AL-CD, %d by LPADMM.\n", solved["auto"], total, solved["alcd"], solved["lpadmm"])
	for _, method := range methods {
		mine, peer := shiftedMean(ours[method]), shiftedMean(theirs[method])
		atMost(fmt.Sprintf("Shifted geometric mean on the %d that HiGHS's %s solves, %s s over its %s s", len(ours[method]), method, figure(mine), figure(peer)), mine/peer, 2)
		plain := geometricMean(theirs[method]) / geometricMean(ours[method])
		fmt.Printf("- With no shift, its time over ours: %s\n", figure(plain))
	}
	fmt.Printf("- With no shift, the quicker of the two on each problem over ours: %s\n", figure(geometricMean(quicker.ratios)))
	b.headline(fmt.Sprintf("Netlib, mean of %d", len(quicker.ratios)), "HiGHS", quicker)
	return b.infeasible()
}

func shiftedMean(times []float64) float64 {
	shifted := slices.Clone(times)
	floats.AddConst(netlibShift, shifted)
	return geometricMean(shifted) - netlibShift
}

// judge returns 1 for a problem that was solved, and records any status that is wrong.
func (b *bench) judge(r reference, got result, tolerance float64) int {
	switch {
	case got.Status == "optimal" && math.Abs(got.Objective-r.Optimum) <= tolerance*(1+math.Abs(r.Optimum)):
		return 1
	case got.Status != "limit" && got.Status != "stalled":
		b.fail(r.Name, fmt.Sprintf("%s says %s at %.10g", got.Solver, got.Status, got.Objective))
	}
	return 0
}

func (b *bench) timeHiGHS(r reference, file, method string) float64 {
	p := b.findPeer()
	if p == nil || p.program != "highs" {
		return math.Inf(1)
	}
	plain := b.temp("problem.mps")
	_, err := b.once("solvelp", file, "--write-lp", plain)
	b.keep(err)
	seconds, err := b.timePeer(p, method, form{"", plain, 1}, r, b.peerLimit.Seconds())
	b.keep(err)
	return seconds
}

func (b *bench) infeasible() error {
	files, err := filepath.Glob(b.path("netlib/infeasible/*.mps.gz"))
	proved := 0
	for _, file := range files {
		got, err := b.once("solvelp", file)
		if b.keep(err); got.Status == "infeasible" {
			proved++
		} else if got.Status == "optimal" || got.Status == "unbounded" {
			b.fail(file, "the status is "+got.Status)
		}
	}
	fmt.Printf("- Proved infeasible: %d of %d.\n", proved, len(files))
	return err
}
