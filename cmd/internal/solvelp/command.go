// Package solvelp is the flags, summaries and figures of the command of that name.
package solvelp

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/lp/mps"
	"github.com/sparselp/sparselp/solve"
)

type command struct {
	cli.Fit
	relax, maximize, minimize bool
}

// Command returns the command, ready to run.
func Command() *cobra.Command {
	c := &command{}
	root := &cobra.Command{
		Use:   "solvelp MODEL.mps",
		Short: "Solve a linear program",
		Long: `solvelp solves a linear program from an MPS or CPLEX LP file, plain or compressed, or from standard
input for -. It calls a point optimal only after checking every row, bound and dual on the problem
as given, and a problem infeasible or unbounded only with a checked certificate.`,
		Example: `  solvelp diet.mps -o solution.csv
  solvelp shop.lp --maximize
  solvelp big.mps.gz --solver alcd --tol 1e-4 --time-limit 5m --json`,
		Args: cli.Arguments("MODEL.mps"),
		RunE: cli.Action(c.run),
	}
	c.AddFlags(root, "the values, duals and reduced costs", 1e-6)
	c.AddLPFlags(root)
	root.Flags().BoolVar(&c.relax, "relax", false, "treat integer variables as continuous")
	root.Flags().BoolVar(&c.maximize, "maximize", false, "maximise the objective, whatever the file says")
	root.Flags().BoolVar(&c.minimize, "minimize", false, "minimise the objective, whatever the file says")
	root.MarkFlagsMutuallyExclusive("maximize", "minimize")
	return root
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
	solution, err := solve.Solve(cmd.Context(), model.Problem, c.Start())
	c.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	nonZeros := 0
	if solution.Status != lp.Infeasible && solution.Status != lp.Unbounded {
		if err := c.WriteFile(c.Path, func(w io.Writer) error { return mps.WriteSolution(w, model, solution) }); err != nil {
			return err
		}
		for _, v := range solution.X {
			if v != 0 {
				nonZeros++
			}
		}
	}
	summary := c.Summarise(solution.Summary, nonZeros)
	if model.Maximize {
		c.Maximise()
		summary.Objective, summary.Bound = 0-summary.Objective, 0-summary.Bound
	}
	return c.Conclude(summary, summary.Status)
}
