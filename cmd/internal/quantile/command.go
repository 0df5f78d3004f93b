// Package quantile is the flags, summaries and figures of the command of that name.
package quantile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/quantile"
	"github.com/sparselp/sparselp/solve"
)

// Command returns the command, ready to run.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:   "quantile",
		Short: "Fit quantile regressions to a proved optimum",
		Long: `quantile fits linear models of the median, or of any other quantiles, of a number. It solves each
as a linear program, with an optional L1 penalty, and proves how near to the optimum it is.

` + cli.DataHelp,
		Example: `  quantile train example:wine --label 1 --quantile 0.1,0.5,0.9 -o alcohol.json
  quantile predict alcohol.json example:wine
  quantile inspect alcohol.json`,
	}
	root.AddCommand(trainCommand(), pathCommand(), predictCommand(), inspectCommand())
	return root
}

// problem is the flags that state a regression.
type problem struct {
	cli.Fit
	options     quantile.Options
	choice      cli.Selection
	structure   cli.Structure
	intercept   bool
	weightsPath string
	test        cli.Test
}

func (p *problem) addFlags(cmd *cobra.Command, output string) {
	p.AddFlags(cmd, output, solve.DefaultTolerance)
	p.AddLPFlags(cmd)
	p.AddLabelFlags(cmd)
	p.structure.AddFlags(cmd)
	cli.Func(cmd, "quantile", "", "list", "0.5", "the quantiles to fit, such as 0.1,0.5,0.9", func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			v, err := cli.Fraction.Parse(strings.TrimSpace(item))
			if err != nil {
				return errors.New("it must be numbers above 0 and below 1, with commas between, such as 0.5,0.9")
			}
			p.options.Quantiles = append(p.options.Quantiles, v)
		}
		return nil
	})
	cmd.Flags().BoolVar(&p.options.NonCrossing, "non-crossing", false, "fit all quantiles together, in order at every training sample")
	cmd.Flags().BoolVar(&p.intercept, "intercept", true, "fit an intercept, which is not penalised")
	cli.Choice(cmd, &p.options.Scale, "scale", []string{"none", "maxabs", "standard"}, "how to scale each feature for the penalty")
	cmd.Flags().StringVar(&p.weightsPath, "sample-weights", "", "`file` with a weight per sample")
	p.test.AddFlags(cmd, "the loss")
	cli.Numbers(cmd, &p.choice.Lambdas, "lambdas", "the values of a path or of --cv, such as 10,1,0.1")
}

// load checks the outputs, and reads the training data and the sample weights.
func (p *problem) load(source string) (*datasets.Dataset, error) {
	if err := cmp.Or(p.Check(source, p.weightsPath, p.choice.GroupsPath, p.structure.GroupsPath, p.test.Path, p.test.LabelSource), p.test.Check(), p.structure.Check(&p.Fit)); err != nil {
		return nil, err
	}
	data, err := p.Load(source, datasets.Options{Target: datasets.NumberTarget, KeepDense: true})
	if err != nil {
		return nil, err
	}
	p.options.NoIntercept = !p.intercept
	if p.options.Structure, err = p.structure.Load(&p.Fit, data); err != nil {
		return nil, err
	}
	p.options.SampleWeights, err = p.LoadWeights(p.weightsPath, data)
	return data, err
}

// measure predicts labelled data, even after Ctrl-C.
func measure(cmd *cobra.Command, model *quantile.Model, data *datasets.Dataset, source string) (*quantile.Prediction, error) {
	prediction, err := model.Predict(context.WithoutCancel(cmd.Context()), data)
	if err == nil && prediction.Losses == nil {
		err = errors.New("it has no numeric labels to measure the loss by; add them, or use quantile predict")
	}
	if err != nil {
		return nil, cli.In(source, err)
	}
	return prediction, nil
}

// lossLines tells how each quantile does on labelled data.
func lossLines(label string, quantiles, losses, coverages []float64) (lines []cli.Line) {
	for q, loss := range losses {
		lines = append(lines, cli.Line{Label: label, Text: fmt.Sprintf("quantile %g covers %.2f%%, with a mean loss of %.6g", quantiles[q], 100*coverages[q], loss)})
	}
	return lines
}

// crossingNote tells of predictions that had to be sorted, or is empty.
func crossingNote(model *quantile.Model, prediction *quantile.Prediction, source string) string {
	if prediction.Crossed == 0 {
		return ""
	}
	note := fmt.Sprintf("the quantiles cross at %d of the %d rows of %s, where the predictions are sorted", prediction.Crossed, len(prediction.Values), source)
	if s := model.Structure(); s == nil || !s.NonCrossing {
		note += "; train with --non-crossing to keep them in order"
	}
	return note
}
