// Package nmf is the flags, summaries and figures of the command of that name.
package nmf

import (
	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
)

// Command returns the command, ready to run.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:   "nmf",
		Short: "Pick anchors for separable non-negative matrix factorisation",
		Long: `nmf picks a few rows of DATA of which all others are non-negative mixtures, by a linear program
that it proves optimal.

` + cli.DataHelp,
		Example: `  nmf fit example:sonar --rank 5 -o anchors.json
  nmf transform anchors.json example:sonar -o weights.csv`,
	}
	root.AddCommand(fitCommand(), transformCommand(), pathCommand(), unmixCommand(), topicsCommand())
	return root
}
