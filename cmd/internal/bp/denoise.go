package bp

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

type denoising struct {
	cli.Fit
	lambda float64
}

func denoiseCommand() *cobra.Command {
	d := &denoising{lambda: 0.55}
	cmd := &cobra.Command{
		Use:   "denoise PICTURE",
		Short: "Remove specks and other impulse noise from a picture",
		Long: `PICTURE is a PNG, JPEG or GIF, grey or in colour. The result u minimises ‖u − picture‖₁ + λ‖Wu‖₁, where W takes the
differences of neighbouring pixels.`,
		Example: "  bp denoise speckled.png -o clean.png",
		Args:    cli.Arguments("PICTURE"),
		RunE:    cli.Action(d.run),
	}
	d.AddFlags(cmd, "the picture, as PNG,", solve.DefaultTolerance)
	d.AddSolverFlag(cmd)
	cli.Number(cmd, &d.lambda, "lambda", "", cli.Positive, "weight of the differences; more removes larger specks, and finer detail with them")
	return cmd
}

func (d *denoising) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(checkPictureName(d.Path), d.Check(args[0])); err != nil {
		return err
	}
	photo, err := readPicture(&d.Fit, args[0])
	if err != nil {
		return err
	}
	clean, result, err := bp.Denoise(cmd.Context(), photo.Image, d.lambda, d.Start())
	d.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	if d.lambda < 0.25 {
		d.Warn("below --lambda 0.25 not even a lone pixel is worth changing; raise it")
	}
	if err := d.WriteFile(d.Path, photo.Colours.PNGWriter(clean)); err != nil {
		return err
	}
	d.Illustrate(func() []report.Figure {
		return []report.Figure{report.Picture("Before", "As it was read.", photo.Image), report.Picture("After", "Without its specks.", clean)}
	})
	return d.Conclude(d.Summarise(result.Summary, result.NonZeros()), result.Status)
}
