// Package erm is the flags, summaries and figures of the command of that name.
package erm

import (
	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/erm"
)

var sideNames = []string{"auto", "primal", "dual"}

// Command returns the command, ready to run.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:   "erm",
		Short: "Train L2-regularised linear models to a proved optimum",
		Long: `erm minimises the mean logistic, squared or smooth hinge loss plus (lambda/2)·‖w‖², by randomised
coordinate descent over the features or over the samples, whichever is predicted to be cheaper.

` + cli.DataHelp,
		Example: `  erm faceoff example:digits
  erm train example:wine --loss squared -o wine.json
  erm predict wine.json example:wine`,
	}
	root.AddCommand(trainCommand(), predictCommand(), faceOffCommand())
	return root
}

func addProblemFlags(cmd *cobra.Command, options *erm.Options, source *cli.Source) {
	cli.Choice(cmd, &options.Loss, "loss", []string{"logistic", "squared", "smooth-hinge"}, "the loss")
	cli.Func(cmd, "lambda", "", "number", "1/n", "weight of the penalty", func(text string) (err error) {
		if options.Lambda = 0; text != "1/n" {
			options.Lambda, err = cli.Positive.Parse(text)
		}
		return err
	})
	source.AddLabelFlags(cmd)
}

// readOptions lets the squared loss have labels of either kind.
func readOptions(loss erm.Loss) datasets.Options {
	if loss == erm.Squared {
		return datasets.Options{}
	}
	return datasets.Options{Target: datasets.ClassTarget}
}
