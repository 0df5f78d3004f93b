package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
)

// The exit codes.
const (
	exitOK         = 0
	exitBadInput   = 1
	exitUsage      = 2
	exitStopped    = 3
	exitNoSolution = 4
)

// version is set by the linker in release builds.
var version string

// failure is an error of a command that was called correctly. All others are wrong usage.
type failure struct {
	code int
	// cause is nil when the summary has already said everything.
	cause error
}

func (f failure) Error() string { return fmt.Sprint(f.cause) }

type usageError struct{ error }

// Usage marks an error as wrong usage of the command.
func Usage(message string) error { return usageError{errors.New(message)} }

// Exit returns the error that gives a command the exit code of a status. The cause may be nil.
func Exit(status lp.Status, cause error) error {
	switch status {
	case lp.Optimal, lp.Heuristic:
		return nil
	case lp.Infeasible, lp.Unbounded:
		return failure{exitNoSolution, cause}
	default:
		return failure{exitStopped, cause}
	}
}

// In names the file that an error, if there is one, comes from.
func In(file string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", file, err)
}

// postponedKey finds, in a command's context, the *error that it is to end with.
type postponedKey struct{}

// Action adapts the body of a command, so that its errors get their exit codes.
func Action(run func(cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		var postponed error
		cmd.SetContext(context.WithValue(cmd.Context(), postponedKey{}, &postponed))
		err := run(cmd, args)
		if postponed != nil {
			if f, decided := errors.AsType[failure](err); decided {
				err = f.cause
			}
			return failure{exitBadInput, errors.Join(postponed, err)}
		}
		_, decided := errors.AsType[failure](err)
		_, misused := errors.AsType[usageError](err)
		switch {
		case err == nil || decided || misused:
			return err
		case errors.Is(err, context.Canceled):
			return failure{exitStopped, errors.New("interrupted before there was a result; nothing was written")}
		default:
			return failure{exitBadInput, err}
		}
	}
}

// Arguments requires one argument for each name.
func Arguments(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("the argument %s is missing", names[len(args)])
		case len(args) > len(names):
			return fmt.Errorf("the argument %q is one too many", args[len(names)])
		}
		return nil
	}
}

// Main runs a command with the arguments of the process, and returns its exit code.
func Main(root *cobra.Command) int {
	// This puts the readers and the collector under a CPU quota too.
	if cores := parallel.Cores(); cores < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(cores)
	}
	prepareHeap()
	// Asking the system takes as long as a small solve, so it is done while the data is read.
	go memory.Limit()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first Ctrl-C asks for the best result so far, and a second one ends the process.
	context.AfterFunc(ctx, stop)
	return Execute(ctx, root)
}

// Execute runs a command in a process that is set up already, and returns its exit code.
func Execute(ctx context.Context, root *cobra.Command) int {
	root.Version = fmt.Sprintf("%s (%s kernels)", release(), kernel.Name())
	root.SilenceErrors, root.SilenceUsage = true, true
	if !root.Runnable() {
		root.RunE = func(cmd *cobra.Command, _ []string) error {
			cmd.PrintErr(cmd.UsageString())
			return failure{code: exitUsage}
		}
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	f, decided := errors.AsType[failure](err)
	if !decided {
		root.PrintErrf("%s: %v\nSee '%s --help'.\n", root.Name(), err, cmd.CommandPath())
		return exitUsage
	}
	if f.cause != nil {
		root.PrintErrf("%s: %v\n", root.Name(), InFlags(f.cause.Error()))
	}
	return f.code
}

func release() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}
