package nmf

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/nmf"
)

func transformCommand() *cobra.Command {
	var out cli.Output
	var source cli.Source
	var clip clipping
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
			data, err := source.LoadData(&out, args[1], model.ReadOptions())
			if err != nil {
				return err
			}
			if data, err = clip.apply(&out, data); err != nil {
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
			return out.Print(transformSummary{len(mixture.Residuals), mixture.RelativeError, source.Input})
		}),
	}
	out.AddFlags(cmd, "the weights, as CSV,")
	source.AddUnlabelledFlags(cmd)
	clip.addFlag(cmd)
	return cmd
}

type transformSummary struct {
	Rows          int        `json:"rows"`
	RelativeError float64    `json:"relative_error"`
	Input         *cli.Input `json:"input"`
}

func (s transformSummary) Lines() []cli.Line {
	return append([]cli.Line{{Label: "rows", Text: strconv.Itoa(s.Rows)}, errorLine(s.RelativeError)}, s.Input.Lines()...)
}
