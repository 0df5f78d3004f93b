// Package l1svm is the flags, summaries and figures of the command of that name.
package l1svm

import (
	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
)

// Command returns the command, ready to run.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:   "l1svm",
		Short: "Train sparse linear classifiers to a proved optimum",
		Long: `l1svm trains the multiclass L1-regularised support vector machine as a linear program,
and proves how near to the optimum each model is.

` + cli.DataHelp,
		Example: `  l1svm train example:digits -o digits.json
  l1svm predict digits.json example:digits --json
  l1svm inspect digits.json`,
	}
	root.AddCommand(trainCommand(), pathCommand(), predictCommand(), inspectCommand(), exportCommand())
	return root
}
