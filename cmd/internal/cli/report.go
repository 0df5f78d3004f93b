package cli

import (
	"math"
	"path/filepath"
	"slices"

	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// Reporting says whether a report was asked for.
func (f *Fit) Reporting() bool { return f.reportPath != "" }

// Illustrate adds figures to the report. They are made only if one was asked for.
func (f *Fit) Illustrate(figures func() []report.Figure) {
	if f.Reporting() {
		f.figures = append(f.figures, figures()...)
	}
}

// Maximise says that the solver's values are the negatives of the user's.
func (f *Fit) Maximise() {
	for i := range f.history {
		f.history[i].Objective, f.history[i].Bound = -f.history[i].Objective, -f.history[i].Bound
	}
}

// record keeps the values of every iteration of the last solve.
func (f *Fit) record(settings solve.Settings) solve.Settings {
	show := settings.Progress
	settings.Verbose = true
	settings.Progress = func(s lp.Summary) {
		if n := len(f.history); n > 0 && s.Iterations < f.history[n-1].Iterations {
			f.history, f.severalSolves = f.history[:0], true
		}
		if f.history = append(f.history, s); show != nil {
			show(s)
		}
	}
	return settings
}

func (f *Fit) writeReport(summary Printable) error {
	if f.reportPath == "" {
		return nil
	}
	page := report.Page{Title: f.cmd.CommandPath()}
	if f.cmd.Flags().NArg() == 1 {
		page.Title += " " + filepath.Base(f.cmd.Flags().Arg(0))
	}
	for _, line := range summary.Lines() {
		page.Summary = append(page.Summary, [2]string{line.Label, line.Text})
	}
	unit := "iteration"
	if f.severalSolves {
		unit = "iteration of the last program solved"
	}
	page.Figures = slices.Concat(f.figures, Convergence(unit, f.history))
	return f.WriteFile(f.reportPath, page.Write)
}

// Convergence draws objective, bound and gap over the Iterations of each summary, which count the unit.
func Convergence(unit string, history []lp.Summary) []report.Figure {
	if len(history) == 0 {
		return nil
	}
	var steps, objective, bound, gap []float64
	last := history[len(history)-1]
	// The first values can be so far off that they would flatten all the rest.
	near := func(v float64) float64 {
		if math.Abs(v) > 5*max(math.Abs(last.Objective), math.Abs(last.Bound)) && last.Objective != 0 {
			return math.NaN()
		}
		return v
	}
	for _, s := range history {
		steps, gap = append(steps, float64(s.Iterations)), append(gap, s.Gap)
		objective, bound = append(objective, near(s.Objective)), append(bound, near(s.Bound))
	}
	figures := []report.Figure{report.Curves("Objective and bound", "Where the two meet, the result is optimal.", report.Axis{Label: unit}, report.Axis{},
		report.Series{Name: "objective", X: steps, Y: objective}, report.Series{Name: "bound", X: steps, Y: bound})}
	if slices.Max(gap) > 0 {
		figures = append(figures, report.Curves("Gap", "The distance between them, relative to their size.", report.Axis{Label: unit}, report.Axis{Log: true}, report.Series{X: steps, Y: gap}))
	}
	return figures
}
