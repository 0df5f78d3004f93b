// Command sparselp runs any of the other commands, so that one binary is enough.
package main

import (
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
)

func main() { os.Exit(cli.Main(pick(os.Args[1:]))) }

// pick returns the named command as a root of its own, so that it prints just what its own binary
// does. The command above them all serves help and completion.
func pick(args []string) *cobra.Command {
	commands := []*cobra.Command{l1svm.Command(), quantile.Command(), sice.Command(), nmf.Command(), bp.Command(), erm.Command(), solvelp.Command()}
	for _, command := range commands {
		if len(args) > 0 && args[0] == command.Name() {
			command.SetArgs(args[1:])
			return command
		}
	}
	root := &cobra.Command{
		Use:   "sparselp",
		Short: "Solve machine-learning problems as sparse linear programs, with a proof",
		Example: `  sparselp l1svm train example:digits
  sparselp sice fit example:sonar --edges edges.csv`,
	}
	root.AddCommand(commands...)
	return root
}
