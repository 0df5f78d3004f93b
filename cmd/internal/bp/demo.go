package bp

import (
	"fmt"
	"image/png"
	"io"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
)

type demo struct {
	cli.Fit
	trial
	picturePath string
	phantom     bool
	lines       int
}

func demoCommand() *cobra.Command {
	d := &demo{lines: 22}
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Plant a signal, recover it and compare",
		Example: `  bp demo
  bp demo --transform dct --length 10007 --sparsity 100
  bp demo --picture recovered.png
  bp demo --phantom --report phantom.html`,
		Args: cli.Arguments(),
		RunE: cli.Action(d.run),
	}
	d.AddFlags(cmd, "the recovered signal's non-zeros", 1e-6)
	d.AddLPFlags(cmd)
	d.addFlags(cmd)
	cmd.Flags().StringVar(&d.picturePath, "picture", "", "recover a built-in picture from a third of its pixels instead, and write it to this new PNG `file`")
	cmd.Flags().BoolVar(&d.phantom, "phantom", false, "recover a head phantom from radial lines of its spectrum instead; -o may then name a PNG")
	cli.Count(cmd, &d.lines, "lines", 1, 4*phantomSide, "number of those lines")
	for _, name := range []string{"transform", "length", "measurements", "sparsity"} {
		cmd.MarkFlagsMutuallyExclusive("picture", "phantom", name)
	}
	return cmd
}

type demoSummary struct {
	cli.Summary
	Length        int     `json:"length"`
	Measurements  int     `json:"measurements"`
	Planted       int     `json:"planted"`
	RelativeError float64 `json:"relative_error"`
	SameSupport   bool    `json:"same_support"`
}

func (s demoSummary) Lines() []cli.Line {
	support := "the same non-zeros as were planted"
	if !s.SameSupport {
		support = "other non-zeros than were planted; more measurements would find them"
	}
	lines := []cli.Line{{Label: "problem", Text: fmt.Sprintf("%d non-zeros among %d, from %d measurements", s.Planted, s.Length, s.Measurements)}}
	return append(append(lines, s.Summary.Lines()...), cli.Line{Label: "error", Text: fmt.Sprintf("%.1e, with %s", s.RelativeError, support)})
}

func (d *demo) run(cmd *cobra.Command, _ []string) error {
	if err := d.CheckMore([]string{d.picturePath}); err != nil {
		return err
	}
	if d.phantom {
		return d.runPhantom(cmd)
	}
	if cmd.Flags().Changed("lines") {
		return cli.Usage("--lines counts those of the phantom; add --phantom")
	}
	if holdsOtherPicture(d.picturePath) {
		return cli.Usage(d.picturePath + " exists, and --picture would replace it: the demo draws a picture of its own and reads none; name a new file")
	}
	var scene *picture
	var a lp.Operator
	signal, measured, err := d.generate(d.Seed())
	if d.picturePath != "" {
		scene = newPicture(d.Seed())
		a, signal, measured = scene.sampling, scene.coefficients, scene.measured
	} else if err == nil {
		a, err = d.transform.Rows(d.length, measured.Rows)
	}
	if err != nil {
		return err
	}
	if d.LPPath != "" {
		return d.WriteLP("BP", bp.Formulate(a, measured.Values, bp.Options{}).Problem)
	}
	result, err := bp.Recover(cmd.Context(), a, measured.Values, bp.Options{Settings: d.Start()})
	d.Stop()
	if err == nil {
		err = d.WriteFile(d.Path, func(w io.Writer) error { return bp.WriteSignal(w, result.X) })
	}
	if err == nil {
		err = d.WriteFile(d.picturePath, func(w io.Writer) error { return png.Encode(w, scene.beside(result.X)) })
	}
	if err != nil {
		return err
	}
	d.Illustrate(signalFigure(result.X))
	return d.Conclude(d.compare(result, signal, len(measured.Rows)), result.Status)
}

func (d *demo) compare(result *bp.Result, signal []float64, measurements int) demoSummary {
	s := demoSummary{
		Summary: d.Summarise(result.Summary, result.NonZeros()), Length: len(signal), Measurements: measurements,
		RelativeError: floats.Distance(result.X, signal, 2) / floats.Norm(signal, 2), SameSupport: true,
	}
	for j, v := range signal {
		if s.SameSupport = s.SameSupport && (v == 0) == (result.X[j] == 0); v != 0 {
			s.Planted++
		}
	}
	return s
}
