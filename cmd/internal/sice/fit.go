package sice

import (
	"errors"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/sice"
)

type onInfeasible int

const relax onInfeasible = 1

type fit struct {
	problem
	edgesPath     string
	infeasible    onInfeasible
	shard, shards int
}

func fitCommand() *cobra.Command {
	f := &fit{}
	cmd := &cobra.Command{
		Use:   "fit DATA",
		Short: "Estimate a precision matrix",
		Example: `  sice fit example:sonar -o omega.mtx --edges edges.csv
  sice fit returns.csv --lambda 0.1 --positive-definite -o omega.mtx
  sice fit genes.npy --lambda 0.3 --ridge 0.2 --shard 3/16 -o shards/3.json`,
		Args: cli.Arguments("DATA"),
		RunE: cli.Action(f.run),
	}
	f.addFlags(cmd, "the matrix, or the shard,", "bound on each constraint (default chosen by --select)")
	cli.Choice(cmd, &f.options.Select, "select", []string{"cv", "ebic", "stars"}, "how to choose lambda")
	cmd.Flags().BoolVar(&f.options.OneStandardError, "one-se", false, "let cross-validation take the largest lambda within one standard error of the best")
	cli.Count(cmd, &f.options.MaxEdges, "max-edges", 1, 1<<30, "choose lambda so that the graph has at most this many edges")
	cmd.MarkFlagsMutuallyExclusive("lambda", "select", "max-edges")
	cmd.MarkFlagsMutuallyExclusive("lambda", "one-se", "max-edges")
	cli.Choice(cmd, &f.infeasible, "infeasible", []string{"error", "relax"}, "refuse infeasible columns, or give each its smallest lambda")
	cmd.Flags().BoolVar(&f.options.PositiveDefinite, "positive-definite", false, "raise the diagonal of an estimate that is not")
	cmd.Flags().StringVar(&f.edgesPath, "edges", "", "write the named pairs with their partial correlations to this .csv or .graphml `file`")
	cli.Func(cmd, "shard", "", "I/N", "", "solve only share I, from 0, of N, for sice merge", f.setShard)
	cmd.MarkFlagsMutuallyExclusive("shard", "edges")
	return cmd
}

func (f *fit) setShard(text string) (err error) {
	index, count, _ := strings.Cut(text, "/")
	if f.shard, err = strconv.Atoi(index); err == nil {
		f.shards, err = strconv.Atoi(count)
	}
	if err != nil || f.shard < 0 || f.shard >= f.shards {
		return errors.New("it must be I/N, with I from 0 to N−1")
	}
	return nil
}

func (f *fit) checkUsage() error {
	switch o := &f.options; {
	case f.LPPath != "" && (o.Lambda == 0 || len(o.Columns) != 1):
		return cli.Usage("--write-lp writes one column's program; give --lambda, and one number to --columns")
	case f.shards > 0 && (o.Lambda == 0 || f.Path == ""):
		return cli.Usage("--shard needs -o, and --lambda, which a run on a sample of --columns can choose")
	case o.OneStandardError && o.Select != sice.CrossValidation:
		return cli.Usage("--one-se has a meaning only with --select cv")
	case o.Covariance && o.Lambda == 0 && o.MaxEdges == 0:
		return cli.Usage("--covariance needs --lambda, since choosing one takes the samples")
	case o.PositiveDefinite && (o.Columns != nil || o.Symmetry == sice.AsSolved):
		return cli.Usage("--positive-definite needs all columns, symmetrised")
	}
	return nil
}

func (f *fit) run(cmd *cobra.Command, args []string) error {
	if err := f.checkUsage(); err != nil {
		return err
	}
	if err := f.CheckMore([]string{f.edgesPath}, args...); err != nil {
		return err
	}
	data, err := f.load(args[0])
	if err != nil {
		return err
	}
	f.options.Relax = f.infeasible == relax
	if f.LPPath != "" {
		stated, err := sice.Formulate(cmd.Context(), data, f.options, f.options.Columns[0])
		if err != nil {
			return cli.In(args[0], err)
		}
		return f.WriteLP("SICE", stated.Problem)
	}
	if f.shards > 0 {
		return f.fitShard(cmd, args[0], data)
	}
	f.start()
	estimate, err := sice.Fit(cmd.Context(), data, f.options)
	f.Stop()
	if err != nil {
		return f.explain(args[0], err)
	}
	return deliver(&f.Fit, estimate, f.edgesPath)
}

type shardSummary struct {
	cli.Summary
	// Skipped says that the shard was already there.
	Skipped bool `json:"skipped"`
}

func (f *fit) fitShard(cmd *cobra.Command, source string, data *datasets.Dataset) error {
	var earlier *sice.Shard
	if info, err := os.Stat(f.Path); err == nil && info.Mode().IsRegular() {
		// Whatever else is there gets replaced.
		earlier, _ = sice.LoadShard(f.Path)
	}
	f.start()
	shard, err := sice.FitShard(cmd.Context(), data, f.options, f.shard, f.shards, earlier)
	f.Stop()
	if err != nil {
		return f.explain(source, err)
	}
	if shard == earlier {
		f.Note(f.Path + " is already finished, so it was skipped")
	} else if err := f.WriteFile(f.Path, shard.Write); err != nil {
		return err
	}
	return f.Conclude(shardSummary{f.Summarise(shard.Summary(), shard.NonZeros()), shard == earlier}, shard.Summary().Status)
}

type infeasibleSummary struct {
	cli.Summary
	Columns  []int   `json:"infeasible_columns"`
	Smallest float64 `json:"smallest_feasible_lambda"`
}

// explain gives infeasible columns their summary and exit code.
func (f *fit) explain(source string, err error) error {
	infeasible, ok := errors.AsType[*sice.InfeasibleError](err)
	if !ok {
		return cli.In(source, err)
	}
	inf := math.Inf(1)
	summary := infeasibleSummary{f.Summarise(lp.Summary{Status: lp.Infeasible, Solver: infeasible.Solver, Objective: inf, Bound: inf, Gap: inf, Violation: inf}, 0), cli.FromOne(infeasible.Columns), infeasible.Smallest}
	return f.Refuse(summary, lp.Infeasible, cli.In(source, err))
}
