// Package solvelp is the flags, summaries and figures of the command of that name.
package solvelp

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/conflict"
	"github.com/sparselp/sparselp/lp/mps"
	"github.com/sparselp/sparselp/sparse"
)

type command struct {
	cli.Fit
	relax, maximize, minimize bool
	feasibility               float64
}

// Command returns the command, ready to run.
func Command() *cobra.Command {
	c := &command{}
	root := &cobra.Command{
		Use:   "solvelp MODEL.mps",
		Short: "Solve a linear program",
		Long: `solvelp solves a linear program from an MPS or CPLEX LP file, plain or compressed, or from standard
input for -. It calls a point optimal only after checking every row, bound and dual on the problem
as given, and a problem infeasible or unbounded only with a checked certificate. It then names the
rows that conflict, or the variables that run off.`,
		Example: `  solvelp diet.mps -o solution.csv
  solvelp shop.lp --maximize
  solvelp big.mps.gz --solver alcd --tol 1e-4 --time-limit 5m --json`,
		Args: cli.Arguments("MODEL.mps"),
		RunE: cli.Action(c.run),
	}
	c.addFlags(root)
	root.Flags().BoolVar(&c.relax, "relax", false, "treat integer variables as continuous")
	root.Flags().BoolVar(&c.maximize, "maximize", false, "maximise the objective, whatever the file says")
	root.Flags().BoolVar(&c.minimize, "minimize", false, "minimise the objective, whatever the file says")
	root.MarkFlagsMutuallyExclusive("maximize", "minimize")
	return root
}

func (c *command) addFlags(cmd *cobra.Command) {
	c.AddFlags(cmd, "the values, duals and reduced costs", 1e-6)
	c.AddLPFlags(cmd)
	cli.Number(cmd, &c.feasibility, "feasibility", "", cli.NotNegative, "accept rows that conflict by at most this share of their sides")
}

func (c *command) sense() mps.Sense {
	switch {
	case c.maximize:
		return mps.Maximize
	case c.minimize:
		return mps.Minimize
	}
	return mps.AsInFile
}

func (c *command) run(cmd *cobra.Command, args []string) error {
	if err := c.Check(args...); err != nil {
		return err
	}
	var model *mps.Model
	err := c.ReadFile(args[0], func(r io.Reader) (err error) {
		model, err = mps.Read(cmd.Context(), r, mps.ReadOptions{Name: args[0], Relax: c.relax, Sense: c.sense()})
		return err
	})
	if err != nil {
		return err
	}
	for _, warning := range model.Warnings {
		c.Warn(warning)
	}
	if c.LPPath != "" {
		return c.WriteModel(model)
	}
	a, _ := model.Problem.A.(*sparse.Matrix)
	result, err := conflict.Solve(cmd.Context(), model.Problem, a, c.Start(), c.feasibility)
	if c.Stop(); err != nil {
		return cli.In(args[0], err)
	}
	if hasPoint(result.Solution) {
		if err := c.WriteFile(c.Path, func(w io.Writer) error { return mps.WriteSolution(w, model, result.Solution) }); err != nil {
			return err
		}
	}
	summary := summarise(&c.Fit, result, func(i int) string { return model.RowNames[i] }, func(j int) string { return model.ColumnNames[j] })
	if model.Maximize {
		c.Maximise()
		summary.Objective, summary.Bound = 0-summary.Objective, 0-summary.Bound
	}
	return c.Conclude(summary, summary.Status)
}
