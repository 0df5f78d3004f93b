package bp

import (
	"image"
	"image/color"
	"image/draw"

	"gonum.org/v1/gonum/stat"
)

func isWhite(c color.Color) bool {
	r, g, b, _ := c.RGBA()
	return r+g+b >= 3*0x8080
}

// inverted is a mask with black and white exchanged.
type inverted struct{ image.Image }

func (m inverted) At(x, y int) color.Color {
	if isWhite(m.Image.At(x, y)) {
		return color.Black
	}
	return color.White
}

// marksDamage reports a picture that is nearly of one shade where the mask is white, and far from it elsewhere.
func marksDamage(picture, mask image.Image) bool {
	const fewest, flatter = 4, 5
	var white, dark []float64
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			r, g, b, _ := picture.At(x, y).RGBA()
			if shade := float64(r + g + b); isWhite(mask.At(x, y)) {
				white = append(white, shade)
			} else {
				dark = append(dark, shade)
			}
		}
	}
	return min(len(white), len(dark)) >= fewest && flatter*stat.StdDev(white, nil) < stat.StdDev(dark, nil)
}

func masked(picture, mask image.Image) image.Image {
	shown := image.NewRGBA(picture.Bounds())
	draw.Draw(shown, shown.Rect, image.Black, image.Point{}, draw.Src)
	for y := range shown.Rect.Dy() {
		for x := range shown.Rect.Dx() {
			if isWhite(mask.At(x, y)) {
				shown.Set(x, y, picture.At(x, y))
			}
		}
	}
	return shown
}
