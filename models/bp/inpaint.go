package bp

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"time"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// Inpaint fills in the pixels of a picture where the mask is dark, by basis pursuit on each channel. The result is
// grey if the picture is, and keeps its known pixels, its transparency and any 16 bits. The summary adds up the
// channels, whose values run from 0 to 255 at either depth, and X lists their coefficients in turn.
func Inpaint(ctx context.Context, picture, mask image.Image, basis Basis, options Options) (image.Image, *Result, error) {
	size := picture.Bounds().Size()
	if mask.Bounds().Size() != size {
		return nil, nil, fmt.Errorf("the picture is %d × %d pixels and the mask %d × %d; give a mask of the same size", size.X, size.Y, mask.Bounds().Dx(), mask.Bounds().Dy())
	}
	known := knownPixels(mask)
	switch {
	case basis == NoBasis:
		return nil, nil, errors.New("with no basis the missing pixels would be black; choose one")
	case known == nil:
		return nil, nil, errors.New("the mask has no white pixel, so nothing is known; paint the known pixels white")
	}
	sensing := Sensing{Transform: Identity, Basis: basis, Height: size.Y, Width: size.X}
	a, err := sensing.Rows(known)
	if err != nil {
		return nil, nil, err
	}
	options.Compressible = true
	return eachChannel(ctx, picture, known, options.Settings, func(ctx context.Context, values []float64, settings solve.Settings) (*Result, error) {
		options.Settings = settings
		return sensing.fill(ctx, a, known, values, options)
	})
}

// eachChannel returns the picture whose channels restore has changed, each in its share of the time.
func eachChannel(ctx context.Context, picture image.Image, known []int, settings solve.Settings, restore func(context.Context, []float64, solve.Settings) (*Result, error)) (image.Image, *Result, error) {
	ctx, cancel := verdict.After(ctx, settings.TimeLimit)
	defer cancel()
	channels, alpha := channelsOf(picture, known)
	var total verdict.Total
	all := &Result{}
	for c, values := range channels {
		if deadline, limited := ctx.Deadline(); limited {
			settings.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(channels)-c))
		}
		result, err := restore(ctx, values, settings)
		if err != nil {
			return nil, nil, err
		}
		total.Add(result.Summary)
		all.X, all.Noise = append(all.X, result.X...), result.Noise
	}
	all.Summary = total.Summary()
	return pictureOf(picture.Bounds().Size(), channels, alpha, hasSixteenBits(picture)), all, nil
}

// fill replaces the unknown values. With a noise bound it replaces all.
func (s Sensing) fill(ctx context.Context, a lp.Operator, known []int, values []float64, options Options) (*Result, error) {
	b := make([]float64, len(known))
	for i, pixel := range known {
		b[i] = values[pixel]
	}
	result, err := Recover(ctx, a, b, options)
	if err != nil {
		return nil, err
	}
	signal, err := s.Signal(result.X)
	copy(values, signal)
	for i := 0; i < len(known) && result.Noise == 0; i++ {
		values[known[i]] = b[i]
	}
	return result, err
}

func pixelAt(picture image.Image, pixel int) color.NRGBA64 {
	bounds := picture.Bounds()
	c := picture.At(bounds.Min.X+pixel%bounds.Dx(), bounds.Min.Y+pixel/bounds.Dx())
	if exact, ok := c.(color.NRGBA); ok {
		return color.NRGBA64{R: deep * uint16(exact.R), G: deep * uint16(exact.G), B: deep * uint16(exact.B), A: deep * uint16(exact.A)}
	}
	converted, _ := color.NRGBA64Model.Convert(c).(color.NRGBA64)
	return converted
}

// deep is a step of 8 bits in those of 16.
const deep = 257

func knownPixels(mask image.Image) (known []int) {
	for pixel := range mask.Bounds().Dx() * mask.Bounds().Dy() {
		if r, g, b, _ := pixelAt(mask, pixel).RGBA(); r+g+b >= 3*128*deep {
			known = append(known, pixel)
		}
	}
	return known
}

// channelsOf returns one channel if the known pixels are grey, and else three. Holes are made opaque.
func channelsOf(picture image.Image, known []int) (channels [][]float64, alpha []uint16) {
	n, grey := picture.Bounds().Dx()*picture.Bounds().Dy(), true
	channels, alpha = [][]float64{make([]float64, n), make([]float64, n), make([]float64, n)}, slices.Repeat([]uint16{math.MaxUint16}, n)
	for _, pixel := range known {
		c := pixelAt(picture, pixel)
		channels[0][pixel], channels[1][pixel], channels[2][pixel] = float64(c.R)/deep, float64(c.G)/deep, float64(c.B)/deep
		alpha[pixel], grey = c.A, grey && c.R == c.G && c.G == c.B
	}
	if grey {
		channels = channels[:1]
	}
	return channels, alpha
}

// hasSixteenBits reports a picture whose channels do not fit in a byte.
func hasSixteenBits(picture image.Image) bool {
	return slices.Contains([]color.Model{color.Gray16Model, color.RGBA64Model, color.NRGBA64Model}, picture.ColorModel())
}

func pictureOf(size image.Point, channels [][]float64, alpha []uint16, sixteenBits bool) image.Image {
	var picture draw.Image
	switch grey, bounds := len(channels) == 1 && slices.Min(alpha) == math.MaxUint16, (image.Rectangle{Max: size}); {
	case grey && sixteenBits:
		picture = image.NewGray16(bounds)
	case grey:
		picture = image.NewGray(bounds)
	case sixteenBits:
		picture = image.NewNRGBA64(bounds)
	default:
		picture = image.NewNRGBA(bounds)
	}
	for pixel, opacity := range alpha {
		shade := func(c int, steps float64) float64 {
			return math.Round(steps * max(0, min(math.MaxUint8, channels[c%len(channels)][pixel])))
		}
		if x, y := pixel%size.X, pixel/size.X; sixteenBits {
			picture.Set(x, y, color.NRGBA64{R: uint16(shade(0, deep)), G: uint16(shade(1, deep)), B: uint16(shade(2, deep)), A: opacity})
		} else {
			picture.Set(x, y, color.NRGBA{R: uint8(shade(0, 1)), G: uint8(shade(1, 1)), B: uint8(shade(2, 1)), A: uint8(opacity / deep)})
		}
	}
	return picture
}
