package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"slices"
)

// Colours says what a picture's numbers mean: its gamma, primaries and ICC profile. The zero value says nothing.
type Colours struct {
	// chunks are whole PNG chunks, and profile is the data of an iCCP chunk.
	chunks, profile []byte
	greyProfile     bool
}

// PNGWriter writes a picture whose numbers have this meaning.
func (c Colours) PNGWriter(picture image.Image) func(io.Writer) error {
	return func(w io.Writer) error {
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, c.suited(picture)); err != nil {
			return err
		}
		file, chunks := encoded.Bytes(), c.chunks
		if isGrey := file[colourTypeAt]&colourBit == 0; c.profile != nil && isGrey == c.greyProfile {
			chunks = appendChunk(slices.Clone(chunks), "iCCP", c.profile)
		}
		_, err := w.Write(slices.Concat(file[:headerEnd], chunks, file[headerEnd:]))
		return err
	}
}

// suited gives a grey picture three channels if the profile is for colour, since a viewer would otherwise discard that.
func (c Colours) suited(picture image.Image) image.Image {
	var inColour draw.Image
	switch model := picture.ColorModel(); {
	case c.profile == nil, c.greyProfile:
		return picture
	case model == color.GrayModel:
		inColour = image.NewRGBA(picture.Bounds())
	case model == color.Gray16Model:
		inColour = image.NewRGBA64(picture.Bounds())
	default:
		return picture
	}
	draw.Draw(inColour, picture.Bounds(), picture, picture.Bounds().Min, draw.Src)
	return inColour
}

func appendChunk(file []byte, name string, data []byte) []byte {
	named := append([]byte(name), data...)
	file = append(binary.BigEndian.AppendUint32(file, uint32(len(data))), named...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(named))
}
