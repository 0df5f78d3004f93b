package l1svm

import (
	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/svm"
)

type pathPoint struct {
	cli.PathPoint
	Features      int      `json:"features"`
	TrainAccuracy float64  `json:"train_accuracy"`
	TestAccuracy  *float64 `json:"test_accuracy,omitempty"`
}

func pathCommand() *cobra.Command {
	p := &problem{}
	cmd := &cobra.Command{
		Use:     "path DATA",
		Short:   "Show how features enter as lambda falls",
		Example: "  l1svm path example:wine --scale maxabs\n  l1svm path train.svm --test test.svm --lambda 0.1 -o path.csv --report path.html",
		Args:    cli.Arguments("DATA"),
		RunE:    cli.Action(p.runPath),
	}
	p.addFlags(cmd, "the table, as CSV,")
	cli.AddPathFlags(cmd, &p.options.Lambda, &p.models)
	return cmd
}

func (p *problem) runPath(cmd *cobra.Command, args []string) error {
	if p.LPPath != "" {
		return cli.Usage("a path is many linear programs; write one with l1svm train --write-lp")
	}
	data, err := p.load(args[0])
	if err != nil {
		return err
	}
	if err := p.models.Prepare(args[0], p.weightsPath, p.test.Path); err != nil {
		return err
	}
	p.options.Settings = p.Start()
	models, err := svm.Path(cmd.Context(), data, p.options, p.choice.Lambdas)
	p.Stop()
	if err != nil {
		return p.blame(args[0], err)
	}
	path := cli.Path[pathPoint]{Extra: []string{"features", "train_accuracy"}}
	var test *datasets.Dataset
	if p.test.Path != "" && models[len(models)-1].Summary().Status != lp.Interrupted {
		if test, err = p.LoadTest(p.test, models[0].ReadOptions()); err != nil {
			return err
		}
		path.Extra = append(path.Extra, "test_accuracy")
	}
	var lambdas []float64
	var features []cli.Features
	for place, model := range models {
		if err := p.models.Write(&p.Fit, cli.LambdaFile(place, model.Lambda(), ".json"), model.Write); err != nil {
			return err
		}
		lambdas, features = append(lambdas, model.Lambda()), append(features, featuresOf(model))
		fitted, err := measure(cmd, model, data, args[0])
		if err != nil {
			return err
		}
		point := pathPoint{Features: len(model.Features()), TrainAccuracy: fitted.Accuracy}
		extra := []float64{float64(point.Features), point.TrainAccuracy}
		if test != nil {
			tested, err := measure(cmd, model, test, p.test.Path)
			if err != nil {
				return err
			}
			if model == models[0] {
				p.WarnOf(p.test.Path, tested.Warnings)
			}
			point.TestAccuracy, extra = &tested.Accuracy, append(extra, tested.Accuracy)
		}
		point.PathPoint = path.Add(&p.Fit, model.Lambda(), model.Summary(), model.NonZeros(), extra...)
		path.Points = append(path.Points, point)
	}
	p.Illustrate(func() []report.Figure { return []report.Figure{cli.EffectPaths(lambdas, features)} })
	return path.Deliver(&p.Fit)
}
