package l1svm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/structure"
	"github.com/sparselp/sparselp/models/svm"
)

type lpForm int

const (
	primalForm lpForm = iota
	dualForm
)

type train struct {
	problem
	form lpForm
	cost float64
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
	t.choice.AddFlags(cmd, true, true)
	cmd.MarkFlagsMutuallyExclusive("lambda", "cost", "lambdas")
	cli.Choice(cmd, &t.form, "lp-form", []string{"primal", "dual"}, "which program --write-lp writes")
	return cmd
}

func (t *train) run(cmd *cobra.Command, args []string) error {
	if cmd.Flags().Changed("lp-form") && t.LPPath == "" {
		return cli.Usage("--lp-form has a meaning only with --write-lp")
	}
	if t.form == dualForm && !t.structure.Plain() {
		return cli.Usage("only the plain SVM has a compact dual; leave out --lp-form")
	}
	if t.cost > 0 {
		t.options.Lambda = 1 / t.cost
	}
	if err := t.choice.Check(&t.Fit, t.options.Lambda); err != nil {
		return err
	}
	data, err := t.load(args[0])
	if err != nil {
		return err
	}
	if t.LPPath != "" {
		return t.writeLP(args[0], data)
	}
	if err := t.choice.LoadGroups(&t.Fit, data); err != nil {
		return err
	}
	t.options.Settings = t.Start()
	trained := &svm.Validation{}
	if t.choice.Wanted() {
		trained, err = svm.Select(cmd.Context(), data, t.options, t.choice.Start(&t.Fit))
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
	if model.NonZeros() == 0 && operator.Entries(data.Matrix()) > 0 && status == lp.Optimal {
		t.choice.WarnOfEmptyModel(&t.Fit)
	}
	summary := trainSummary{Summary: t.Summarise(model.Summary(), model.NonZeros()), Lambda: model.Lambda(), Classes: model.Classes(), Structure: model.Structure()}
	summary.Samples, summary.Features = data.Matrix().Dims()
	t.AdviseOnUnits(data, cli.Units{Intercept: t.options.Intercept, Scaled: t.options.Scale != svm.ScaleNone, Scaling: "give --scale standard"})
	if trained.SmallClasses != nil {
		t.Note("these classes have fewer rows than there are folds, so not every fold tests them: " + strings.Join(trained.SmallClasses, ", "))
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
		t.Illustrate(func() []report.Figure { return []report.Figure{featuresOf(model).Figure(), counts.figure(source)} })
	}
	summary.Search = t.choice.Describe(&t.Fit, trained.Search)
	return t.Conclude(summary, status)
}

type trainSummary struct {
	cli.Summary
	Lambda       float64            `json:"lambda"`
	Samples      int                `json:"samples"`
	Features     int                `json:"features"`
	Classes      []string           `json:"classes"`
	Structure    *structure.Summary `json:"structure,omitempty"`
	TestAccuracy *float64           `json:"test_accuracy,omitempty"`
	Confusion    *confusion         `json:"confusion,omitempty"`
	Search       *cli.Search        `json:"cv,omitempty"`
}

func (s trainSummary) Lines() []cli.Line {
	problem := fmt.Sprintf("%d samples, %d features, %d classes, lambda %.6g", s.Samples, s.Features, len(s.Classes), s.Lambda)
	lines := slices.Concat([]cli.Line{{Label: "problem", Text: problem}}, cli.StructureLines(s.Structure), s.Summary.Lines(), s.Search.Lines())
	if s.TestAccuracy != nil {
		lines = append(lines, cli.Line{Label: "accuracy", Text: fmt.Sprintf("%.2f%% on the test data", 100**s.TestAccuracy)})
		lines = append(lines, s.Confusion.lines()...)
	}
	return lines
}
