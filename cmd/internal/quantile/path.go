package quantile

import (
	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/quantile"
)

type path struct {
	problem
	models cli.Folder
}

type pathPoint struct {
	cli.PathPoint
	Features  int      `json:"features"`
	TrainLoss float64  `json:"train_loss"`
	TestLoss  *float64 `json:"test_loss,omitempty"`
}

func pathCommand() *cobra.Command {
	p := &path{}
	cmd := &cobra.Command{
		Use:     "path DATA",
		Short:   "Show how features enter as lambda falls",
		Example: "  quantile path example:wine --label 1 --scale maxabs\n  quantile path houses.csv --test sold.csv --models path --report path.html",
		Args:    cli.Arguments("DATA"),
		RunE:    cli.Action(p.run),
	}
	p.addFlags(cmd, "the table, as CSV,")
	cli.AddPathFlags(cmd, &p.options.Lambda, &p.models)
	return cmd
}

func (p *path) run(cmd *cobra.Command, args []string) error {
	if p.LPPath != "" {
		return cli.Usage("a path is many linear programs; write one with quantile train --write-lp")
	}
	data, err := p.load(args[0])
	if err != nil {
		return err
	}
	if err := p.models.Prepare(args[0], p.weightsPath, p.test.Path); err != nil {
		return err
	}
	p.options.Settings = p.Start()
	models, err := quantile.Path(cmd.Context(), data, p.options, p.choice.Lambdas)
	p.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	table := cli.Path[pathPoint]{Extra: []string{"features", "train_loss"}}
	sets, sources := []*datasets.Dataset{data}, []string{args[0], p.test.Path}
	if p.test.Path != "" && cmd.Context().Err() == nil {
		test, err := p.LoadTest(p.test, models[0].ReadOptions())
		if err != nil {
			return err
		}
		sets, table.Extra = append(sets, test), append(table.Extra, "test_loss")
	}
	var lambdas []float64
	var features []cli.Features
	for place, model := range models {
		if err := p.models.Write(&p.Fit, cli.LambdaFile(place, model.Lambda(), ".json"), model.Write); err != nil {
			return err
		}
		lambdas, features = append(lambdas, model.Lambda()), append(features, featuresOf(model))
		extra := []float64{float64(len(features[place]))}
		for at, set := range sets {
			prediction, err := measure(cmd, model, set, sources[at])
			if err != nil {
				return err
			}
			extra = append(extra, floats.Sum(prediction.Losses))
		}
		point := pathPoint{PathPoint: table.Add(&p.Fit, model.Lambda(), model.Summary(), model.NonZeros(), extra...), Features: len(features[place]), TrainLoss: extra[1]}
		if len(sets) > 1 {
			point.TestLoss = &extra[2]
		}
		table.Points = append(table.Points, point)
	}
	p.Illustrate(func() []report.Figure { return []report.Figure{cli.EffectPaths(lambdas, features)} })
	return table.Deliver(&p.Fit)
}
