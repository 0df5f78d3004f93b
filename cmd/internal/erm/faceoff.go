package erm

import (
	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/erm"
)

type costs struct {
	CPrimal cli.Float  `json:"c_primal"`
	CDual   cli.Float  `json:"c_dual"`
	TPrimal cli.Float  `json:"t_primal"`
	TDual   cli.Float  `json:"t_dual"`
	Side    string     `json:"side"`
	Input   *cli.Input `json:"input"`
}

// Lines is empty, since the face-off is always printed as JSON.
func (costs) Lines() []cli.Line { return nil }

func faceOffCommand() *cobra.Command {
	var out cli.Output
	var options erm.Options
	var source cli.Source
	cmd := &cobra.Command{
		Use:     "faceoff DATA",
		Short:   "Predict the cost of the primal and of the dual side, as JSON",
		Example: "  erm faceoff example:digits",
		Args:    cli.Arguments("DATA"),
		RunE: cli.Action(func(cmd *cobra.Command, args []string) error {
			data, err := source.LoadData(&out, args[0], datasets.Options{})
			if err != nil {
				return err
			}
			c, err := erm.FaceOff(cmd.Context(), data, options)
			if err != nil {
				return cli.In(args[0], err)
			}
			out.JSON = true
			return out.Print(costs{cli.Float(c.CPrimal), cli.Float(c.CDual), cli.Float(c.TPrimal), cli.Float(c.TDual), sideNames[c.Side], source.Input})
		}),
	}
	out.AddFlags(cmd, "")
	addProblemFlags(cmd, &options, &source)
	return cmd
}
