package bp

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	_ "image/gif"  // For image.Decode.
	_ "image/jpeg" // For image.Decode.
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

type inpainting struct {
	cli.Fit
	noise
	basis    bp.Basis
	maskPath string
}

func inpaintCommand() *cobra.Command {
	p := &inpainting{basis: bp.CosineBasis}
	cmd := &cobra.Command{
		Use:     "inpaint PICTURE",
		Short:   "Fill in the missing pixels of a picture",
		Long:    "PICTURE is a PNG, JPEG or GIF, grey or in colour. The mask has its size, and is white where a pixel is known.",
		Example: "  bp inpaint photo.png --mask known.png --tol 1e-3 -o whole.png",
		Args:    cli.Arguments("PICTURE"),
		RunE:    cli.Action(p.run),
	}
	p.AddFlags(cmd, "the picture, as PNG,", solve.DefaultTolerance)
	p.AddSolverFlag(cmd)
	p.addNoiseFlags(cmd)
	cmd.Flags().StringVar(&p.maskPath, "mask", "", "`picture` that is white where a pixel is known")
	cli.Choice(cmd, &p.basis, "basis", basisNames, "the basis in which the picture is nearly sparse")
	return cmd
}

func (p *inpainting) run(cmd *cobra.Command, args []string) error {
	if p.maskPath == "" {
		return cli.Usage("give --mask, a picture that is white where a pixel is known")
	}
	if err := cmp.Or(checkPictureName(p.Path), p.Check(args[0], p.maskPath)); err != nil {
		return err
	}
	picture, err := p.readPicture(args[0])
	if err != nil {
		return err
	}
	mask, err := p.readPicture(p.maskPath)
	if err != nil {
		return err
	}
	p.chooseNorm(cmd)
	p.options.Settings = p.Start()
	filled, result, err := bp.Inpaint(cmd.Context(), picture, mask, p.basis, p.options)
	p.Stop()
	if err != nil {
		return cli.In(args[0]+" with "+p.maskPath, err)
	}
	if err := p.WriteFile(p.Path, cli.PNGWriter(filled)); err != nil {
		return err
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

// bytesPerPixel is what a solve takes.
const bytesPerPixel = 200

func (p *inpainting) readPicture(path string) (picture image.Image, err error) {
	err = p.ReadFile(path, func(r io.Reader) error {
		var head bytes.Buffer
		size, _, err := image.DecodeConfig(io.TeeReader(r, &head))
		if err == nil {
			if err := memory.Check(bytesPerPixel*float64(size.Width)*float64(size.Height), "a picture of this size", "cut it into parts"); err != nil {
				return cli.In(path, err)
			}
			picture, _, err = image.Decode(io.MultiReader(&head, r))
		}
		if err != nil {
			return fmt.Errorf("%s: this is no whole PNG, JPEG or GIF picture (%w); save it as PNG", path, err)
		}
		return nil
	})
	return picture, err
}

func masked(picture, mask image.Image) image.Image {
	shown := image.NewRGBA(picture.Bounds())
	draw.Draw(shown, shown.Rect, image.Black, image.Point{}, draw.Src)
	for y := range shown.Rect.Dy() {
		for x := range shown.Rect.Dx() {
			if light, _, _, _ := color.GrayModel.Convert(mask.At(x, y)).RGBA(); light > math.MaxUint16/2 {
				shown.Set(x, y, picture.At(x, y))
			}
		}
	}
	return shown
}
