// Command sparselp runs any of the other commands, so that one binary is enough.
package main

import (
	"maps"
	"os"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/bp"
	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/erm"
	"github.com/sparselp/sparselp/cmd/internal/l1svm"
	"github.com/sparselp/sparselp/cmd/internal/nmf"
	"github.com/sparselp/sparselp/cmd/internal/quantile"
	"github.com/sparselp/sparselp/cmd/internal/sice"
	"github.com/sparselp/sparselp/cmd/internal/solvelp"
	"github.com/sparselp/sparselp/cmd/internal/worker"
)

func main() { os.Exit(cli.Main(pick(os.Args[1:]))) }

var commands = map[string]func() *cobra.Command{
	"l1svm": l1svm.Command, "quantile": quantile.Command, "sice": sice.Command, "nmf": nmf.Command,
	"bp": bp.Command, "erm": erm.Command, "solvelp": solvelp.Command,
}

// pick returns the named command as a root of its own, so that it prints just what its own binary
// does. The command above them all serves help and completion.
func pick(args []string) *cobra.Command {
	if len(args) > 0 && commands[args[0]] != nil {
		command := commands[args[0]]()
		command.SetArgs(args[1:])
		return command
	}
	root := &cobra.Command{
		Use:   "sparselp",
		Short: "Solve machine-learning problems as sparse linear programs, with a proof",
		Example: `  sparselp l1svm train example:digits
  sparselp sice fit example:sonar --edges edges.csv`,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	root.AddCommand(&cobra.Command{Use: "worker", Hidden: true, Args: cli.Arguments(), RunE: cli.Action(serve)})
	return root
}

func serve(cmd *cobra.Command, _ []string) error {
	served := maps.Clone(commands)
	served["arrays"] = solvelp.ArrayCommand
	return worker.Serve(cmd.Context(), os.Stdin, os.Stdout, served)
}
