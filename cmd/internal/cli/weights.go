package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/cmd/internal/report"
)

// Weight is one feature's weight in one score of a linear model.
type Weight struct {
	Index  int64   `json:"index"`
	Name   string  `json:"name"`
	Weight float64 `json:"weight"`
	// Effect is the weight times the feature's standard deviation, or zero if the model does not have that.
	Effect float64 `json:"effect,omitempty"`
}

// Feature is what the features of every linear model have.
type Feature struct {
	Index   int64
	Name    string
	Weights []float64
	Spread  float64
}

func (f Feature) name() string { return cmp.Or(f.Name, strconv.FormatInt(f.Index, 10)) }

// Features is those of one model.
type Features []Feature

// unit returns what ranks a feature's weights: its spread, or one in a model that was saved without any.
func (all Features) unit() func(Feature) float64 {
	if slices.ContainsFunc(all, func(f Feature) bool { return f.Spread > 0 }) {
		return func(f Feature) float64 { return f.Spread }
	}
	return func(Feature) float64 { return 1 }
}

// Ranked returns the weights of one score that are not zero, the greatest effect first.
func (all Features) Ranked(score int) []Weight {
	used, unit := slices.DeleteFunc(slices.Clone(all), func(f Feature) bool { return f.Weights[score] == 0 }), all.unit()
	slices.SortStableFunc(used, func(a, b Feature) int {
		return cmp.Compare(math.Abs(b.Weights[score])*unit(b), math.Abs(a.Weights[score])*unit(a))
	})
	weights := make([]Weight, len(used))
	for at, f := range used {
		weights[at] = Weight{f.Index, f.name(), f.Weights[score], f.Weights[score] * f.Spread}
	}
	return weights
}

// WeightLines lists an intercept and some weights.
func WeightLines(intercept float64, weights []Weight) (lines []Line) {
	if intercept != 0 {
		lines = append(lines, Line{fmt.Sprintf("%+11.5g", intercept), "(intercept)"})
	}
	for _, w := range weights {
		text := w.Name
		if w.Effect != 0 {
			text = fmt.Sprintf("%-24s effect %+.3g", w.Name, w.Effect)
		}
		lines = append(lines, Line{fmt.Sprintf("%+11.5g", w.Weight), text})
	}
	return lines
}

// effect is that of a feature's one weight, or with several the sum of their magnitudes.
func effect(f Feature, unit func(Feature) float64) float64 {
	if len(f.Weights) == 1 {
		return f.Weights[0] * unit(f)
	}
	return floats.Norm(f.Weights, 1) * unit(f)
}

func (all Features) strongest(count int) Features {
	sorted, unit := slices.Clone(all), all.unit()
	slices.SortStableFunc(sorted, func(a, b Feature) int { return cmp.Compare(math.Abs(effect(b, unit)), math.Abs(effect(a, unit))) })
	return sorted[:min(count, len(sorted))]
}

// Figure draws the features of greatest effect.
func (all Features) Figure() report.Figure {
	var names []string
	var effects []float64
	for _, f := range all.strongest(20) {
		names, effects = append(names, f.name()), append(effects, effect(f, all.unit()))
	}
	const caption = "How far one standard deviation of a feature moves the score. With several scores the magnitudes are added."
	return report.Bars("Top features", caption, "effect", names, effects)
}

// EffectPaths draws, over λ, the features whose effects end greatest.
func EffectPaths(lambdas []float64, models []Features) report.Figure {
	const named = 7
	var series []report.Series
	last := models[len(models)-1]
	for _, f := range last.strongest(named) {
		s := report.Series{Name: f.name(), X: lambdas, Y: make([]float64, len(lambdas))}
		for l, features := range models {
			if at := slices.IndexFunc(features, func(other Feature) bool { return other.Index == f.Index }); at >= 0 {
				s.Y[l] = effect(features[at], last.unit())
			}
		}
		series = append(series, s)
	}
	return report.Curves("Path of the weights", "The features that end with the greatest effect.", report.Axis{Label: "lambda", Log: true}, report.Axis{Label: "effect"}, series...)
}
