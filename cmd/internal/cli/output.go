package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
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

// WriteFile writes a result atomically, or to standard output for "-", or nowhere for "". If the file
// fails, write is called again to keep the result elsewhere. The command then goes on to its other
// results, and Action reports the failure.
func (o *Output) WriteFile(path string, write func(io.Writer) error) error {
	err := o.writeOnce(path, write)
	if err == nil || isStdout(path) {
		return err
	}
	kept := atomicfile.Rescue(path, write)
	if kept == "" {
		return err
	}
	err = fmt.Errorf("%w. The result is kept in %s", err, kept)
	postponed, ok := o.cmd.Context().Value(postponedKey{}).(*error)
	if !ok {
		return err
	}
	*postponed = errors.Join(*postponed, err)
	return nil
}

func (o *Output) writeOnce(path string, write func(io.Writer) error) error {
	switch {
	case path == "":
		return nil
	case isStdout(path):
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
