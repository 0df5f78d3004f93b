package nmf

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/nmf"
)

func transformCommand() *cobra.Command {
	var out cli.Output
	cmd := &cobra.Command{
		Use:     "transform MODEL DATA",
		Short:   "Find the weights of data on a model's anchors",
		Example: "  nmf transform anchors.json example:sonar -o weights.csv",
		Args:    cli.Arguments("MODEL", "DATA"),
		RunE: cli.Action(func(cmd *cobra.Command, args []string) error {
			if out.Path == "" && !out.JSON {
				out.Path = "-"
			}
			if err := out.CheckFiles([]string{out.Path}, args...); err != nil {
				return err
			}
			model, err := nmf.Load(args[0])
			if err != nil {
				return err
			}
			data, err := datasets.Load(cmd.Context(), args[1], datasets.Options{Labels: datasets.Unlabelled, Stdin: cmd.InOrStdin()})
			if err != nil {
				return err
			}
			mixture, err := model.Transform(cmd.Context(), data)
			if err != nil {
				return cli.In(args[1], err)
			}
			out.NoteUnseen(args[1], mixture.UnseenFeatures)
			if err := out.WriteFile(out.Path, mixture.Write); err != nil {
				return err
			}
			return out.Print(transformSummary{len(mixture.Residuals), mixture.RelativeError})
		}),
	}
	out.AddFlags(cmd, "the weights, as CSV,")
	return cmd
}

type transformSummary struct {
	Rows          int     `json:"rows"`
	RelativeError float64 `json:"relative_error"`
}

func (s transformSummary) Lines() []cli.Line {
	return []cli.Line{{Label: "rows", Text: strconv.Itoa(s.Rows)}, errorLine(s.RelativeError)}
}
