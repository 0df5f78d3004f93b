package sice

import (
	"errors"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/sice"
)

func mergeCommand() *cobra.Command {
	var f cli.Fit
	var edgesPath string
	cmd := &cobra.Command{
		Use:     "merge SHARD...",
		Short:   "Join the shards of one fit",
		Example: "  sice merge shards/*.json -o omega.mtx --edges edges.csv",
		Args:    cobra.MinimumNArgs(1),
		RunE: cli.Action(func(cmd *cobra.Command, args []string) error {
			if err := f.CheckMore([]string{edgesPath}, args...); err != nil {
				return err
			}
			shards := map[string]*sice.Shard{}
			var absent error
			for _, path := range args {
				var shard *sice.Shard
				switch err := f.Reading(func() (err error) { shard, err = sice.LoadShard(path); return err }); {
				case errors.Is(err, fs.ErrNotExist):
					// The others say which shard it was.
					absent = errors.Join(absent, err)
				case err != nil:
					return err
				default:
					shards[path] = shard
				}
			}
			f.Start()
			estimate, err := sice.Merge(cmd.Context(), shards)
			f.Stop()
			if err = errors.Join(err, absent); err != nil {
				return err
			}
			return deliver(&f, estimate, edgesPath)
		}),
	}
	f.AddOutputFlags(cmd, "the matrix")
	cmd.Flags().StringVar(&edgesPath, "edges", "", "write the named pairs with their partial correlations to this .csv or .graphml `file`")
	return cmd
}
