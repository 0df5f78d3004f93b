package bp

import "github.com/sparselp/sparselp/cmd/internal/report"

func signalFigure(x []float64) func() []report.Figure {
	return func() []report.Figure {
		entries := report.Series{Dots: true}
		for j, v := range x {
			if v != 0 {
				entries.X, entries.Y = append(entries.X, float64(j)), append(entries.Y, v)
			}
		}
		zero := report.Series{X: []float64{0, float64(len(x) - 1)}, Y: []float64{0, 0}}
		return []report.Figure{report.Curves("Recovered signal", "A dot for each entry that is not zero.", report.Axis{Label: "index"}, report.Axis{}, entries, zero)}
	}
}
