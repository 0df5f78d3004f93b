package bp

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

type order int

const sequency order = 1

type recovery struct {
	cli.Fit
	noise
	sensing                                       bp.Sensing
	shape                                         cli.Shape
	order                                         order
	length                                        int
	matrixPath, weightsPath, signalPath, maskPath string
	centered                                      bool
}

func recoverCommand() *cobra.Command {
	r := &recovery{}
	cmd := &cobra.Command{
		Use:   "recover MEASUREMENTS",
		Short: "Recover a signal",
		Long: `With --transform, MEASUREMENTS is a table with the columns row,value, or for fourier also row,real,imag.
With --matrix it has one value per row of the matrix. With neither it is LIBSVM text or a table with a row of A per line, whose
label is that row's measurement. With --transform fft it is a complex .npy, .npz or .mat array, as numpy.fft.fftn gives it
with norm="ortho", and with NaN or a mask for what was not measured.`,
		Example: `  bp recover samples.csv --transform dct --length 10000 -o x.csv
  bp recover b.csv --matrix A.npy --noise 0.01 --nonnegative -o x.csv
  bp recover pixels.csv --transform identity --shape 256x256 --basis db4 --sigma 2 --signal picture.png
  bp recover kspace.npy --transform fft --mask lines.npy --centered --basis tv --signal picture.npy`,
		Args: cli.Arguments("MEASUREMENTS"),
		RunE: cli.Action(r.run),
	}
	r.AddFlags(cmd, "the signal's non-zeros", solve.DefaultTolerance)
	r.AddLPFlags(cmd)
	flags := cmd.Flags()
	cli.Choice(cmd, &r.sensing.Transform, "transform", transformNames, "the transform that was measured")
	flags.Lookup("transform").DefValue = ""
	cli.Count(cmd, &r.length, "length", 1, math.MaxInt32, "length of the signal")
	flags.StringVar(&r.matrixPath, "matrix", "", "`file` with the matrix A")
	cmd.MarkFlagsMutuallyExclusive("transform", "matrix")
	r.addNoiseFlags(cmd)
	r.shape.AddFlag(cmd, "the signal is a picture of this size, and transforms and bases are two-dimensional")
	cmd.MarkFlagsMutuallyExclusive("length", "shape")
	cli.Choice(cmd, &r.sensing.Basis, "basis", basisNames, "the basis in which the signal is sparse")
	cli.Choice(cmd, &r.order, "order", []string{"natural", "sequency"}, "how the rows of hadamard are numbered")
	flags.StringVar(&r.signalPath, "signal", "", "also write the whole signal to this .npy, .csv or .png `file`")
	flags.BoolVar(&r.options.NonNegative, "nonnegative", false, "allow no negative entries")
	flags.StringVar(&r.weightsPath, "weights", "", "`file` with a weight per entry of the signal")
	flags.StringVar(&r.maskPath, "mask", "", "for fft, a `file` or an array of the spectrum's, with zero where nothing was measured")
	flags.BoolVar(&r.centered, "centered", false, "for fft, spectrum and mask have frequency zero in the middle, as after fftshift")
	flags.BoolVar(&r.sensing.Complex, "complex", false, "for fft, the signal is complex")
	r.AddLabelFlags(cmd)
	flags.Lookup("label").Usage = "name or number of a table's `column` of measurements (default the last)"
	return cmd
}

func (r *recovery) run(cmd *cobra.Command, args []string) (err error) {
	read := r.readRows
	if err := r.settle(cmd); err != nil {
		return err
	}
	switch {
	case r.sensing.Transform == bp.FFT:
		read = r.readSpectrum
	case cmd.Flags().Changed("transform"):
		if read = r.readTransform; r.length == 0 {
			return cli.Usage("--transform needs --length, the length of the signal, or --shape for a picture")
		}
	case r.matrixPath != "":
		read = r.readMatrix
	}
	if err := r.CheckMore([]string{r.signalPath}, args[0], r.matrixPath, r.weightsPath, r.maskPath); err != nil {
		return err
	}
	if r.options.Weights, err = r.LoadVector(r.weightsPath); err != nil {
		return err
	}
	a, b, err := read(args[0])
	if err != nil {
		return err
	}
	_, length := a.Dims()
	r.sensing.Width = cmp.Or(r.sensing.Width, length)
	r.options.Weights = r.FitVector(r.weightsPath, r.options.Weights, length)
	if r.LPPath != "" {
		return r.WriteLP("BP", func() (*lp.Problem, error) { return bp.Problem(a, b, r.options) })
	}
	r.options.Settings = r.Start()
	result, err := bp.Recover(cmd.Context(), a, b, r.options)
	r.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	r.doubt(result, a, b)
	return r.finish(result)
}

