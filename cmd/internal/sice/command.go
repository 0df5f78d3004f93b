// Package sice is the flags, summaries and figures of the command of that name.
package sice

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/sice"
	"github.com/sparselp/sparselp/solve"
)

// Command returns the command, ready to run.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:   "sice",
		Short: "Estimate sparse inverse covariance matrices",
		Long: `sice estimates the precision matrix of the columns of DATA, whose zeros say which variables are
independent given all others, and proves each column optimal.

` + cli.DataHelp,
		Example: `  sice fit example:sonar -o omega.mtx --edges edges.csv
  sice path example:sonar`,
	}
	root.AddCommand(fitCommand(), pathCommand(), mergeCommand())
	return root
}

// problem is the flags that state the linear programs.
type problem struct {
	cli.Fit
	options     sice.Options
	standardize bool
}

func (p *problem) addFlags(cmd *cobra.Command, output, lambda string) {
	p.AddFlags(cmd, output, solve.DefaultTolerance)
	p.AddLPFlags(cmd)
	p.AddUnlabelledFlags(cmd)
	o, flags := &p.options, cmd.Flags()
	cli.Number(cmd, &o.Lambda, "lambda", "", cli.Positive, lambda)
	cli.Choice(cmd, &o.Method, "method", []string{"clime", "neighborhood"}, "the formulation")
	cli.Func(cmd, "ridge", "", "number", "0", "add this to the diagonal of S; without --lambda, a singular S gets one unasked", func(text string) (err error) {
		o.Ridge, err = cli.NotNegative.Parse(text)
		o.NoRidge = true
		return err
	})
	cli.Choice(cmd, &o.Correlation, "correlation", []string{"pearson", "spearman", "normal-scores"}, "correlate the values, their ranks, or the normal quantiles of those")
	flags.BoolVar(&p.standardize, "standardize", true, "let S be the correlation matrix; with =false, the covariance")
	flags.BoolVar(&o.Covariance, "covariance", false, "DATA is a covariance matrix, not samples")
	cli.Func(cmd, "columns", "", "list", "", "solve only these columns, counted from 1, such as 1-100,250", p.setColumns)
	cli.Choice(cmd, &o.Symmetry, "symmetrize", []string{"min", "none"}, "keep the smaller estimate of each pair, or both")
	cli.Choice(cmd, &o.Storage, "storage", []string{"auto", "dense", "factored"}, "the form of S for --write-lp and for solvers other than simplex")
}

// maxColumn keeps a slip of the finger from filling the memory.
const maxColumn = 1 << 27

func (p *problem) setColumns(text string) error {
	for item := range strings.SplitSeq(text, ",") {
		first, last, isRange := strings.Cut(strings.TrimSpace(item), "-")
		if !isRange {
			last = first
		}
		from, errFrom := strconv.Atoi(first)
		to, errTo := strconv.Atoi(last)
		if errFrom != nil || errTo != nil || from < 1 || to < from || to > maxColumn {
			return errors.New("it must list numbers from 1 and rising ranges, such as 1-100,250")
		}
		for j := from; j <= to; j++ {
			p.options.Columns = append(p.options.Columns, j-1)
		}
	}
	return nil
}

func (p *problem) load(source string) (*datasets.Dataset, error) {
	p.options.Unstandardized = !p.standardize
	data, err := p.Load(source, datasets.Options{Labels: datasets.Unlabelled})
	if err == nil && !p.options.Covariance && looksLikeCovariance(data.X) {
		p.Warn(source + ": this looks like a correlation or covariance matrix, but its rows were read as samples; if it is one, give --covariance and --lambda")
	}
	return data, err
}

func (p *problem) start() {
	p.options.Settings = p.Start()
	// The bar says more than a sum over some of the columns would.
	p.options.Settings.Progress = nil
	p.options.OnColumn = p.Bar("columns")
}
