package bp

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/models/bp"
)

// noise is the flags that allow for errors in the measurements, and for the bias of the ℓ₁ norm.
type noise struct {
	options  bp.Options
	debiases bool
}

func (n *noise) addNoiseFlags(cmd *cobra.Command) {
	cli.Number(cmd, &n.options.Noise, "noise", "", cli.NotNegative, "bound on the norm of Ax − b")
	cli.Choice(cmd, &n.options.NoiseNorm, "noise-norm", []string{"linf", "l1", "dantzig"}, "that norm; dantzig is the largest entry of Aᵀ(Ax − b), and the default with --sigma in an orthonormal basis")
	cli.Number(cmd, &n.options.Sigma, "sigma", "", cli.NotNegative, "deviation of Gaussian noise; picks the bound, and in an orthonormal basis implies --debias")
	cmd.Flags().BoolVar(&n.options.Debias, "debias", false, "refit the result by least squares on its support")
	cmd.MarkFlagsMutuallyExclusive("noise", "sigma")
	cli.Count(cmd, &n.options.Reweight, "reweight", 0, 100, "solve so many more times, with lower weights on large coefficients")
}

// analyses reports a basis whose variables are the signal itself.
func analyses(basis bp.Basis) bool { return basis == bp.TotalVariation || basis == bp.ShiftedCosines }

func (n *noise) chooseNorm(cmd *cobra.Command, basis bp.Basis) error {
	if analyses(basis) && (n.options.Debias || n.options.NoiseNorm == formulate.DantzigNorm || cmd.Flags().Changed("weights")) {
		return cli.Usage("--debias, --weights and --noise-norm dantzig act on coefficients, and with --basis " + basisNames[basis] + " the variables are the signal itself; leave them out, or choose another basis")
	}
	if n.debiases = n.options.Debias || n.options.Sigma > 0 && !analyses(basis); n.options.Sigma > 0 && !analyses(basis) && !cmd.Flags().Changed("noise-norm") {
		n.options.NoiseNorm = formulate.DantzigNorm
	}
	return nil
}

type noisySummary struct {
	cli.Summary
	Noise    float64 `json:"noise,omitempty"`
	Debiased bool    `json:"debiased,omitempty"`
}

func (n *noise) withNoise(summary cli.Summary, result *bp.Result) noisySummary {
	return noisySummary{summary, result.Noise, n.debiases}
}

func (s noisySummary) Lines() []cli.Line {
	if !s.Debiased {
		return s.Summary.Lines()
	}
	return append(s.Summary.Lines(), cli.Line{Label: "debiased", Text: fmt.Sprintf("by least squares, after the program with the noise bound %.4g", s.Noise)})
}
