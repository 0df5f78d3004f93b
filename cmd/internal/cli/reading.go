package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/datasets"
)

// Source is the flags that say how the data of a command is read, and the account of how it was.
type Source struct {
	// Read holds what the flags have set.
	Read datasets.Options
	// Input is set once the data has been read.
	Input *Input
}

// AddReadFlags adds the reading flags that every command has.
func (s *Source) AddReadFlags(cmd *cobra.Command) {
	o, flags := &s.Read, cmd.Flags()
	Choice(cmd, &o.Header, "header", []string{"auto", "yes", "no"}, "whether the first row of a table holds names")
	Func(cmd, "row-names", "", "auto|none|COLUMN", "auto", "the column that names the rows", func(text string) error {
		if o.RowNames, o.NoRowNames = "", text == "none"; text != "auto" && text != "none" {
			o.RowNames = text
		}
		return nil
	})
	columnList(cmd, &o.Drop, "drop", "columns to leave out, by name, number or range, such as id,7-9")
	columnList(cmd, &o.Categorical, "categorical", "columns to treat as categories, even if they hold numbers")
	columnList(cmd, &o.Dates, "dates", "columns of dates to use as features, in days since 1970")
	Choice(cmd, &o.Missing, "missing", []string{"error", "drop", "mean"}, "refuse a missing cell, drop its row, or fill in the column's mean")
	flags.BoolFunc("transpose", "the file has a sample in each column", func(text string) error {
		turned, err := strconv.ParseBool(text)
		if o.Orientation = datasets.SamplesInRows; turned {
			o.Orientation = datasets.SamplesInColumns
		}
		return err
	})
	flags.StringVar(&o.Array, "array", "", "`name` of the array to take from an .npz or .mat file (default the only or the largest matrix)")
	flags.StringVar(&o.LabelSource, "labels", "", "second `file` with the labels, or the name of their array in the same .npz or .mat")
}

// AddUnlabelledFlags is AddReadFlags for a command that has no use for labels.
func (s *Source) AddUnlabelledFlags(cmd *cobra.Command) {
	s.AddReadFlags(cmd)
	cmd.Flags().Lookup("labels").Usage = "ignored, since this command uses no labels (`file`)"
}

// AddLabelFlags is AddReadFlags with --label, for a command that trains on labels.
func (s *Source) AddLabelFlags(cmd *cobra.Command) {
	s.AddReadFlags(cmd)
	cmd.Flags().StringVar(&s.Read.LabelColumn, "label", "", "name or number of a table's label `column` (default the last)")
}

func columnList(cmd *cobra.Command, dst *datasets.ColumnList, name, usage string) {
	Func(cmd, name, "", "columns", "", usage, func(text string) error {
		if strings.TrimSpace(text) == "" {
			return errors.New("it must list columns, by name, number or range")
		}
		*dst = datasets.ColumnList(strings.TrimPrefix(string(*dst)+","+text, ","))
		return nil
	})
}

// withFlags completes the options of a command or of a model with the flags.
func (s *Source) withFlags(base datasets.Options) datasets.Options {
	o := s.Read
	o.Labels, o.Target, o.NumbersOnly, o.Width, o.Encoding = base.Labels, base.Target, base.NumbersOnly, base.Width, base.Encoding
	o.Threads, o.Stdin, o.KeepDense, o.Scene = base.Threads, base.Stdin, base.KeepDense, base.Scene
	if o.LabelColumn != "" && o.Labels == datasets.MaybeLabelled {
		o.Labels = datasets.Labelled
	}
	o.LabelColumn = cmp.Or(o.LabelColumn, base.LabelColumn)
	return o
}

// LoadData reads the command's data as the flags say, and tells the user what they should know of that.
func (s *Source) LoadData(out *Output, source string, base datasets.Options) (*datasets.Dataset, error) {
	base.Stdin = out.cmd.InOrStdin()
	if source == "-" && s.Read.LabelSource == "-" {
		return nil, Usage("the data and its labels cannot both come from standard input; give one of them as a file")
	}
	data, err := datasets.Load(out.cmd.Context(), source, s.withFlags(base))
	if err != nil {
		return nil, err
	}
	out.remark(source, data)
	s.Input = describeInput(data)
	return data, nil
}

func (o *Output) remark(source string, data *datasets.Dataset) {
	for _, note := range data.Input.Notes {
		o.Note(source + ": " + InFlags(note))
	}
	o.WarnOf(source, data.Input.Warnings)
}

// WarnOf passes on the library's warnings about a file.
func (o *Output) WarnOf(source string, warnings []string) {
	for _, warning := range warnings {
		o.Warn(source + ": " + InFlags(warning))
	}
}

// WarnOfClasses warns of labels that look like names or measurements.
func (o *Output) WarnOfClasses(source string, data *datasets.Dataset) {
	classes := map[float64]bool{}
	for _, y := range data.Y {
		classes[y] = true
	}
	rows, what := len(data.Y), ""
	switch {
	case rows > 3 && len(classes) == rows:
		what = "every sample is its own class"
	case len(classes) > 5 && 2*len(classes) > rows:
		what = fmt.Sprintf("the %d samples have %d classes", rows, len(classes))
	default:
		return
	}
	o.Warn(source + ": " + what + ", so the labels may be names or measurements; choose their column with --label, or their file with --labels")
}

// Test is the flags for labelled data that a model is measured on after its training.
type Test struct{ Path, LabelSource string }

// AddFlags adds --test and --test-labels.
func (t *Test) AddFlags(cmd *cobra.Command, measure string) {
	cmd.Flags().StringVar(&t.Path, "test", "", "labelled `data` to measure "+measure+" on")
	cmd.Flags().StringVar(&t.LabelSource, "test-labels", "", "`file` or array with the labels of --test, as for --labels")
}

// Check makes sure of the path, since a wrong one must not waste the training.
func (t *Test) Check() error {
	if t.Path == "" || t.Path == "-" || strings.HasPrefix(t.Path, "example:") {
		return nil
	}
	if _, err := os.Stat(t.Path); err != nil {
		return fmt.Errorf("--test: %w; check the path", err)
	}
	return nil
}
