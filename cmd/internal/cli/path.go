package cli

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/internal/files/csvout"
	"github.com/sparselp/sparselp/lp"
)

// PathPoint is what every path says of each λ. A command embeds it to add its own fields.
type PathPoint struct {
	Lambda    float64   `json:"lambda"`
	Status    lp.Status `json:"status"`
	Objective Float     `json:"objective"`
	Bound     Float     `json:"bound"`
	Gap       Float     `json:"gap"`
	NonZeros  int       `json:"nonzeros"`
}

// Path is the summary of a path. Its own figures are those of the last point, with the worst status
// and gap of any.
type Path[P comparable] struct {
	Summary
	Points []P `json:"path"`
	// Extra names the command's own columns of the table.
	Extra []string `json:"-"`
	rows  [][]float64
}

// Add enters a point in the summary and the table, and returns it for the command to add to Points.
func (p *Path[P]) Add(f *Fit, lambda float64, s lp.Summary, nonZeros int, extra ...float64) PathPoint {
	before := p.Summary
	if p.Summary = f.Summarise(s, nonZeros); len(p.rows) > 0 {
		p.Gap, p.Violation = max(p.Gap, before.Gap), max(p.Violation, before.Violation)
		if p.Status == lp.Optimal {
			p.Status = before.Status
		}
	}
	p.rows = append(p.rows, append([]float64{lambda, s.Objective, s.Gap, float64(nonZeros)}, extra...))
	return PathPoint{lambda, s.Status, Float(s.Objective), Float(s.Bound), Float(s.Gap), nonZeros}
}

func (p *Path[P]) header() []string {
	return slices.Concat([]string{"lambda", "objective", "gap", "nonzeros"}, p.Extra)
}

// Lines implements Printable.
func (p *Path[P]) Lines() []Line {
	header := p.header()
	line := func(cell func(column int) string) Line {
		var text strings.Builder
		for c := 1; c < len(header); c++ {
			fmt.Fprintf(&text, "%*s", max(12, len(header[c])+2), cell(c))
		}
		return Line{cell(0), text.String()}
	}
	lines := []Line{line(func(c int) string { return header[c] })}
	for _, row := range p.rows {
		lines = append(lines, line(func(c int) string {
			return fmt.Sprintf("%.*g", append([]int{5, 8, 2, 9}, slices.Repeat([]int{6}, len(p.Extra))...)[c], row[c])
		}))
	}
	whole := p.Summary.Lines()
	return slices.Concat(lines, []Line{{}, whole[0]}, p.Input.Lines(), whole[len(whole)-1:])
}

// Deliver writes the table to the output file, if any, and prints the summary.
func (p *Path[P]) Deliver(f *Fit) error {
	err := f.WriteFile(f.Path, func(w io.Writer) error {
		cells := [][]string{p.header()}
		for _, row := range p.rows {
			var text []string
			for _, v := range row {
				text = append(text, csvout.Number(v))
			}
			cells = append(cells, text)
		}
		return csv.NewWriter(w).WriteAll(cells)
	})
	if err != nil {
		return err
	}
	f.history = nil
	f.Illustrate(p.figures)
	return f.Conclude(p, p.Status)
}

// figures draws each column of the table over λ.
func (p *Path[P]) figures() (figures []report.Figure) {
	column := func(c int) (values []float64) {
		for _, row := range p.rows {
			values = append(values, row[c])
		}
		return values
	}
	for c, name := range p.header() {
		if name = strings.ReplaceAll(name, "_", " "); c > 0 && slices.Max(column(c)) > 0 {
			figures = append(figures, report.Curves("Path: "+name, "", report.Axis{Label: "lambda", Log: true}, report.Axis{Label: name}, report.Series{X: column(0), Y: column(c)}))
		}
	}
	return figures
}

// AddPathFlags turns the flags of a linear model's training, which must have been added, into those of its path.
func AddPathFlags(cmd *cobra.Command, smallest *float64, models *Folder) {
	Number(cmd, smallest, "lambda", "", Positive, "the smallest lambda of the path (default from the data)")
	cmd.Flags().StringVar(&models.Path, "models", "", "write the model at each lambda into this `folder`")
	cmd.MarkFlagsMutuallyExclusive("lambda", "lambdas")
	cmd.Flags().Lookup("write-lp").Hidden = true
}
