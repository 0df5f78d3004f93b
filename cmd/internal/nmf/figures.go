package nmf

import (
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/models/nmf"
)

func figures(r *nmf.Result) []report.Figure {
	const mostDrawn = 14
	features, vectors := r.Vectors()
	places := make([]float64, len(features))
	for j, index := range features {
		places[j] = float64(index)
	}
	var anchors []report.Series
	for a, name := range r.Names()[:min(mostDrawn, len(r.Names()))] {
		anchors = append(anchors, report.Series{Name: name, X: places, Y: vectors.RawRowView(a)})
	}
	candidate := report.Axis{Label: "candidate"}
	all := []report.Figure{
		report.Curves("Anchors", "The first anchors, in the data's units.", report.Axis{Label: "feature"}, report.Axis{}, anchors...),
		report.Curves("Residuals", "What the anchors leave of each candidate, relative to its length.", candidate, report.Axis{}, report.Series{Y: r.Mixture.Residuals, Dots: true}),
	}
	if r.Diagonal != nil {
		all = append(all, report.Curves("Diagonal of X", "Near-duplicates of one anchor share its mass.", candidate, report.Axis{}, report.Series{Y: r.Diagonal, Dots: true}))
	}
	return all
}
