package erm

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/erm"
)

type predict struct {
	cli.Predict
	probabilities bool
}

func predictCommand() *cobra.Command {
	p := &predict{}
	cmd := &cobra.Command{
		Use:     "predict MODEL DATA",
		Short:   "Predict a label or a number for each sample",
		Example: "  erm predict spam.json mail.svm --probabilities -o labels.txt",
		Args:    cli.Arguments("MODEL", "DATA"),
		RunE:    cli.Action(p.run),
	}
	p.AddFlags(cmd)
	cmd.Flags().BoolVar(&p.probabilities, "probabilities", false, "follow each label with the probability of each class, in sorted order")
	return cmd
}

func (p *predict) run(cmd *cobra.Command, args []string) error {
	if err := p.Check(args...); err != nil {
		return err
	}
	model, err := erm.Load(args[0])
	if err != nil {
		return err
	}
	if p.probabilities && model.Loss() != erm.Logistic {
		return fmt.Errorf("%s gives no probabilities; train with --loss logistic", args[0])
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
	if prediction.Labels == nil {
		for _, z := range prediction.Scores {
			summary.Values = append(summary.Values, cli.Float(z))
		}
		if prediction.Labelled {
			summary.MeanSquaredError = new(cli.Float(prediction.MeanSquaredError))
		}
	} else if prediction.Labelled {
		summary.Accuracy = &prediction.Accuracy
	}
	if p.probabilities {
		for _, chance := range prediction.Probabilities {
			summary.Probabilities = append(summary.Probabilities, []float64{1 - chance, chance})
		}
	}
	return p.Finish(summary)
}
