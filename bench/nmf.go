package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/nmf"
)

type nmfCase struct {
	reference
	Noise   float64
	Rank    int
	Anchors []int
	Truth   string
}

func (b *bench) nmf() error {
	header("case", "anchors", "gap", "peak MB", "seconds", "peer seconds", "ratio")
	var all comparison
	var angles string
	for _, c := range b.cases.NMF {
		if !b.only.MatchString(c.Name) {
			continue
		}
		args, tolerance := []string{"fit", b.path(c.File), "--noise", number(c.Noise)}, 1e-6
		if c.Rank > 0 {
			args[2], args[3], tolerance = "--rank", whole(c.Rank), 1e-4
		}
		got, best := b.timed("nmf", append(args, "--tol", number(tolerance))...), noTiming
		if b.check(c.reference, got, tolerance); c.Anchors != nil && !slices.Equal(c.Anchors, got.Anchors) {
			b.fail(c.Name, "the anchors are not the planted ones")
		}
		if c.Optimum > 0 {
			best = b.raceCommand(c.reference, "nmf", args...)
			all.add(got.Seconds.Solve, best)
		}
		if c.Truth != "" {
			greedy := b.timed("nmf", append(args, "--method", "spa")...)
			angles += fmt.Sprintf("- Mean spectral angle on %s: %.2f°, and %.2f° by successive projection\n", c.Name, b.meanAngle(c, got.Anchors), b.meanAngle(c, greedy.Anchors))
		}
		row(c.Name, whole(len(got.Anchors)), small(got.Gap), figure(got.megabytes), figure(got.Seconds.Solve), best.show(best.seconds), best.show(best.seconds/got.Seconds.Solve))
	}
	fmt.Println()
	atLeast("Geometric mean of the ratios", geometricMean(all.ratios), 20)
	b.headline(fmt.Sprintf("Separable NMF, mean of %d", len(all.ratios)), "HiGHS", all)
	fmt.Println(angles)
	return b.recovery()
}

// meanAngle pairs each true spectrum with the nearest anchor that is left.
func (b *bench) meanAngle(c nmfCase, anchors []int) (degrees float64) {
	data, errData := b.load(c.File, datasets.Unlabelled)
	truth, errTruth := b.load(c.Truth, datasets.Unlabelled)
	if errData != nil || errTruth != nil || len(anchors) != c.Rank {
		b.fail(c.Name, "the anchors cannot be compared with the truth")
		return math.NaN()
	}
	anchors = slices.Clone(anchors)
	for t := range c.Rank {
		want := mat.Row(nil, t, truth.X)
		var cosines []float64
		for _, number := range anchors {
			got := mat.Row(nil, number-1, data.X)
			cosines = append(cosines, floats.Dot(got, want)/floats.Norm(got, 2)/floats.Norm(want, 2))
		}
		nearest := floats.MaxIdx(cosines)
		degrees, anchors = degrees+math.Acos(cosines[nearest])*180/math.Pi/float64(c.Rank), slices.Delete(anchors, nearest, nearest+1)
	}
	return degrees
}

// recovery gives the LP the rank and the true noise, and successive projection the rank.
func (b *bench) recovery() error {
	const trials, rank = 5, 10
	header("noise, 200 × 50 at rank 10", "anchors found: LP / SPA", "with 3 copies of each", "with 5 outliers")
	for _, noise := range []float64{0.02, 0.05, 0.1, 0.2, 0.3, 0.4} {
		cells := []string{number(noise)}
		for _, s := range []datasets.Separable{{}, {Copies: 3}, {Outliers: 5}} {
			s.Rows, s.Columns, s.Anchors, s.Noise = 200, 50, rank, noise
			var found [2]int
			for seed := range uint64(trials) {
				data, planted, err := s.Generate(seed)
				if err != nil {
					return err
				}
				for m, options := range []nmf.Options{{Rank: rank, Noise: noise}, {Rank: rank, Method: nmf.SPA}} {
					options.Settings.Tolerance = 1e-2
					result, err := nmf.Fit(context.Background(), data, options)
					if err != nil {
						return err
					}
					found[m] += countFound(planted, result.Anchors())
				}
			}
			cells = append(cells, fmt.Sprintf("%d%% / %d%%", 100*found[0]/(trials*rank), 100*found[1]/(trials*rank)))
		}
		row(cells...)
	}
	return nil
}

func countFound(planted [][]int, anchors []int) (n int) {
	for _, rows := range planted {
		if slices.ContainsFunc(anchors, func(i int) bool { return slices.Contains(rows, i) }) {
			n++
		}
	}
	return n
}
