package cli

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/datasets"
)

// Predict is the flags of a command that applies a model to data.
type Predict struct {
	Output
	Source
	withNames, withHeader bool

	data *datasets.Dataset
	// label is what the training data called its labels, if anything.
	label string
}

// AddFlags adds the flags for reading data and for writing predictions.
func (p *Predict) AddFlags(cmd *cobra.Command) {
	p.Output.AddFlags(cmd, "the predictions")
	p.AddLabelFlags(cmd)
	flags := cmd.Flags()
	flags.Lookup("label").Usage = "name or number of a table's label `column` (default as in training)"
	flags.Lookup("missing").Usage = "refuse a missing cell, predict NA for its row, or fill in the training mean, which a model trained so does unasked"
	flags.BoolVar(&p.withNames, "with-names", false, "begin each line with the row's name, or else its number")
	flags.BoolVar(&p.withHeader, "with-header", false, "begin with a line that names the columns")
}

// Check makes sure that the output can be written and is not among the inputs.
func (p *Predict) Check(inputs ...string) error {
	return p.CheckFiles([]string{p.Path}, append(inputs, p.Read.LabelSource)...)
}

// Load reads the data with the options that the model asks for.
func (p *Predict) Load(source string, options datasets.Options) (data *datasets.Dataset, err error) {
	if _, err := strconv.Atoi(options.LabelColumn); err != nil {
		p.label = options.LabelColumn
	}
	if p.data, err = p.LoadData(&p.Output, source, options); err == nil && p.data.Input.Incomplete != nil {
		p.Warn(fmt.Sprintf("%s: the rows that lack a value (%d) get the result %s", source, len(p.data.Input.Incomplete), notAvailable))
	}
	return p.data, err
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
	Names            []string    `json:"row_names,omitempty"`
	Labels           []string    `json:"labels,omitempty"`
	Values           []Float     `json:"values,omitempty"`
	Scores           [][]float64 `json:"scores,omitempty"`
	Probabilities    [][]float64 `json:"probabilities,omitempty"`
	// Outputs has several values for each sample, in place of Values, and OutputNames a heading for each.
	Outputs     [][]float64 `json:"outputs,omitempty"`
	OutputNames []string    `json:"output_names,omitempty"`
	Input       *Input      `json:"input,omitempty"`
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
	return append(lines, s.Input.Lines()...)
}

// Finish writes a line per sample, its label or value and then any numbers, and prints the summary. Without
// -o and --json the lines go to standard output and the summary to standard error.
func (p *Predict) Finish(summary Predictions) error {
	if err := p.Deliver(&summary); err != nil {
		return err
	}
	return p.Conclude(summary)
}

// Deliver is the first half of Finish, for a command whose summary embeds Predictions.
func (p *Predict) Deliver(s *Predictions) error {
	s.Samples, _ = p.data.X.Dims()
	s.Input = p.Input
	s.blank(p.data.Input.Incomplete)
	if p.withNames {
		s.Names = p.data.RowNames
		for row := len(s.Names); row < s.Samples; row++ {
			s.Names = append(s.Names, strconv.Itoa(row+1))
		}
	}
	heading := p.data.Input.RowNames
	if _, err := strconv.Atoi(heading); err == nil || heading == "" {
		heading = "row"
	}
	toFile := p.Path != ""
	if !toFile && !p.JSON {
		p.Path, p.stdoutTaken = "-", true
	}
	err := p.WriteFile(p.Path, func(w io.Writer) error { return p.write(w, s, heading, cmp.Or(p.label, "prediction")) })
	if toFile {
		s.Names, s.Labels, s.Values, s.Outputs, s.Scores, s.Probabilities = nil, nil, nil, nil, nil, nil
	}
	return err
}

// Conclude is the second half of Finish.
func (p *Predict) Conclude(summary Printable) error {
	if p.Quiet && p.Path == "-" {
		return nil
	}
	return p.Print(summary)
}
