package nmf

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/nmf"
)

// clipping is the flag that sets negative entries to zero.
type clipping bool

func (c *clipping) addFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar((*bool)(c), "clip", false, "set negative entries to zero")
}

func (c *clipping) apply(out *cli.Output, data *datasets.Dataset) (*datasets.Dataset, error) {
	if !*c {
		return data, nil
	}
	data, count, err := nmf.Clip(data)
	if count > 0 {
		out.Note(fmt.Sprintf("negative entries were set to zero (%d)", count))
	}
	return data, err
}
