package sice

import (
	"fmt"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/sice"
)

func figures(e *sice.Estimate) []report.Figure {
	var totals []lp.Summary
	var total lp.Summary
	for _, column := range e.Columns {
		total = lp.Summary{Objective: total.Objective + column.Objective, Bound: total.Bound + column.Bound, Gap: column.Gap, Iterations: total.Iterations + 1}
		totals = append(totals, total)
	}
	var links []report.Link
	strongest := report.Figure{Title: "Strongest edges", Table: [][]string{{"from", "to", "partial correlation"}}}
	for place, edge := range e.Edges() {
		if links = append(links, report.Link{From: edge.From, To: edge.To, Strength: edge.PartialCorrelation}); place < 15 {
			strongest.Table = append(strongest.Table, []string{e.Names[edge.From], e.Names[edge.To], fmt.Sprintf("%.3f", edge.PartialCorrelation)})
		}
	}
	all := append(cli.Convergence("columns solved", totals),
		report.Graph("Graph", "The strongest edges: blue for a positive partial correlation, orange for a negative one.", e.Names, links),
		report.HeatMap("Heat map", "All partial correlations, in the same colours.", len(e.Names), links), strongest)
	var scores report.Series
	for _, point := range e.Path {
		scores.X, scores.Y = append(scores.X, point.Lambda), append(scores.Y, point.Score)
	}
	if e.Path != nil {
		all = append(all, report.Curves("Choice of lambda", "The score of --select along the path.", report.Axis{Label: "lambda", Log: true}, report.Axis{Label: "score"}, scores))
	}
	return all
}
