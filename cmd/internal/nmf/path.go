package nmf

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/nmf"
	"github.com/sparselp/sparselp/solve"
)

// defaultRanks is how far a path goes unless told.
const defaultRanks = 8

func pathCommand() *cobra.Command {
	f := &fit{options: nmf.Options{Rank: defaultRanks}}
	cmd := &cobra.Command{
		Use:     "path DATA",
		Short:   "Show how the error falls with the rank",
		Example: "  nmf path example:sonar --rank 6\n  nmf path scene.npy --clip -o errors.csv --report path.html",
		Args:    cli.Arguments("DATA"),
		RunE:    cli.Action(f.runPath),
	}
	f.AddFlags(cmd, "the table, as CSV,", solve.DefaultTolerance)
	f.AddSolverFlag(cmd)
	f.AddUnlabelledFlags(cmd)
	f.clipping.addFlag(cmd)
	cli.Count(cmd, &f.options.Rank, "rank", 1, 1<<30, "the largest rank")
	addMethodFlag(cmd, &f.options.Method)
	cli.Choice(cmd, &f.options.From, "anchors-from", []string{"samples", "features"}, "whether rows or columns are the candidates")
	return cmd
}

type pathPoint struct {
	Rank          int       `json:"rank"`
	Status        lp.Status `json:"status"`
	Objective     cli.Float `json:"objective"`
	Gap           cli.Float `json:"gap"`
	RelativeError float64   `json:"relative_error"`
	Anchors       []int     `json:"anchors"`
}

// pathSummary has the figures of the last rank, or of the first that is not optimal.
type pathSummary struct {
	cli.Summary
	Points []pathPoint `json:"path"`
}

func (s pathSummary) Lines() []cli.Line {
	lines := []cli.Line{{Label: "rank", Text: "error       anchors"}}
	for _, p := range s.Points {
		lines = append(lines, cli.Line{Label: strconv.Itoa(p.Rank), Text: fmt.Sprintf("%-11.4g %s", p.RelativeError, strings.Trim(fmt.Sprint(p.Anchors), "[]"))})
	}
	return slices.Concat(lines, []cli.Line{{}, s.Summary.Lines()[0]}, s.RunLines())
}

func (f *fit) runPath(cmd *cobra.Command, args []string) error {
	if err := f.Check(args...); err != nil {
		return err
	}
	data, err := f.loadScene(args[0])
	if err != nil {
		return err
	}
	// A cube is a scene, whose negative values are noise.
	f.clipping = f.clipping || data.Height > 0
	if data, err = f.clipping.apply(&f.Output, data); err != nil {
		return err
	}
	f.options.Settings = f.Start()
	results, err := nmf.Path(cmd.Context(), data, f.options)
	f.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	var summary pathSummary
	table, curve := "rank,relative_error,objective,gap\n", report.Series{}
	for at, r := range results {
		if at == 0 || summary.Status == lp.Optimal || summary.Status == lp.Heuristic {
			summary.Summary = f.Summarise(r.Summary, len(r.Anchors()))
		}
		summary.Points = append(summary.Points, pathPoint{at + 1, r.Status, cli.Float(r.Objective), cli.Float(r.Gap), r.Mixture.RelativeError, f.numbers(r.Anchors(), &data.Input)})
		table, curve.Y = table+fmt.Sprintf("%d,%v,%v,%v\n", at+1, r.Mixture.RelativeError, r.Objective, r.Gap), append(curve.Y, r.Mixture.RelativeError)
	}
	if err := f.WriteFile(f.Path, func(w io.Writer) error { _, err := io.WriteString(w, table); return err }); err != nil {
		return err
	}
	f.Illustrate(func() []report.Figure {
		return []report.Figure{report.Curves("Error by rank", "The rank to take is where the curve flattens.", report.Axis{Label: "rank"}, report.Axis{Label: "relative error"}, curve)}
	})
	return f.Conclude(summary, summary.Status)
}

// loadScene reads data in which the pixels of a MATLAB scene are the rows, however the file has them.
func (f *fit) loadScene(source string) (*datasets.Dataset, error) {
	return f.Load(source, datasets.Options{Labels: datasets.Unlabelled, Scene: true})
}
