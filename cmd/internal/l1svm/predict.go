package l1svm

import (
	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/svm"
)

type predict struct {
	cli.Predict
	scores bool
}

func predictCommand() *cobra.Command {
	p := &predict{}
	cmd := &cobra.Command{
		Use:   "predict MODEL DATA",
		Short: "Predict a label for each sample",
		Example: `  l1svm predict digits.json example:digits -o labels.txt
  l1svm predict news.json test.svm --json`,
		Args: cli.Arguments("MODEL", "DATA"),
		RunE: cli.Action(p.run),
	}
	p.AddFlags(cmd)
	cmd.Flags().BoolVar(&p.scores, "scores", false, "follow each label with the score of each class; two classes have one score")
	return cmd
}

func (p *predict) run(cmd *cobra.Command, args []string) error {
	if err := p.Check(args...); err != nil {
		return err
	}
	model, err := svm.Load(args[0])
	if err != nil {
		return err
	}
	data, err := p.Load(args[1], model.ReadOptions())
	if err != nil {
		return err
	}
	prediction, err := model.Predict(cmd.Context(), data)
	if err != nil {
		return cli.In(args[1], err)
	}
	p.NoteUnseen(args[1], prediction.UnseenFeatures)
	p.WarnOf(args[1], prediction.Warnings)
	summary := cli.Predictions{Classes: model.Classes(), Labels: prediction.Labels}
	if prediction.Labelled {
		summary.Accuracy = &prediction.Accuracy
	}
	if p.scores {
		summary.Scores = prediction.Scores
	}
	return p.Finish(summary)
}
