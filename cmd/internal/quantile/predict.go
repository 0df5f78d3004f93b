package quantile

import (
	"fmt"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/quantile"
)

type predictSummary struct {
	cli.Predictions
	Quantiles []float64 `json:"quantiles"`
	Loss      *float64  `json:"loss,omitempty"`
	Losses    []float64 `json:"losses,omitempty"`
	Coverages []float64 `json:"coverages,omitempty"`
	Crossed   int       `json:"crossed,omitempty"`
}

func (s predictSummary) Lines() []cli.Line {
	return append(s.Predictions.Lines(), lossLines("labels", s.Quantiles, s.Losses, s.Coverages)...)
}

func predictCommand() *cobra.Command {
	var p cli.Predict
	cmd := &cobra.Command{
		Use:     "predict MODEL DATA",
		Short:   "Predict each quantile for each sample",
		Example: "  quantile predict price.json houses.csv --with-names --with-header -o prices.tsv",
		Args:    cli.Arguments("MODEL", "DATA"),
		RunE: cli.Action(func(cmd *cobra.Command, args []string) error {
			if err := p.Check(args...); err != nil {
				return err
			}
			model, err := quantile.Load(args[0])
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
			if note := crossingNote(model, prediction, args[1]); note != "" {
				p.Note(note)
			}
			summary := predictSummary{Crossed: prediction.Crossed, Predictions: cli.Predictions{Outputs: prediction.Values}, Quantiles: model.Quantiles(), Losses: prediction.Losses, Coverages: prediction.Coverages}
			for _, q := range summary.Quantiles {
				summary.OutputNames = append(summary.OutputNames, fmt.Sprint("quantile_", q))
			}
			if summary.Losses != nil {
				summary.Loss = new(floats.Sum(summary.Losses))
			}
			if err := p.Deliver(&summary.Predictions); err != nil {
				return err
			}
			return p.Conclude(summary)
		}),
	}
	p.AddFlags(cmd)
	return cmd
}
