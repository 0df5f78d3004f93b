// Package bp is the flags, summaries and figures of the command of that name.
package bp

import "github.com/spf13/cobra"

var transformNames = []string{"hadamard", "dct", "fourier", "identity", "fft"}

var basisNames = []string{"none", "dct", "haar", "db4", "tv", "shifted-dct"}

// Command returns the command, ready to run.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:   "bp",
		Short: "Recover sparse signals from few measurements",
		Long: `bp finds the signal x of least ℓ1 norm with Ax = b, or within a noise bound of that, and proves
how near to the optimum it is. Transform rows and signal indices count from 0.`,
		Example: `  bp demo
  bp inpaint photo.png --mask known.png --basis shifted-dct --reweight 2 --tol 1e-2 -o whole.png
  bp generate --length 4096 --measurements 512 --sparsity 60 -o trial
  bp recover trial.csv --transform hadamard --length 4096 -o x.csv`,
	}
	root.AddCommand(recoverCommand(), inpaintCommand(), denoiseCommand(), generateCommand(), demoCommand())
	return root
}