// settle checks the flags that depend on each other, and completes the options from them.
func (r *recovery) settle(cmd *cobra.Command) error {
	if err := cmp.Or(r.chooseNorm(cmd, r.sensing.Basis), r.checkSpectrumFlags()); err != nil {
		return err
	}
	r.sensing.Height, r.sensing.Width, r.sensing.Sequency = r.shape.Height, cmp.Or(r.shape.Width, r.length), r.order == sequency
	r.options.Compressible = r.sensing.Basis != bp.NoBasis
	r.length = max(1, r.shape.Height) * r.sensing.Width
	switch {
	case r.sensing.Sequency && (!cmd.Flags().Changed("transform") || r.sensing.Transform != bp.Hadamard):
		return cli.Usage("--order has a meaning only with --transform hadamard")
	case cli.HasExtension(r.signalPath, ".png") && r.shape.Height == 0 && r.sensing.Transform != bp.FFT:
		return cli.Usage("a picture needs --shape; or give --signal a .npy or .csv file")
	case r.options.NonNegative && r.sensing.Basis != bp.NoBasis && !analyses(r.sensing.Basis):
		r.Note("--nonnegative holds for the coefficients in the basis, and not for the signal")
	}
	if cli.HasExtension(r.signalPath, ".png") {
		return nil
	}
	return cmp.Or(checkPictureName(r.signalPath), cli.CheckArrayNames(r.signalPath))
}

// doubt warns of a result that any measurements would have given.
func (r *recovery) doubt(result *bp.Result, a lp.Operator, b []float64) {
	const fewest = 4
	if _, length := a.Dims(); result.Status != lp.Optimal || analyses(r.sensing.Basis) || len(b) < fewest || len(b) >= length || 10*result.NonZeros() < 9*len(b) {
		return
	}
	advice := "take more measurements, allow for their error with --noise, or check the matrix and the measurements"
	if r.length > 0 && r.matrixPath == "" {
		advice = "check that rows count from 0 and that --transform and --basis are right, allow for error with --sigma, or take more measurements"
	}
	if r.sensing.Basis != bp.NoBasis {
		r.Warn(fmt.Sprintf("%d non-zeros from %d measurements: those are too few to recover the signal exactly, so this is an approximation", result.NonZeros(), len(b)))
		return
	}
	r.Warn(fmt.Sprintf("%d non-zeros from %d measurements is no recovery: the measurements are too few, since that many can meet any; %s", result.NonZeros(), len(b), advice))
}

func (r *recovery) finish(result *bp.Result) error {
	summary := r.Summarise(result.Summary, result.NonZeros())
	if result.Status == lp.Infeasible {
		advice := "no signal meets the measurements; allow for their error with --noise"
		if r.options.Noise > 0 {
			advice = "no signal comes within the noise bound of the measurements; raise --noise"
		}
		if r.options.NonNegative {
			advice += ", or leave out --nonnegative"
		}
		return r.Refuse(summary, result.Status, errors.New(advice))
	}
	if err := r.WriteFile(r.Path, func(w io.Writer) error { return bp.WriteSignal(w, result.X) }); err != nil {
		return err
	}
	if r.signalPath != "" || r.Reporting() {
		if err := r.showSignal(result.X); err != nil {
			return err
		}
	}
	if !analyses(r.sensing.Basis) {
		r.Illustrate(signalFigure(result.X))
	}
	return r.Conclude(r.withNoise(summary, result), result.Status)
}
