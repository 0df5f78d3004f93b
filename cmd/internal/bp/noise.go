package bp

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/models/bp"
)

// noise is the flags that allow for errors in the measurements.
type noise struct{ options bp.Options }

func (n *noise) addNoiseFlags(cmd *cobra.Command) {
	cli.Number(cmd, &n.options.Noise, "noise", "", cli.NotNegative, "bound on the norm of Ax − b")
	cli.Choice(cmd, &n.options.NoiseNorm, "noise-norm", []string{"linf", "l1", "dantzig"}, "that norm; dantzig is the largest entry of Aᵀ(Ax − b), and the default with --sigma")
	cli.Number(cmd, &n.options.Sigma, "sigma", "", cli.NotNegative, "deviation of Gaussian noise; picks the bound, and implies --debias")
	cmd.Flags().BoolVar(&n.options.Debias, "debias", false, "refit the result by least squares on its support")
	cmd.MarkFlagsMutuallyExclusive("noise", "sigma")
}

func (n *noise) chooseNorm(cmd *cobra.Command) {
	if n.options.Sigma > 0 && !cmd.Flags().Changed("noise-norm") {
		n.options.NoiseNorm = formulate.DantzigNorm
	}
}

type noisySummary struct {
	cli.Summary
	Noise    float64 `json:"noise,omitempty"`
	Debiased bool    `json:"debiased,omitempty"`
}

func (n *noise) withNoise(summary cli.Summary, result *bp.Result) noisySummary {
	return noisySummary{summary, result.Noise, n.options.Debias || n.options.Sigma > 0}
}

func (s noisySummary) Lines() []cli.Line {
	if !s.Debiased {
		return s.Summary.Lines()
	}
	return append(s.Summary.Lines(), cli.Line{Label: "debiased", Text: fmt.Sprintf("by least squares, after the program with the noise bound %.4g", s.Noise)})
}
