package cli

import (
	"math"

	"github.com/spf13/cobra"
)

// Inspect completes a command that loads a linear model and prints its weights, which it has for each of some groups.
func Inspect[M any, D Printable](cmd *cobra.Command, group string, load func(path string) (M, error), describe func(model M, top int) D) *cobra.Command {
	var out Output
	var top int
	cmd.Use, cmd.Args = "inspect MODEL", Arguments("MODEL")
	cmd.RunE = Action(func(_ *cobra.Command, args []string) error {
		model, err := load(args[0])
		if err != nil {
			return err
		}
		return out.Print(describe(model, top))
	})
	out.AddFlags(cmd, "")
	Count(cmd, &top, "top", 0, math.MaxInt32, "list only this many features per "+group+", the greatest effect first (default all)")
	return cmd
}
