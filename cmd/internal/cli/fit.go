package cli

import (
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// Fit is the flags of every fitting command, and the clock that its summary is read from.
type Fit struct {
	Output
	Source
	// LPPath is where --write-lp wants the linear program.
	LPPath string

	settings solve.Settings
	progress *progress
	seconds  Seconds
	began    time.Time

	warnedOfNothing bool

	reportPath    string
	history       []lp.Summary
	severalSolves bool
	figures       []report.Figure
}

// AddOutputFlags adds the flags of Output, and --report.
func (f *Fit) AddOutputFlags(cmd *cobra.Command, what string) {
	f.Output.AddFlags(cmd, what)
	cmd.Flags().StringVar(&f.reportPath, "report", "", "also write a self-contained HTML report to this `file`")
}

// AddFlags adds the flags that do not depend on solving a linear program.
func (f *Fit) AddFlags(cmd *cobra.Command, what string, tolerance float64) {
	f.AddOutputFlags(cmd, what)
	f.settings.Tolerance = tolerance
	Number(cmd, &f.settings.Tolerance, "tol", "", Fraction, "relative gap to prove")
	Func(cmd, "time-limit", "", "duration", "", "stop with the best result so far after this long, such as 30s", func(text string) (err error) {
		if f.settings.TimeLimit, err = time.ParseDuration(text); err != nil || f.settings.TimeLimit <= 0 {
			return errors.New("it must be a positive duration with a unit, such as 30s, 5m or 200ms")
		}
		return nil
	})
	Count(cmd, &f.settings.Threads, "threads", 0, 4096, "number of threads (default all cores)")
	cmd.Flags().Uint64Var(&f.settings.Seed, "seed", 1, "random seed")
	cmd.Flags().BoolVarP(&f.settings.Verbose, "verbose", "v", false, "show a line per iteration, and why the solver was chosen")
	cmd.MarkFlagsMutuallyExclusive("quiet", "verbose")
}

// AddLPFlags adds --solver and --write-lp.
func (f *Fit) AddLPFlags(cmd *cobra.Command) {
	f.AddSolverFlag(cmd)
	cmd.Flags().StringVar(&f.LPPath, "write-lp", "", "write the linear program to this MPS `file` and stop")
}

// AddSolverFlag adds --solver alone.
func (f *Fit) AddSolverFlag(cmd *cobra.Command) {
	var names []string
	for _, method := range solve.Methods() {
		names = append(names, method.String())
	}
	Func(cmd, "solver", "", "name", "auto", "one of "+strings.Join(names, ", "), func(text string) (err error) {
		f.settings.Method, err = solve.ParseMethod(text)
		return err
	})
	complete(cmd, "solver", names)
}

// Check makes sure, before any work, that the outputs can be written and are not among the inputs.
func (f *Fit) Check(inputs ...string) error { return f.CheckMore(nil, inputs...) }

// CheckMore is Check with some more outputs.
func (f *Fit) CheckMore(outputs []string, inputs ...string) error {
	return f.CheckFiles(append(outputs, f.Path, f.LPPath, f.reportPath), append(inputs, f.Read.LabelSource)...)
}

// NamesSolver reports whether --solver has taken the choice from auto.
func (f *Fit) NamesSolver() bool {
	return f.settings.Method != nil && f.settings.Method != solve.Methods()[0]
}

// Start starts the clock of the solve, and returns its settings.
func (f *Fit) Start() solve.Settings {
	f.began = time.Now()
	settings := f.settings
	if !f.Quiet {
		f.progress = newProgress(f.cmd.ErrOrStderr(), f.began, settings.Verbose)
		settings.Progress = f.progress.show
		if settings.Verbose {
			settings.Log = func(message string) { f.cmd.PrintErrln(message) }
		}
	}
	if f.reportPath != "" {
		return f.record(settings)
	}
	return settings
}

// Bar returns a function that shows, after Start, how many of some things are done. It is nil if quiet.
func (f *Fit) Bar(things string) func(done, total int) {
	if f.progress == nil {
		return nil
	}
	return func(done, total int) { f.progress.showBar(things, done, total) }
}

// Stop stops the clock and clears the progress line.
func (f *Fit) Stop() {
	f.seconds.Solve = time.Since(f.began).Seconds()
	f.progress.clear()
}

// Conclude writes the report, prints the summary, and returns the error that gives the command its exit code.
func (f *Fit) Conclude(summary Printable, status lp.Status) error {
	return f.Refuse(summary, status, nil)
}

// Refuse prints the summary of a problem that has no solution, and returns the error that says why.
func (f *Fit) Refuse(summary Printable, status lp.Status, why error) error {
	if err := errors.Join(f.writeReport(summary), f.Print(summary)); err != nil {
		return err
	}
	return Exit(status, why)
}

// Seed returns the random seed.
func (f *Fit) Seed() uint64 { return f.settings.Seed }
