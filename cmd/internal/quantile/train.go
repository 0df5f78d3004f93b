package quantile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/quantile"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/models/structure"
)

func trainCommand() *cobra.Command {
	p := &problem{}
	cmd := &cobra.Command{
		Use:   "train DATA",
		Short: "Train a model",
		Example: `  quantile train example:wine --label 1 -o alcohol.json
  quantile train houses.csv --label price --quantile 0.05,0.5,0.95 --test sold.csv -o price.json
  quantile train genes.npy --scale maxabs --cv 5 --report genes.html`,
		Args: cli.Arguments("DATA"),
		RunE: cli.Action(p.runTrain),
	}
	p.addFlags(cmd, "the model")
	cli.Number(cmd, &p.options.Lambda, "lambda", "", cli.NotNegative, "weight of the ℓ1 penalty; with --cv, the smallest to try")
	p.choice.AddFlags(cmd, false, true)
	p.addErrorFlags(cmd)
	cmd.MarkFlagsMutuallyExclusive("lambda", "lambdas")
	return cmd
}

func (p *problem) runTrain(cmd *cobra.Command, args []string) error {
	if p.LPPath != "" && len(p.options.Quantiles) > 1 && !p.options.NonCrossing {
		return cli.Usage("each quantile is a program of its own; give --write-lp one quantile, or --non-crossing")
	}
	if err := cmp.Or(p.choice.Check(&p.Fit, p.options.Lambda), p.checkErrorFlags(cmd)); err != nil {
		return err
	}
	data, err := p.load(args[0])
	if err != nil {
		return err
	}
	if p.LPPath != "" {
		stated, err := quantile.Formulate(data, p.options)
		if err != nil {
			return cli.In(args[0], err)
		}
		return p.WriteLP("QUANTILE", stated[0].Problem)
	}
	if err := p.choice.LoadGroups(&p.Fit, data); err != nil {
		return err
	}
	p.options.Inference.Groups, p.options.Settings = p.choice.Groups, p.Start()
	var model *quantile.Model
	var searched *selection.Result
	if p.choice.Wanted() {
		model, searched, err = quantile.Select(cmd.Context(), data, p.options, p.choice.Start(&p.Fit))
	} else {
		model, err = quantile.Fit(cmd.Context(), data, p.options)
	}
	p.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	if err := p.WriteFile(p.Path, model.Write); err != nil {
		return err
	}
	return p.conclude(cmd, args[0], data, model, searched)
}

func (p *problem) conclude(cmd *cobra.Command, source string, data *datasets.Dataset, model *quantile.Model, searched *selection.Result) (err error) {
	summary := trainSummary{Summary: p.Summarise(model.Summary(), model.NonZeros()), Lambda: model.Lambda(), Quantiles: model.Quantiles(), Structure: model.Structure(), errorsSummary: summariseErrors(model)}
	summary.Samples, summary.Features = data.Matrix().Dims()
	switch {
	case summary.Status != lp.Optimal:
	case model.Lambda() == 0 && summary.Features+1 >= summary.Samples && summary.Objective == 0:
		p.Warn("there are enough weights to fit every label exactly, so the model will predict badly; add --cv 5 to choose a penalty")
	case model.NonZeros() == 0 && model.Lambda() > 0:
		p.choice.WarnOfEmptyModel(&p.Fit)
	}
	if model.Lambda() == 0 && p.structure.Grouped() {
		p.Warn("at lambda 0 there is no penalty, so the groups change nothing; add --lambda, --cv or --max-features")
	}
	p.reviewErrors(model, data)
	tested := p.test.Path != "" && summary.Status != lp.Interrupted
	if tested {
		source = p.test.Path
		if data, err = p.LoadTest(p.test, model.ReadOptions()); err != nil {
			return err
		}
	}
	if tested || p.Reporting() {
		prediction, err := measure(cmd, model, data, source)
		if err != nil {
			return err
		}
		p.NoteUnseen(source, prediction.UnseenFeatures)
		p.WarnOf(source, prediction.Warnings)
		if note := crossingNote(model, prediction, source); note != "" {
			p.Note(note)
		}
		if tested {
			summary.TestLoss, summary.TestLosses, summary.TestCoverages = new(floats.Sum(prediction.Losses)), prediction.Losses, prediction.Coverages
		}
		p.Illustrate(func() []report.Figure {
			return append([]report.Figure{fitFigure(model, data, prediction, source), featuresOf(model).Figure()}, summary.bands()...)
		})
	}
	summary.Search = p.choice.Describe(&p.Fit, searched)
	return p.Conclude(summary, summary.Status)
}

type trainSummary struct {
	cli.Summary
	Quantiles     []float64          `json:"quantiles"`
	Lambda        float64            `json:"lambda"`
	Samples       int                `json:"samples"`
	Features      int                `json:"features"`
	Structure     *structure.Summary `json:"structure,omitempty"`
	TestLoss      *float64           `json:"test_loss,omitempty"`
	TestLosses    []float64          `json:"test_losses,omitempty"`
	TestCoverages []float64          `json:"test_coverages,omitempty"`
	Search        *cli.Search        `json:"cv,omitempty"`
	errorsSummary
}

func (s trainSummary) Lines() []cli.Line {
	problem := fmt.Sprintf("%d samples, %d features, quantiles %s, lambda %.6g", s.Samples, s.Features, strings.Trim(fmt.Sprint(s.Quantiles), "[]"), s.Lambda)
	return slices.Concat([]cli.Line{{Label: "problem", Text: problem}}, cli.StructureLines(s.Structure), s.Summary.Lines(), s.Search.Lines(), lossLines("test", s.Quantiles, s.TestLosses, s.TestCoverages), s.errorLines())
}

// fitFigure draws some of the labels, and every quantile, over the middle one.
func fitFigure(model *quantile.Model, data *datasets.Dataset, prediction *quantile.Prediction, source string) report.Figure {
	const mostDots = 1500
	series := []report.Series{{Name: "label", Dots: true}}
	for _, q := range model.Quantiles() {
		series = append(series, report.Series{Name: fmt.Sprint(q), Dots: true})
	}
	for i := 0; i < len(data.Y); i += 1 + len(data.Y)/mostDots {
		if values := prediction.Values[i]; data.HasLabel(i) {
			for s, y := range append([]float64{data.Y[i]}, values...) {
				series[s].X, series[s].Y = append(series[s].X, values[len(values)/2]), append(series[s].Y, y)
			}
		}
	}
	middle := report.Axis{Label: fmt.Sprintf("predicted quantile %g", model.Quantiles()[len(model.Quantiles())/2])}
	return report.Curves("Labels and quantiles", "Rows of "+source+". A quantile should lie above that share of the labels everywhere.", middle, report.Axis{Label: "label"}, series...)
}
