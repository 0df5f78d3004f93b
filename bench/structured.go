package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// structured times each new model beside the plain one, and shows what groups save in features.
func (b *bench) structured() error {
	header("data", "flags", "seconds", "plain", "ratio")
	diamonds := []string{b.path("regress/diamonds.csv.gz"), "--label", "price", "--lambda", "10", "--scale", "standard"}
	largest := 0.0
	for _, c := range []struct {
		name, command string
		data, models  []string
	}{
		{"satimage", "l1svm", []string{b.path("classify/satimage.svm.gz")}, []string{"--penalty group", "--fused 1"}},
		{"dna", "l1svm", []string{b.path("classify/dna.svm.gz")}, []string{"--penalty group", "--fused 1"}},
		{"leukemia", "l1svm", []string{b.path("classify/leukemia.svm.gz")}, []string{"--penalty group", "--fused 1", "--increasing 1-1000"}},
		{"diamonds", "quantile", diamonds, []string{"--penalty group", "--fused 10", "--increasing carat,x,y,z"}},
		{"diamonds, 3 quantiles", "quantile", slices.Concat(diamonds, []string{"--quantile", "0.1,0.5,0.9"}), []string{"--non-crossing"}},
	} {
		if !b.only.MatchString(c.name) {
			continue
		}
		line := append([]string{"train"}, c.data...)
		plain := b.timed(c.command, line...).Seconds.Solve
		for _, flags := range c.models {
			got := b.timed(c.command, slices.Concat(line, strings.Fields(flags))...)
			b.check(reference{Name: c.name + " " + flags}, got, 0)
			largest = max(largest, got.Seconds.Solve/plain)
			row(c.name, flags, figure(got.Seconds.Solve), figure(plain), figure(got.Seconds.Solve/plain))
		}
	}
	fmt.Println()
	atMost("The largest time over the plain model's", largest, 3)
	return b.featuresUsed()
}

func (b *bench) featuresUsed() error {
	header("data", "most features", "l1, % right", "group, % right")
	for _, c := range []struct {
		name   string
		data   []string
		limits []string
	}{
		{"satimage", []string{b.path("classify/satimage.svm.gz"), "--test", b.path("classify/satimage.test.svm.gz")}, []string{"16", "24", "32"}},
		{"dna", []string{b.path("classify/dna.svm.gz"), "--test", b.path("classify/dna.test.svm.gz")}, []string{"20", "40", "80"}},
		{"digits", []string{"example:digits", "--cv", "5"}, []string{"20", "30", "40"}},
	} {
		for _, limit := range c.limits {
			cells := []string{c.name, limit}
			for _, penalty := range []string{"l1", "group"} {
				line := slices.Concat([]string{"train", "--intercept", "--max-features", limit, "--penalty", penalty, "--json", "--quiet"}, c.data)
				out, _, err := execute(b.temp("l1svm"), line...)
				var got struct {
					Test float64 `json:"test_accuracy"`
					CV   struct {
						Score float64 `json:"chosen_score"`
					}
				}
				if err = errors.Join(err, json.Unmarshal(out, &got)); err != nil {
					return err
				}
				cells = append(cells, figure(100*max(got.Test, got.CV.Score)))
			}
			row(cells...)
		}
	}
	return nil
}

// bootstrap lets quantreg take fewer resamples, and scales its time up, since each costs the same.
func (b *bench) bootstrap() error {
	const ours, theirs = 200, 20
	path := b.path("regress/diamonds.csv.gz")
	got := b.timed("quantile", "train", path, "--label", "price", "--se", "boot", "--resamples", fmt.Sprint(ours))
	b.check(reference{Name: "diamonds"}, got, 0)
	header("method", "seconds for 200 resamples")
	row("ours", figure(got.Seconds.Solve))
	quickest := math.Inf(1)
	for _, method := range []string{"xy", "pxy", "pwxy"} {
		taken := b.script("bootstrap.R", path, method, fmt.Sprint(theirs)).time().seconds * ours / theirs
		if row(method, figure(taken)); taken < quickest {
			quickest = taken
		}
	}
	fmt.Println()
	atLeast("The quickest of quantreg's over ours", quickest/got.Seconds.Solve, 5)
	return nil
}
