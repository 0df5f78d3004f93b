package bp

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

type recovery struct {
	cli.Fit
	options                 bp.Options
	transform               bp.Transform
	length                  int
	matrixPath, weightsPath string
}

func recoverCommand() *cobra.Command {
	r := &recovery{}
	cmd := &cobra.Command{
		Use:   "recover MEASUREMENTS",
		Short: "Recover a signal",
		Long: `With --transform, MEASUREMENTS is a table with the columns row,value. With --matrix it has one value
per row of the matrix. With neither it is LIBSVM text or a table with a row of A per line, whose
label is that row's measurement.`,
		Example: `  bp recover samples.csv --transform dct --length 10000 -o x.csv
  bp recover b.csv --matrix A.npy --noise 0.01 --nonnegative -o x.csv`,
		Args: cli.Arguments("MEASUREMENTS"),
		RunE: cli.Action(r.run),
	}
	r.AddFlags(cmd, "the signal's non-zeros", solve.DefaultTolerance)
	r.AddLPFlags(cmd)
	flags := cmd.Flags()
	cli.Choice(cmd, &r.transform, "transform", transformNames, "the transform that was measured")
	flags.Lookup("transform").DefValue = ""
	cli.Count(cmd, &r.length, "length", 1, math.MaxInt32, "length of the signal")
	flags.StringVar(&r.matrixPath, "matrix", "", "`file` with the matrix A")
	cmd.MarkFlagsMutuallyExclusive("transform", "matrix")
	cli.Number(cmd, &r.options.Noise, "noise", "", cli.NotNegative, "bound on the norm of Ax − b")
	cli.Choice(cmd, &r.options.NoiseNorm, "noise-norm", []string{"linf", "l1"}, "that norm")
	flags.BoolVar(&r.options.NonNegative, "nonnegative", false, "allow no negative entries")
	flags.StringVar(&r.weightsPath, "weights", "", "`file` with a weight per entry of the signal")
	r.AddLabelFlags(cmd)
	flags.Lookup("label").Usage = "name or number of a table's `column` of measurements (default the last)"
	return cmd
}

func (r *recovery) run(cmd *cobra.Command, args []string) (err error) {
	read := r.readRows
	if cmd.Flags().Changed("transform") {
		if read = r.readTransform; r.length == 0 {
			return cli.Usage("--transform needs --length, the length of the signal")
		}
	} else if r.matrixPath != "" {
		read = r.readMatrix
	}
	if err := r.Check(args[0], r.matrixPath, r.weightsPath); err != nil {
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
	r.options.Weights = r.FitVector(r.weightsPath, r.options.Weights, length)
	if r.LPPath != "" {
		return r.WriteLP("BP", bp.Formulate(a, b, r.options).Problem)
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

// doubt warns of a result that any measurements would have given.
func (r *recovery) doubt(result *bp.Result, a lp.Operator, b []float64) {
	const fewest = 4
	if _, length := a.Dims(); result.Status != lp.Optimal || len(b) < fewest || len(b) >= length || result.NonZeros() < len(b) {
		return
	}
	advice := "take more measurements, allow for their error with --noise, or check the matrix and the measurements"
	if r.length > 0 && r.matrixPath == "" {
		advice = "check that rows count from 0 and that the transform is the one measured, allow for error with --noise, or take more measurements"
	}
	r.Warn(fmt.Sprintf("%d non-zeros from %d measurements is no recovery, since that many can meet any measurements; %s", result.NonZeros(), len(b), advice))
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
	r.Illustrate(signalFigure(result.X))
	return r.Conclude(summary, result.Status)
}

func (r *recovery) readTransform(source string) (lp.Operator, []float64, error) {
	table, err := r.Load(source, datasets.Options{Labels: datasets.Unlabelled})
	if err != nil {
		return nil, nil, err
	}
	measured, err := bp.MeasurementsIn(table)
	if err != nil {
		return nil, nil, cli.In(source, err)
	}
	a, err := r.transform.Rows(r.length, measured.Rows)
	return a, measured.Values, cli.In(source, err)
}

func (r *recovery) readMatrix(source string) (lp.Operator, []float64, error) {
	b, err := r.LoadVector(source)
	if err != nil {
		return nil, nil, err
	}
	data, err := r.Load(r.matrixPath, datasets.Options{Labels: datasets.Unlabelled})
	if err != nil {
		return nil, nil, err
	}
	// pandas heads columns with their numbers, which only the sizes may tell from data.
	switch rows := data.Input.Rows; {
	case rows == len(b)+1 && r.Read.Header == datasets.AutoHeader && r.matrixPath != "-" && beginsByCounting(data):
		r.Note(r.matrixPath + " has one row more than there are measurements, so its first is the header after all")
		r.Read.Header = datasets.WithHeader
		if data, err = r.Load(r.matrixPath, datasets.Options{Labels: datasets.Unlabelled}); err != nil {
			return nil, nil, err
		}
	case rows == len(b)-1 && b[0] == 0 && len(data.FeatureNames) > 0 && data.FeatureNames[0] == "0":
		r.Note(source + " has one line more than the matrix has rows, so its first, 0, is the header")
		b = b[1:]
	}
	b = data.Input.KeepRows(r.FitVector(source, b, data.Input.Rows))
	a, err := r.matrixOf(data)
	return a, b, cli.In(r.matrixPath, err)
}

// beginsByCounting reports whether the first row of a table without a header is 0, 1, 2, ….
func beginsByCounting(data *datasets.Dataset) bool {
	for j := range data.Features {
		if data.X.At(0, j) != float64(j) {
			return false
		}
	}
	return data.Format == datasets.Table && !data.Input.Header && !data.Input.Transposed
}

func (r *recovery) readRows(source string) (lp.Operator, []float64, error) {
	data, err := r.Load(source, datasets.Options{Target: datasets.NumberTarget, NumbersOnly: true})
	if err != nil {
		return nil, nil, err
	}
	if slices.Equal(data.FeatureNames, []string{"row"}) {
		return nil, nil, cli.Usage(source + " lists rows of a transform; say which with --transform and --length")
	}
	a, err := r.matrixOf(data)
	return a, data.Y, cli.In(source, err)
}

// matrixOf lets --length or the weights say that LIBSVM text has more columns than it shows.
func (r *recovery) matrixOf(data *datasets.Dataset) (lp.Operator, error) {
	width := 0
	if data.Format == datasets.LIBSVM {
		width = max(r.length, len(r.options.Weights))
	}
	a, err := data.Spanned(width)
	if err != nil {
		return nil, err
	}
	if _, cols := a.Dims(); r.length > 0 && cols != r.length {
		return nil, fmt.Errorf("the matrix has %d columns, and --length says %d; leave out --length", cols, r.length)
	}
	return a, nil
}
