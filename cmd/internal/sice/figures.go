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
	network := report.NewNetwork(e.Names, links)
	all := []report.Figure{network.Graph(), network.Communities(), network.HeatMap(), strongest}
	if e.Search != nil && e.Search.Points != nil {
		all = append(all, cli.SearchCurve(e.Search, "score of --select"))
	}
	return append(all, cli.Convergence("columns solved", totals)...)
}
