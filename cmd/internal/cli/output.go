package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/internal/files/atomicfile"
)

// Output is the flags that say where results and messages go.
type Output struct {
	Path  string
	JSON  bool
	Quiet bool
	cmd   *cobra.Command
	// stdoutTaken says that a result goes to standard output.
	stdoutTaken bool
}

// AddFlags adds -o, described as writing what, and --json and --quiet.
func (o *Output) AddFlags(cmd *cobra.Command, what string) {
	o.cmd = cmd
	if what != "" {
		cmd.Flags().StringVarP(&o.Path, "output", "o", "", "write "+what+" to this `file`")
	}
	cmd.Flags().BoolVar(&o.JSON, "json", false, "print the summary as one JSON object")
	cmd.Flags().BoolVarP(&o.Quiet, "quiet", "q", false, "show no progress")
}

// CheckFiles makes sure that each output can be written and is not also an input or another
// output. Empty paths are skipped.
func (o *Output) CheckFiles(outputs []string, inputs ...string) error {
	for i, path := range outputs {
		switch path {
		case "":
			continue
		case "-":
			if o.JSON {
				return Usage("--json keeps standard output for the summary; write the result to a file")
			}
			if o.stdoutTaken {
				return Usage("two results cannot both go to standard output; write one of them to a file")
			}
			o.stdoutTaken = true
			continue
		}
		for _, other := range append(inputs, outputs[:i]...) {
			if sameFile(path, other) {
				return Usage(path + " is named twice, and writing it would destroy what it holds; choose another output file")
			}
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA != nil || errB != nil {
		return a == b
	}
	return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

// WriteFile writes a result atomically, or to standard output for "-", or nowhere for "".
func (o *Output) WriteFile(path string, write func(io.Writer) error) error {
	switch path {
	case "":
		return nil
	case "-":
		return write(o.cmd.OutOrStdout())
	}
	return atomicfile.Write(path, write)
}

// Note tells the user something beside the result.
func (o *Output) Note(text string) { o.cmd.PrintErrln("note: " + text) }

// Warn tells the user that the result is probably not what they wanted.
func (o *Output) Warn(text string) { o.cmd.PrintErrln("warning: " + text) }

// Line is one labelled line of a summary.
type Line struct{ Label, Text string }

// Printable is a summary. Its JSON form is its fields.
type Printable interface {
	Lines() []Line
}

// Print prints a summary as text or as JSON. It keeps off standard output if a result went there.
func (o *Output) Print(summary Printable) error {
	w := o.cmd.OutOrStdout()
	if o.JSON {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(summary)
	}
	if o.stdoutTaken {
		w = o.cmd.ErrOrStderr()
	}
	var text strings.Builder
	for _, line := range summary.Lines() {
		text.WriteString(strings.TrimRight(fmt.Sprintf("%-11s %s", line.Label, line.Text), " ") + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}
