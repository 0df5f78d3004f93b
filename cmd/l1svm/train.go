package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/cli"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/svm"
)

type lpForm int

const (
	primalForm lpForm = iota
	dualForm
)

type train struct {
	problem
	form     lpForm
	cost     float64
	testPath string
}

func trainCommand() *cobra.Command {
	t := &train{}
	cmd := &cobra.Command{
		Use:   "train DATA",
		Short: "Train a model",
		Example: `  l1svm train example:digits -o digits.json
  l1svm train news.svm.gz --lambda 0.5 --intercept --time-limit 1m -o news.json
  l1svm train patients.csv --label diagnosis --scale maxabs --class-weight balanced`,
		Args: cli.Arguments("DATA"),
		RunE: cli.Action(t.run),
	}
	t.addFlags(cmd, "the model")
	t.options.Lambda = 1
	cli.Number(cmd, &t.options.Lambda, "lambda", "", cli.Positive, "weight of the ℓ1 penalty")
	cli.Number(cmd, &t.cost, "cost", "c", cli.Positive, "LIBLINEAR's C, which is 1/lambda")
	cmd.MarkFlagsMutuallyExclusive("lambda", "cost")
	cmd.Flags().StringVar(&t.testPath, "test", "", "labelled `data` to measure the accuracy on")
	cli.Choice(cmd, &t.form, "lp-form", []string{"primal", "dual"}, "which program --write-lp writes")
	return cmd
}

func (t *train) run(cmd *cobra.Command, args []string) error {
	if cmd.Flags().Changed("lp-form") && t.LPPath == "" {
		return cli.Usage("--lp-form has a meaning only with --write-lp")
	}
	if t.cost > 0 {
		t.options.Lambda = 1 / t.cost
	}
	if err := t.Check(args[0], t.weightsPath, t.testPath); err != nil {
		return err
	}
	data, err := t.load(args[0])
	if err != nil {
		return err
	}
	if t.LPPath != "" {
		return t.writeLP(args[0], data)
	}
	t.options.Settings = t.Start()
	model, err := svm.Fit(cmd.Context(), data, t.options)
	t.Stop()
	if err != nil {
		return t.blame(args[0], err)
	}
	if err := t.WriteFile(t.Path, model.Write); err != nil {
		return err
	}
	return t.report(cmd, data, model)
}

func (t *train) writeLP(source string, data *datasets.Dataset) error {
	stated, err := svm.Formulate(data, t.options)
	if err != nil {
		return t.blame(source, err)
	}
	if t.form == dualForm {
		return t.WriteLP("L1SVM", stated.Dual)
	}
	return t.WriteLP("L1SVM", stated.Problem)
}

func (t *train) report(cmd *cobra.Command, data *datasets.Dataset, model *svm.Model) error {
	status := model.Summary().Status
	if model.NonZeros() == 0 && status == lp.Optimal {
		t.Warn("every weight is zero; a smaller --lambda lets features in")
	}
	summary := trainSummary{Summary: t.Summarise(model.Summary(), model.NonZeros()), Lambda: model.Lambda(), Classes: model.Classes()}
	summary.Samples, summary.Features = data.X.Dims()
	if t.testPath != "" && status != lp.Interrupted {
		test, err := t.Load(t.testPath, model.ReadOptions())
		if err != nil {
			return err
		}
		prediction, err := model.Predict(cmd.Context(), test)
		if err != nil {
			return fmt.Errorf("%s: %w", t.testPath, err)
		}
		if !prediction.Labelled {
			return fmt.Errorf("%s has no labels to test against; use l1svm predict for such data", t.testPath)
		}
		t.NoteUnseen(t.testPath, prediction.UnseenFeatures)
		summary.TestAccuracy = &prediction.Accuracy
	}
	return t.Conclude(summary, status)
}

type trainSummary struct {
	cli.Summary
	Lambda       float64  `json:"lambda"`
	Samples      int      `json:"samples"`
	Features     int      `json:"features"`
	Classes      []string `json:"classes"`
	TestAccuracy *float64 `json:"test_accuracy,omitempty"`
}

func (s trainSummary) Lines() []cli.Line {
	problem := fmt.Sprintf("%d samples, %d features, %d classes, lambda %.6g", s.Samples, s.Features, len(s.Classes), s.Lambda)
	lines := slices.Insert(s.Summary.Lines(), 0, cli.Line{Label: "problem", Text: problem})
	if s.TestAccuracy != nil {
		lines = append(lines, cli.Line{Label: "accuracy", Text: fmt.Sprintf("%.2f%% on the test data", 100**s.TestAccuracy)})
	}
	return lines
}
