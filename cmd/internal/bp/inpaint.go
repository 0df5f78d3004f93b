package bp

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

type inpainting struct {
	cli.Fit
	noise
	basis    bp.Basis
	maskPath string
	marks    marks
}

// marks is what white in a mask means.
type marks int

const damage marks = 1

const clearerFlags = "--basis shifted-dct --reweight 2 --tol 1e-2"

func inpaintCommand() *cobra.Command {
	p := &inpainting{basis: bp.CosineBasis}
	cmd := &cobra.Command{
		Use:     "inpaint PICTURE",
		Short:   "Fill in the missing pixels of a picture",
		Long:    "PICTURE is a PNG, JPEG or GIF, grey or in colour. The mask has its size, and is white where a pixel is known.\nPhotographs come out clearest with " + clearerFlags + ", and drawings with --basis tv.",
		Example: "  bp inpaint photo.png --mask known.png " + clearerFlags + " -o whole.png\n  bp inpaint drawing.png --mask scratches.png --mask-marks damage --basis tv -o whole.png",
		Args:    cli.Arguments("PICTURE"),
		RunE:    cli.Action(p.run),
	}
	p.AddFlags(cmd, "the picture, as PNG,", solve.DefaultTolerance)
	p.AddSolverFlag(cmd)
	p.addNoiseFlags(cmd)
	cmd.Flags().StringVar(&p.maskPath, "mask", "", "`picture` that is white where a pixel is known")
	cli.Choice(cmd, &p.marks, "mask-marks", []string{"known", "damage"}, "what white in the mask means")
	cli.Choice(cmd, &p.basis, "basis", basisNames, "the basis in which the picture is nearly sparse")
	return cmd
}

func (p *inpainting) run(cmd *cobra.Command, args []string) error {
	if p.maskPath == "" {
		return cli.Usage("give --mask, a picture that is white where a pixel is known")
	}
	if err := cmp.Or(p.chooseNorm(cmd, p.basis), checkPictureName(p.Path), p.Check(args[0], p.maskPath)); err != nil {
		return err
	}
	photo, err := readPicture(&p.Fit, args[0])
	if err != nil {
		return err
	}
	stencil, err := readPicture(&p.Fit, p.maskPath)
	if err != nil {
		return err
	}
	picture, mask := photo.Image, stencil.Over(photo)
	if p.marks == damage {
		mask = inverted{mask}
	}
	if !cmd.Flags().Changed("mask-marks") && mask.Bounds().Size() == picture.Bounds().Size() && marksDamage(picture, mask) {
		p.Warn("white in " + p.maskPath + " means known, but the picture is of one colour there and varies elsewhere; if white marks the damage, give --mask-marks damage")
	}
	p.options.Settings = p.Start()
	filled, result, err := bp.Inpaint(cmd.Context(), picture, mask, p.basis, p.options)
	p.Stop()
	if err != nil {
		return cli.In(args[0]+" with "+p.maskPath, err)
	}
	if err := p.WriteFile(p.Path, photo.Colours.PNGWriter(filled)); err != nil {
		return err
	}
	if !cmd.Flags().Changed("basis") && !p.Quiet {
		p.Note("a photograph comes out clearer with " + clearerFlags)
	}
	p.Illustrate(func() []report.Figure {
		return []report.Figure{report.Picture("Before", "The known pixels.", masked(picture, mask)), report.Picture("After", "The others are filled in.", filled)}
	})
	return p.Conclude(p.withNoise(p.Summarise(result.Summary, result.NonZeros()), result), result.Status)
}

// checkPictureName refuses an output whose name promises a kind of picture that is not written.
func checkPictureName(path string) error {
	for _, extension := range []string{".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp"} {
		if cli.HasExtension(path, extension) {
			return cli.Usage("pictures are written only as PNG, and " + path + " names another kind; end it in .png")
		}
	}
	return nil
}
