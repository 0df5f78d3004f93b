package bp_test

import (
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/png"
	"math"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

func inpainted(t *testing.T, picture, mask image.Image, basis bp.Basis) image.Image {
	t.Helper()
	filled, result, err := bp.Inpaint(t.Context(), picture, mask, basis, bp.Options{Settings: solve.Settings{Tolerance: 1e-3}})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, result.Status)
	return filled
}

// psnr compares the colours of two pictures of one size, in decibels.
func psnr(want, got image.Image) float64 {
	size, origin, squares := want.Bounds().Size(), want.Bounds().Min, 0.0
	for pixel := range size.X * size.Y {
		r, g, b, _ := want.At(origin.X+pixel%size.X, origin.Y+pixel/size.X).RGBA()
		gotR, gotG, gotB, _ := got.At(pixel%size.X, pixel/size.X).RGBA()
		for _, off := range []float64{float64(r) - float64(gotR), float64(g) - float64(gotG), float64(b) - float64(gotB)} {
			squares += off * off / (math.MaxUint16 * math.MaxUint16)
		}
	}
	return -10 * math.Log10(squares/float64(3*size.X*size.Y))
}

// paint fills a picture with a few cosines, and returns a mask that knows about a share of it.
func paint(picture draw.Image, share float64) *image.Gray {
	bounds, rng := picture.Bounds(), testkit.Rand(5)
	mask := image.NewGray(image.Rectangle{Max: bounds.Size()})
	for pixel := range mask.Pix {
		x, y := pixel%bounds.Dx(), pixel/bounds.Dx()
		wave := 20000 * math.Cos(math.Pi*(float64(x)+0.5)/float64(bounds.Dx())) * math.Cos(2*math.Pi*(float64(y)+0.5)/float64(bounds.Dy()))
		picture.Set(bounds.Min.X+x, bounds.Min.Y+y, color.NRGBA64{R: uint16(32000 + wave), G: uint16(30000 - wave/4), B: 9000, A: math.MaxUint16})
		if pixel == 0 || rng.Float64() < share {
			mask.Pix[pixel] = math.MaxUint8
		}
	}
	return mask
}

func TestInpaintingKeepsThePicturesKind(t *testing.T) {
	bounds := image.Rect(3, -2, 14, 7)
	for _, c := range []struct {
		picture  draw.Image
		model    color.Model
		decibels float64
	}{
		{image.NewGray(bounds), color.GrayModel, 45},
		{image.NewRGBA(bounds), color.NRGBAModel, 45},
		{image.NewPaletted(bounds, palette.Plan9), color.NRGBAModel, 20},
		// Rounding to 8 bits would leave 59 dB.
		{image.NewGray16(bounds), color.Gray16Model, 65},
		{image.NewRGBA64(bounds), color.NRGBA64Model, 65},
	} {
		filled := inpainted(t, c.picture, paint(c.picture, 0.6), bp.CosineBasis)
		require.Equal(t, c.model, filled.ColorModel(), "%T", c.picture)
		require.Greater(t, psnr(c.picture, filled), c.decibels, "%T", c.picture)
	}
}

func TestAWhiteMaskChangesNothing(t *testing.T) {
	for _, bounds := range []image.Rectangle{image.Rect(0, 0, 1, 1), image.Rect(0, 0, 1, 9), image.Rect(0, 0, 9, 3)} {
		for basis := bp.CosineBasis; basis <= bp.Daubechies4Basis; basis++ {
			picture := image.NewNRGBA64(bounds)
			mask := paint(picture, 1)
			picture.SetNRGBA64(0, 0, color.NRGBA64{R: 1, G: 2, B: 3, A: 1234})
			require.Equal(t, picture, inpainted(t, picture, mask, basis))
		}
	}
}

func TestAscent(t *testing.T) {
	testkit.SkipSlow(t)
	read := func(name string) image.Image {
		file, err := os.Open(testkit.Data(t, name))
		require.NoError(t, err)
		defer file.Close()
		picture, err := png.Decode(file)
		require.NoError(t, err)
		return picture
	}
	picture := read("sensing/ascent.png")
	require.GreaterOrEqual(t, psnr(picture, inpainted(t, picture, read("sensing/ascent.mask.png"), bp.CosineBasis)), 24.3)
}
