package l1svm

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/models/svm"
)

var lambdaAxis = report.Axis{Label: "lambda", Log: true}

// size is a feature's one weight, or with several classes the sum of their magnitudes.
func size(f svm.Feature) float64 {
	if len(f.Weights) == 1 {
		return f.Weights[0]
	}
	return floats.Norm(f.Weights, 1)
}

func featureName(f svm.Feature) string { return cmp.Or(f.Name, strconv.FormatInt(f.Index, 10)) }

func largest(model *svm.Model, count int) []svm.Feature {
	features := model.Features()
	slices.SortStableFunc(features, func(a, b svm.Feature) int { return cmp.Compare(floats.Norm(b.Weights, 1), floats.Norm(a.Weights, 1)) })
	return features[:min(count, len(features))]
}

func topFeatures(model *svm.Model) report.Figure {
	var names []string
	var sizes []float64
	for _, f := range largest(model, 20) {
		names, sizes = append(names, featureName(f)), append(sizes, size(f))
	}
	return report.Bars("Top features", "The largest weights, in the data's units. With several classes their magnitudes are added.", "weight", names, sizes)
}

func weightPaths(models []*svm.Model) report.Figure {
	const named = 7
	var series []report.Series
	for place, f := range largest(models[len(models)-1], named) {
		series = append(series, report.Series{Name: featureName(f)})
		for _, model := range models {
			features, weight := model.Features(), 0.0
			if at := slices.IndexFunc(features, func(other svm.Feature) bool { return other.Index == f.Index }); at >= 0 {
				weight = size(features[at])
			}
			series[place].X, series[place].Y = append(series[place].X, model.Lambda()), append(series[place].Y, weight)
		}
	}
	return report.Curves("Path of the weights", "The features that end largest.", lambdaAxis, report.Axis{Label: "weight"}, series...)
}
