package sice

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/sice"
)

type pathPoint struct {
	cli.PathPoint
	Edges      int `json:"edges"`
	Infeasible int `json:"infeasible_columns"`
}

func pathCommand() *cobra.Command {
	var p problem
	var lambdas []float64
	var models cli.Folder
	cmd := &cobra.Command{
		Use:     "path DATA",
		Short:   "Show how the graph grows as lambda falls",
		Example: "  sice path example:sonar\n  sice path returns.csv --lambdas 0.3,0.2,0.1 -o path.csv",
		Args:    cli.Arguments("DATA"),
		RunE: cli.Action(func(cmd *cobra.Command, args []string) error {
			if p.LPPath != "" {
				return cli.Usage("a path is many programs, so it takes no --write-lp; use sice fit")
			}
			if err := cmp.Or(p.Check(args...), models.Prepare(args...)); err != nil {
				return err
			}
			data, err := p.load(args[0])
			if err != nil {
				return err
			}
			p.start()
			points, err := sice.Path(cmd.Context(), data, p.options, lambdas)
			p.Stop()
			if err != nil {
				return cli.In(args[0], err)
			}
			path := cli.Path[pathPoint]{Extra: []string{"edges", "infeasible_columns"}}
			for place, point := range points {
				if point.Estimate != nil && models.Path != "" {
					if err := models.Write(&p.Fit, cli.LambdaFile(place, point.Lambda, ".mtx"), point.Estimate.Get().WriteMatrix); err != nil {
						return err
					}
				}
				shared := path.Add(&p.Fit, point.Lambda, point.Summary, point.NonZeros, float64(point.Edges), float64(point.Infeasible))
				path.Points = append(path.Points, pathPoint{shared, point.Edges, point.Infeasible})
			}
			return path.Deliver(&p.Fit)
		}),
	}
	p.addFlags(cmd, "the table, as CSV,", "the smallest lambda of the path (default from the size of the data)")
	cli.Numbers(cmd, &lambdas, "lambdas", "solve at just these values, such as 0.3,0.2,0.1")
	cmd.Flags().StringVar(&models.Path, "models", "", "write the matrix at each lambda into this `folder`")
	cmd.MarkFlagsMutuallyExclusive("lambda", "lambdas")
	cmd.Flags().Lookup("write-lp").Hidden = true
	return cmd
}
