package sice

import (
	"fmt"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/models/sice"
)

type fitSummary struct {
	cli.Summary
	Lambda    float64  `json:"lambda"`
	Ridge     float64  `json:"ridge,omitempty"`
	Variables int      `json:"variables"`
	Edges     int      `json:"edges"`
	Relaxed   []int    `json:"relaxed_columns,omitempty"`
	Warnings  []string `json:"warnings,omitempty"`
}

func (s fitSummary) Lines() []cli.Line {
	graph := cli.Line{Label: "graph", Text: fmt.Sprintf("%d edges among %d variables at lambda %.6g", s.Edges, s.Variables, s.Lambda)}
	if s.Ridge > 0 {
		graph.Text += fmt.Sprintf(" and ridge %g", s.Ridge)
	}
	return append([]cli.Line{graph}, s.Summary.Lines()...)
}

// deliver writes an estimate's files and prints its summary.
func deliver(f *cli.Fit, e *sice.Estimate, edgesPath string) error {
	if err := f.WriteFile(f.Path, e.WriteMatrix); err != nil {
		return err
	}
	writeEdges := e.WriteEdges
	if cli.HasExtension(edgesPath, ".graphml") {
		writeEdges = e.WriteGraphML
	}
	if err := f.WriteFile(edgesPath, writeEdges); err != nil {
		return err
	}
	for i, warning := range e.Warnings {
		e.Warnings[i] = cli.InFlags(warning)
		f.Warn(e.Warnings[i])
	}
	f.Illustrate(func() []report.Figure { return figures(e) })
	return f.Conclude(fitSummary{
		Summary: f.Summarise(e.Summary, e.Precision.NonZeros()), Lambda: e.Lambda, Ridge: e.Ridge, Variables: len(e.Names), Edges: len(e.Edges()),
		Relaxed: cli.FromOne(e.Relaxed), Warnings: e.Warnings,
	}, e.Status)
}
