package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
)

// orientation is EXIF's: 1 is upright, 2 to 4 are mirrored, and 5 to 8 are those with the axes swapped.
type orientation uint16

const exifPrefix = "Exif\x00\x00"

// orientationIn finds the tag in the first directory of EXIF data. Like a viewer, it takes damaged data for upright.
func orientationIn(exif []byte) orientation {
	const headerSize, entrySize, tag = 8, 12, 0x0112
	exif = bytes.TrimPrefix(exif, []byte(exifPrefix))
	if len(exif) < headerSize {
		return 1
	}
	var order binary.ByteOrder = binary.BigEndian
	if exif[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := exif[min(int64(order.Uint32(exif[4:])), int64(len(exif))):]
	if len(directory) < 2 {
		return 1
	}
	for count, rest := order.Uint16(directory), directory[2:]; count > 0 && len(rest) >= entrySize; count, rest = count-1, rest[entrySize:] {
		if value := order.Uint16(rest[8:]); order.Uint16(rest) == tag && value <= 8 {
			return orientation(value)
		}
	}
	return 1
}

func (o orientation) swapsAxes() bool { return o >= 5 }

func (o orientation) upright(stored image.Image) image.Image {
	if o <= 1 {
		return stored
	}
	from := stored.Bounds()
	size := from.Size()
	if o.swapsAxes() {
		size.X, size.Y = size.Y, size.X
	}
	turned := canvasLike(stored, size)
	for y := range size.Y {
		for x := range size.X {
			i, j := x, y
			if o.swapsAxes() {
				i, j = y, x
			}
			if o == 2 || o == 3 || o == 7 || o == 8 {
				i = from.Dx() - 1 - i
			}
			if o == 3 || o == 4 || o == 6 || o == 7 {
				j = from.Dy() - 1 - j
			}
			turned.Set(x, y, stored.At(from.Min.X+i, from.Min.Y+j))
		}
	}
	return turned
}

// canvasLike returns an empty picture with the depth of another, and grey if that is.
func canvasLike(other image.Image, size image.Point) draw.Image {
	switch bounds := (image.Rectangle{Max: size}); other.ColorModel() {
	case color.GrayModel:
		return image.NewGray(bounds)
	case color.Gray16Model:
		return image.NewGray16(bounds)
	case color.RGBA64Model, color.NRGBA64Model:
		return image.NewNRGBA64(bounds)
	default:
		return image.NewNRGBA(bounds)
	}
}
