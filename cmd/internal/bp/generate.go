package bp

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/bp"
)

// trial is the flags that describe a planted signal.
type trial struct {
	transform            bp.Transform
	length, measurements int
	sparsity             float64
}

func (t *trial) addFlags(cmd *cobra.Command) {
	t.length = 8192
	cli.Choice(cmd, &t.transform, "transform", transformNames, "the transform to measure")
	cli.Count(cmd, &t.length, "length", 1, math.MaxInt32, "length of the signal")
	cli.Count(cmd, &t.measurements, "measurements", 1, math.MaxInt32, "number of rows to measure (default an eighth of the length)")
	cli.Number(cmd, &t.sparsity, "sparsity", "", cli.Positive, "number of non-zeros, or below 1 their share of the measurements (default 0.15)")
}

func (t *trial) generate(seed uint64) ([]float64, bp.Measurements, error) {
	measurements, nonZeros := cmp.Or(t.measurements, max(1, t.length/8)), cmp.Or(t.sparsity, 0.15)
	if nonZeros < 1 {
		nonZeros = math.Ceil(nonZeros * float64(measurements))
	}
	if nonZeros != math.Trunc(nonZeros) || nonZeros > math.MaxInt32 {
		return nil, bp.Measurements{}, cli.Usage("--sparsity must be a whole number of non-zeros, or a share below 1")
	}
	return bp.Generate(t.transform, t.length, measurements, int(nonZeros), seed)
}

type generated struct {
	Measurements string `json:"measurements_file"`
	Signal       string `json:"signal_file"`
	flags        string
}

func (g generated) Lines() []cli.Line {
	return []cli.Line{{Label: "wrote", Text: g.Measurements + " and " + g.Signal}, {Label: "next", Text: "bp recover " + g.Measurements + g.flags}}
}

func generateCommand() *cobra.Command {
	var out cli.Output
	var t trial
	var seed uint64
	cmd := &cobra.Command{
		Use:     "generate -o PREFIX",
		Short:   "Plant a sparse signal and measure it",
		Example: "  bp generate --length 4096 --measurements 512 --sparsity 60 -o trial",
		Args:    cli.Arguments(),
		RunE: cli.Action(func(*cobra.Command, []string) error {
			files := generated{out.Path + ".csv", out.Path + ".signal.csv", fmt.Sprintf(" --transform %s --length %d", transformNames[t.transform], t.length)}
			if out.Path == "" || out.Path == "-" {
				return cli.Usage("-o must give the prefix of the two files")
			}
			if err := out.CheckFiles([]string{files.Measurements, files.Signal}); err != nil {
				return err
			}
			signal, measured, err := t.generate(seed)
			if err == nil {
				err = out.WriteFile(files.Measurements, measured.Write)
			}
			if err == nil {
				err = out.WriteFile(files.Signal, func(w io.Writer) error { return bp.WriteSignal(w, signal) })
			}
			if err != nil {
				return err
			}
			return out.Print(files)
		}),
	}
	out.AddFlags(cmd, "the files")
	cmd.Flags().Lookup("output").Usage = "write the measurements to `PREFIX`.csv and the signal to PREFIX.signal.csv"
	t.addFlags(cmd)
	cmd.Flags().Uint64Var(&seed, "seed", 1, "random seed")
	return cmd
}
