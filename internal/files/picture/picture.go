// Package picture reads PNG, JPEG and GIF files as a viewer shows them: upright, and with what their numbers mean as colours.
package picture

import (
	"bytes"
	"fmt"
	"image"
	_ "image/gif"  // For image.Decode.
	_ "image/jpeg" // For image.Decode.
	"io"

	"github.com/sparselp/sparselp/internal/machine/memory"
)

// Picture is the content of a file.
type Picture struct {
	// Image is upright, and has its corner at the origin if it had to be turned.
	Image   image.Image
	Colours Colours

	orientation orientation
}

// Read decodes a picture, unless the work on it, at so many bytes for each pixel, would not fit in memory.
func Read(r io.Reader, bytesPerPixel float64) (*Picture, error) {
	var content bytes.Buffer
	size, format, err := image.DecodeConfig(io.TeeReader(r, &content))
	if err != nil {
		return nil, unreadable(err)
	}
	if err := memory.Check(bytesPerPixel*float64(size.Width)*float64(size.Height), "a picture of this size", "cut it into parts"); err != nil {
		return nil, err
	}
	stored, _, err := image.Decode(io.MultiReader(bytes.NewReader(content.Bytes()), io.TeeReader(r, &content)))
	if err != nil {
		return nil, unreadable(err)
	}
	p := &Picture{}
	switch format {
	case "png":
		p.readChunks(content.Bytes())
	case "jpeg":
		p.readSegments(content.Bytes())
	}
	p.Image = p.orientation.upright(stored)
	return p, nil
}

func unreadable(cause error) error {
	return fmt.Errorf("this is no whole PNG, JPEG or GIF picture (%w); save it as PNG", cause)
}

// Over returns a mask as it lies over a picture. One that fits only the picture's stored pixels is turned as they were.
func (p *Picture) Over(other *Picture) image.Image {
	own, wanted := p.Image.Bounds().Size(), other.Image.Bounds().Size()
	if own != wanted && other.orientation.swapsAxes() && own == image.Pt(wanted.Y, wanted.X) {
		return other.orientation.upright(p.Image)
	}
	return p.Image
}
