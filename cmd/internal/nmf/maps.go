package nmf

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/sparselp/sparselp/cmd/internal/cli"
)

// pixelOrder is how a list of pixels fills a picture.
type pixelOrder int

const (
	byRows pixelOrder = iota
	byColumns
)

// rowByRow returns the values of a list of pixels, which have equally many, in the order of a picture's rows.
func (o pixelOrder) rowByRow(values []float64, shape cli.Shape) []float64 {
	if o == byRows {
		return values
	}
	each, moved := len(values)/(shape.Height*shape.Width), make([]float64, len(values))
	for pixel := range shape.Height * shape.Width {
		row, column := pixel%shape.Height, pixel/shape.Height
		copy(moved[(row*shape.Width+column)*each:], values[pixel*each:][:each])
	}
	return moved
}

// shareMap draws shares from black to white, and leaves the pixels without data transparent.
func shareMap(shares []float64, shape cli.Shape) image.Image {
	grey := cli.Shades(shares, shape, 0, 1)
	if !slices.ContainsFunc(shares, math.IsNaN) {
		return grey
	}
	holed := image.NewNRGBA(grey.Rect)
	for pixel, share := range shares {
		if !math.IsNaN(share) {
			holed.Set(pixel%shape.Width, pixel/shape.Width, color.Gray{Y: grey.Pix[pixel]})
		}
	}
	return holed
}
