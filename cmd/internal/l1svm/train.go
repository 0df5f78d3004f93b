package l1svm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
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
	form  lpForm
	cost  float64
	folds int
}

func trainCommand() *cobra.Command {
	t := &train{}
	cmd := &cobra.Command{
		Use:   "train DATA",
		Short: "Train a model",
		Example: `  l1svm train example:digits -o digits.json
  l1svm train news.svm.gz --lambda 0.5 --intercept --time-limit 1m -o news.json
  l1svm train patients.csv --label diagnosis --scale maxabs --cv 5 --report patients.html`,
		Args: cli.Arguments("DATA"),
		RunE: cli.Action(t.run),
	}
	t.addFlags(cmd, "the model")
	cli.Number(cmd, &t.options.Lambda, "lambda", "", cli.Positive, "weight of the ℓ1 penalty (default 1); with --cv, the smallest to try")
	cli.Number(cmd, &t.cost, "cost", "c", cli.Positive, "LIBLINEAR's C, which is 1/lambda")
	cli.Count(cmd, &t.folds, "cv", 2, 1<<30, "choose lambda by cross-validation with this many folds")
	cmd.MarkFlagsMutuallyExclusive("lambda", "cost", "lambdas")
	cmd.MarkFlagsMutuallyExclusive("cv", "write-lp")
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
	if t.lambdas != nil && t.folds == 0 {
		return cli.Usage("--lambdas lists the values for --cv to try; for one model give --lambda")
	}
	data, err := t.load(args[0])
	if err != nil {
		return err
	}
	if t.LPPath != "" {
		return t.writeLP(args[0], data)
	}
	t.options.Settings = t.Start()
	trained := &svm.Validation{}
	if t.folds > 0 {
		trained, err = svm.CrossValidate(cmd.Context(), data, t.options, t.folds, t.lambdas)
	} else {
		trained.Model, err = svm.Fit(cmd.Context(), data, t.options)
	}
	t.Stop()
	if err != nil {
		return t.blame(args[0], err)
	}
	if err := t.WriteFile(t.Path, trained.Model.Write); err != nil {
		return err
	}
	return t.conclude(cmd, args[0], data, trained)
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

func (t *train) conclude(cmd *cobra.Command, source string, data *datasets.Dataset, trained *svm.Validation) (err error) {
	model, status := trained.Model, trained.Model.Summary().Status
	if model.NonZeros() == 0 && data.X.NonZeros() > 0 && status == lp.Optimal {
		t.Warn("every weight is zero; a smaller --lambda lets features in")
	}
	summary := trainSummary{Summary: t.Summarise(model.Summary(), model.NonZeros()), Lambda: model.Lambda(), Classes: model.Classes()}
	summary.Samples, summary.Features = data.X.Dims()
	if t.folds > 0 {
		summary.Search = t.describeSearch(trained)
	}
	tested := t.test.Path != "" && status != lp.Interrupted
	if tested {
		source = t.test.Path
		if data, err = t.LoadTest(t.test, model.ReadOptions()); err != nil {
			return err
		}
	}
	if tested || t.Reporting() {
		prediction, err := measure(cmd, model, data, source)
		if err != nil {
			return err
		}
		t.NoteUnseen(source, prediction.UnseenFeatures)
		t.WarnOf(source, prediction.Warnings)
		counts := newConfusion(model, prediction)
		if tested {
			summary.TestAccuracy, summary.Confusion = &prediction.Accuracy, counts
		}
		t.Illustrate(func() []report.Figure { return []report.Figure{topFeatures(model), counts.figure(source)} })
	}
	return t.Conclude(summary, status)
}

type search struct {
	Folds      int       `json:"folds"`
	Lambdas    []float64 `json:"lambdas"`
	Accuracies []float64 `json:"accuracies"`
	Accuracy   float64   `json:"accuracy"`
}

func (t *train) describeSearch(v *svm.Validation) *search {
	if v.SmallClasses != nil {
		t.Note("these classes have fewer rows than there are folds, so not every fold tests them: " + strings.Join(v.SmallClasses, ", "))
	}
	if len(v.Lambdas) == 0 {
		t.Warn("the search was stopped before it had tried any lambda, so the middle one was taken; allow it more time")
		return nil
	}
	if n := len(v.Lambdas); n > 1 && v.Model.Lambda() == v.Lambdas[n-1] {
		t.Warn("the best lambda is the smallest that was tried; search further down with --lambda")
	}
	t.Illustrate(func() []report.Figure {
		return []report.Figure{report.Curves("Path: held-out accuracy", "The largest of the best values is chosen.", lambdaAxis, report.Axis{Label: "accuracy"}, report.Series{X: v.Lambdas, Y: v.Accuracies})}
	})
	return &search{t.folds, v.Lambdas, v.Accuracies, slices.Max(v.Accuracies)}
}

type trainSummary struct {
	cli.Summary
	Lambda       float64    `json:"lambda"`
	Samples      int        `json:"samples"`
	Features     int        `json:"features"`
	Classes      []string   `json:"classes"`
	TestAccuracy *float64   `json:"test_accuracy,omitempty"`
	Confusion    *confusion `json:"confusion,omitempty"`
	Search       *search    `json:"cv,omitempty"`
}

func (s trainSummary) Lines() []cli.Line {
	problem := fmt.Sprintf("%d samples, %d features, %d classes, lambda %.6g", s.Samples, s.Features, len(s.Classes), s.Lambda)
	lines := slices.Insert(s.Summary.Lines(), 0, cli.Line{Label: "problem", Text: problem})
	if s.Search != nil {
		lines = append(lines, cli.Line{Label: "validation", Text: fmt.Sprintf("%.2f%% on %d folds, the best of %d values of lambda", 100*s.Search.Accuracy, s.Search.Folds, len(s.Search.Lambdas))})
	}
	if s.TestAccuracy != nil {
		lines = append(lines, cli.Line{Label: "accuracy", Text: fmt.Sprintf("%.2f%% on the test data", 100**s.TestAccuracy)})
		lines = append(lines, s.Confusion.lines()...)
	}
	return lines
}
