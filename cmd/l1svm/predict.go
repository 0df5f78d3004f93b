package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/internal/cli"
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
	if err := p.CheckFiles([]string{p.Path}, args...); err != nil {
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
		return fmt.Errorf("%s: %w", args[1], err)
	}
	p.NoteUnseen(args[1], prediction.UnseenFeatures)
	summary := predictSummary{Samples: len(prediction.Labels), Classes: model.Classes()}
	if prediction.Labelled {
		summary.Accuracy = &prediction.Accuracy
	}
	if !p.scores {
		prediction.Scores = nil
	}
	if p.Path == "" {
		summary.Labels, summary.Scores = prediction.Labels, prediction.Scores
	}
	return p.Finish(prediction.Labels, prediction.Scores, summary)
}

type predictSummary struct {
	Samples  int      `json:"samples"`
	Accuracy *float64 `json:"accuracy,omitempty"`
	Classes  []string `json:"classes"`
	// Labels and Scores are here when no file takes them.
	Labels []string    `json:"labels,omitempty"`
	Scores [][]float64 `json:"scores,omitempty"`
}

func (s predictSummary) Lines() []cli.Line {
	lines := []cli.Line{{Label: "samples", Text: strconv.Itoa(s.Samples)}}
	if s.Accuracy != nil {
		lines = append(lines, cli.Line{Label: "accuracy", Text: fmt.Sprintf("%.2f%%", 100**s.Accuracy)})
	}
	return lines
}
