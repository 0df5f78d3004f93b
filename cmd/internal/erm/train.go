package erm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/erm"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/solve"
)

type train struct {
	cli.Fit
	options erm.Options
	choice  cli.Selection
}

func trainCommand() *cobra.Command {
	t := &train{}
	cmd := &cobra.Command{
		Use:   "train DATA",
		Short: "Train a model",
		Example: `  erm train example:digits --loss squared -o digits.json
  erm train spam.svm --lambda 1e-5 --side dual --tol 1e-8 -o spam.json`,
		Args: cli.Arguments("DATA"),
		RunE: cli.Action(t.run),
	}
	t.AddFlags(cmd, "the model", solve.DefaultTolerance)
	addProblemFlags(cmd, &t.options, &t.Source)
	cmd.Flags().BoolVar(&t.options.Intercept, "intercept", false, "fit an intercept, which is not penalised")
	cli.Choice(cmd, &t.options.Side, "side", sideNames, "descend over the features (primal) or the samples (dual)")
	cli.Choice(cmd, &t.options.Sampling, "sampling", []string{"importance", "uniform"}, "how coordinates are drawn")
	t.choice.AddFlags(cmd, true, false)
	cli.Numbers(cmd, &t.choice.Lambdas, "lambdas", "the values for --cv to try, such as 1,0.1,0.01")
	cmd.MarkFlagsMutuallyExclusive("lambda", "cv")
	return cmd
}

type trainSummary struct {
	cli.Summary
	Side   string      `json:"side"`
	Lambda float64     `json:"lambda"`
	Search *cli.Search `json:"cv,omitempty"`
}

func (s trainSummary) Lines() []cli.Line {
	if s.Search == nil {
		return s.Summary.Lines()
	}
	return slices.Concat([]cli.Line{{Label: "lambda", Text: fmt.Sprintf("%.6g", s.Lambda)}}, s.Summary.Lines(), s.Search.Lines())
}

func (t *train) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(t.choice.Check(&t.Fit, t.options.Lambda), t.Check(args[0], t.choice.GroupsPath)); err != nil {
		return err
	}
	data, err := t.Load(args[0], readOptions(t.options.Loss))
	if err != nil {
		return err
	}
	if err := t.choice.LoadGroups(&t.Fit, data); err != nil {
		return err
	}
	t.options.Settings = t.Start()
	var model *erm.Model
	var searched *selection.Result
	if t.choice.Wanted() {
		model, searched, err = erm.Select(cmd.Context(), data, t.options, t.choice.Start(&t.Fit))
	} else {
		model, err = erm.Fit(cmd.Context(), data, t.options)
	}
	t.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	if err := t.WriteFile(t.Path, model.Write); err != nil {
		return err
	}
	summary := trainSummary{Summary: t.Summarise(model.Summary(), model.NonZeros()), Side: sideNames[model.Side()], Lambda: model.Lambda(), Search: t.choice.Describe(&t.Fit, searched)}
	t.AdviseOnUnits(data, cli.Units{Intercept: t.options.Intercept, Regression: len(model.Classes()) == 0, Scaling: "standardise the columns first"})
	if summary.Status != lp.Optimal && summary.Iterations > 1000 && t.options.Side != erm.EitherSide {
		t.Note("coordinate descent is slow on features of very different sizes; leave --side on auto, so that Newton's method can finish")
	}
	return t.Conclude(summary, summary.Status)
}
