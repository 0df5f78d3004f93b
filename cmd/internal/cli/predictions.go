package cli

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/datasets"
)

// Predict is the flags of a command that applies a model to data.
type Predict struct {
	Output
	label string
}

// AddFlags adds the output flags and --label.
func (p *Predict) AddFlags(cmd *cobra.Command) {
	p.Output.AddFlags(cmd, "the predictions")
	cmd.Flags().StringVar(&p.label, "label", "", "name or number of a table's label `column` (default as in training)")
}

// Load reads the data with the options that the model asks for.
func (p *Predict) Load(source string, options datasets.Options) (*datasets.Dataset, error) {
	options.Stdin = p.cmd.InOrStdin()
	if p.label != "" {
		options.Labels, options.LabelColumn = datasets.Labelled, p.label
	}
	return datasets.Load(p.cmd.Context(), source, options)
}

// NoteUnseen says once that some features were ignored.
func (o *Output) NoteUnseen(source string, unseen int) {
	if unseen > 0 {
		o.Note(fmt.Sprintf("%s has features that the training data did not have (%d); they are ignored", source, unseen))
	}
}

// Predictions is the summary of a prediction. It lists the predictions unless a file took them.
type Predictions struct {
	Samples          int         `json:"samples"`
	Accuracy         *float64    `json:"accuracy,omitempty"`
	MeanSquaredError *Float      `json:"mean_squared_error,omitempty"`
	Classes          []string    `json:"classes,omitempty"`
	Labels           []string    `json:"labels,omitempty"`
	Values           []Float     `json:"values,omitempty"`
	Scores           [][]float64 `json:"scores,omitempty"`
	Probabilities    [][]float64 `json:"probabilities,omitempty"`
}

// Lines implements Printable.
func (s Predictions) Lines() []Line {
	lines := []Line{{"samples", strconv.Itoa(s.Samples)}}
	if s.Accuracy != nil {
		lines = append(lines, Line{"accuracy", fmt.Sprintf("%.2f%%", 100**s.Accuracy)})
	}
	if s.MeanSquaredError != nil {
		lines = append(lines, Line{"error", fmt.Sprintf("%.6g (mean squared)", *s.MeanSquaredError)})
	}
	return lines
}

// Finish writes a line per sample, its label or value and then any numbers, and prints the summary. Without
// -o and --json the lines go to standard output and the summary to standard error.
func (p *Predict) Finish(summary Predictions) error {
	labels, numbers := summary.Labels, slices.Concat(summary.Scores, summary.Probabilities)
	for _, v := range summary.Values {
		labels = append(labels, strconv.FormatFloat(float64(v), 'g', -1, 64))
	}
	if summary.Samples = len(labels); p.Path != "" {
		summary.Labels, summary.Values, summary.Scores, summary.Probabilities = nil, nil, nil, nil
	}
	if p.Path == "" && !p.JSON {
		p.Path, p.stdoutTaken = "-", true
	}
	err := p.WriteFile(p.Path, func(w io.Writer) error {
		out := bufio.NewWriter(w)
		for i, label := range labels {
			line := append(out.AvailableBuffer(), label...)
			if len(numbers) > 0 {
				for _, v := range numbers[i] {
					line = strconv.AppendFloat(append(line, '\t'), v, 'g', -1, 64)
				}
			}
			_, _ = out.Write(append(line, '\n'))
		}
		return out.Flush()
	})
	if err != nil || p.Quiet && p.Path == "-" {
		return err
	}
	return p.Print(summary)
}
