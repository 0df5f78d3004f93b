// Command nmf picks the anchors of a separable non-negative matrix factorisation.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/internal/cli"
)

func main() {
	root := &cobra.Command{
		Use:   "nmf",
		Short: "Pick anchors for separable non-negative matrix factorisation",
		Long: `nmf picks a few rows of DATA of which all others are non-negative mixtures, by a linear program
that it proves optimal.

DATA is a path, - for standard input, or example:sonar. It may be CSV or TSV, LIBSVM text, NumPy .npy
or Matrix Market, plain or compressed.`,
		Example: `  nmf fit example:sonar --rank 5 -o anchors.json
  nmf transform anchors.json example:sonar -o weights.csv`,
	}
	root.AddCommand(fitCommand(), transformCommand())
	os.Exit(cli.Main(root))
}
