package nmf

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/nmf"
	"github.com/sparselp/sparselp/solve"
)

type reduction int

const unreduced reduction = 1

type fit struct {
	cli.Fit
	options     nmf.Options
	reduction   reduction
	weightsPath string
	clipping    clipping
}

func fitCommand() *cobra.Command {
	f := &fit{}
	cmd := &cobra.Command{
		Use:   "fit DATA",
		Short: "Pick the anchors",
		Example: `  nmf fit example:sonar --rank 5 -o anchors.json
  nmf fit pixels.npy --noise 0.05 --weights abundances.csv
  nmf fit counts.mtx --anchors-from features --rank 20 --method spa`,
		Args: cli.Arguments("DATA"),
		RunE: cli.Action(f.run),
	}
	f.AddFlags(cmd, "the model", solve.DefaultTolerance)
	f.AddLPFlags(cmd)
	f.AddUnlabelledFlags(cmd)
	f.clipping.addFlag(cmd)
	cli.Number(cmd, &f.options.Noise, "noise", "", cli.NotNegative, "largest ℓ1 error of a row of norm 1 (default estimated, unless there is a --rank)")
	cli.Count(cmd, &f.options.Rank, "rank", 1, 1<<30, "number of anchors")
	cli.Choice(cmd, &f.reduction, "reduce", []string{"auto", "none"}, "whether a truncated SVD comes before the rank LP")
	addMethodFlag(cmd, &f.options.Method)
	cli.Choice(cmd, &f.options.From, "anchors-from", []string{"samples", "features"}, "whether rows or columns are the candidates")
	cmd.Flags().StringVar(&f.weightsPath, "weights", "", "also write each candidate's weights to this CSV `file`")
	return cmd
}

func (f *fit) run(cmd *cobra.Command, args []string) error {
	if f.options.Method == nmf.SPA && (f.LPPath != "" || f.NamesSolver()) {
		return cli.Usage("--method spa solves no linear program, so it takes neither --solver nor --write-lp")
	}
	if err := f.CheckMore([]string{f.weightsPath}, args...); err != nil {
		return err
	}
	data, err := f.Load(args[0], datasets.Options{Labels: datasets.Unlabelled})
	if err != nil {
		return err
	}
	if data, err = f.clipping.apply(&f.Output, data); err != nil {
		return err
	}
	f.options.Noiseless = cmd.Flags().Changed("noise") && f.options.Noise == 0
	f.options.Unreduced = f.reduction == unreduced
	if f.LPPath != "" {
		return f.WriteLP("NMF", func() (*lp.Problem, error) {
			problem, err := nmf.Formulate(cmd.Context(), data, f.options)
			return problem, cli.In(args[0], err)
		})
	}
	f.options.Settings = f.Start()
	result, err := nmf.Fit(cmd.Context(), data, f.options)
	f.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	return f.deliver(result, &data.Input)
}

func (f *fit) deliver(r *nmf.Result, input *datasets.Input) error {
	if err := f.WriteFile(f.Path, r.Write); err != nil {
		return err
	}
	if err := f.WriteFile(f.weightsPath, r.Mixture.Write); err != nil {
		return err
	}
	for _, warning := range r.Warnings {
		f.Warn(warning)
	}
	support := 0
	for _, mass := range r.Diagonal {
		if mass > 1e-4 {
			support++
		}
	}
	summary := fitSummary{Summary: f.Summarise(r.Summary, max(support, len(r.Anchors()))), Anchors: f.numbers(r.Anchors(), input), Names: r.Names(),
		RelativeError: r.Mixture.RelativeError, NoiseEstimated: r.NoiseEstimated, Outliers: f.numbers(r.Outliers, input), Warnings: r.Warnings}
	if r.Noise > 0 || r.NoiseEstimated || f.options.Noiseless {
		summary.Noise = &r.Noise
	}
	f.Illustrate(func() []report.Figure { return figures(r) })
	return f.Conclude(summary, r.Status)
}

// numbers counts candidates from 1, and rows as the file does, where those that were left out still count.
func (f *fit) numbers(candidates []int, input *datasets.Input) []int {
	numbers := cli.FromOne(candidates)
	for i := 0; f.options.From == nmf.Samples && i < len(numbers); i++ {
		numbers[i] = input.FileRow(candidates[i]) + 1
	}
	return numbers
}

type fitSummary struct {
	cli.Summary
	Anchors        []int    `json:"anchors"`
	Names          []string `json:"anchor_names"`
	RelativeError  float64  `json:"relative_error"`
	Noise          *float64 `json:"noise,omitempty"`
	NoiseEstimated bool     `json:"noise_estimated,omitempty"`
	Outliers       []int    `json:"outliers,omitempty"`
	Warnings       []string `json:"warnings,omitempty"`
}

func (s fitSummary) Lines() []cli.Line {
	lines := []cli.Line{{Label: "anchors", Text: strings.Join(s.Names, ", ")}, errorLine(s.RelativeError)}
	if s.NoiseEstimated {
		lines = append(lines, cli.Line{Label: "noise", Text: fmt.Sprintf("%.4g, estimated", *s.Noise)})
	}
	if len(s.Outliers) > 0 {
		lines = append(lines, cli.Line{Label: "outliers", Text: strings.Trim(fmt.Sprint(s.Outliers), "[]")})
	}
	return append(lines, solverLines(s.Summary)...)
}

func addMethodFlag(cmd *cobra.Command, method *nmf.Method) {
	cli.Choice(cmd, method, "method", []string{"lp", "spa"}, "the linear program, or successive projection")
}

func solverLines(s cli.Summary) []cli.Line {
	rest := s.Lines()
	if s.Solver == "spa" {
		// A greedy pick has no objective and no proof.
		if verdict.Stopped(s.Status) {
			return append(rest[:1], s.RunLines()...)
		}
		rest = s.RunLines()
	}
	return rest
}

func errorLine(relative float64) cli.Line {
	return cli.Line{Label: "error", Text: fmt.Sprintf("%.4g, relative to the data", relative)}
}
