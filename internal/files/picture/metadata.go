package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"slices"
)

// A PNG file is a signature and chunks. Each has its length and its name before its data, and a checksum after it.
const (
	signatureSize = 8
	chunkFrame    = 12
	// headerEnd is where the first chunk ends, and colourTypeAt where that says whether there is colour.
	headerEnd, colourTypeAt = 33, 25
	colourBit               = 2
)

// readChunks takes the metadata from a PNG file that has been decoded.
func (p *Picture) readChunks(file []byte) {
	for rest := file[signatureSize:]; len(rest) >= chunkFrame; {
		length := int64(binary.BigEndian.Uint32(rest))
		if length > int64(len(rest)-chunkFrame) {
			return
		}
		switch name, data := string(rest[4:8]), rest[8:8+length]; name {
		case "gAMA", "cHRM", "sRGB", "cICP":
			p.Colours.chunks = appendChunk(p.Colours.chunks, name, data)
		case "iCCP":
			p.Colours.profile, p.Colours.greyProfile = slices.Clone(data), file[colourTypeAt]&colourBit == 0
		case "eXIf":
			p.orientation = orientationIn(data)
		case "IEND":
			return
		}
		rest = rest[chunkFrame+length:]
	}
}

// readSegments takes the metadata from a JPEG file, where it precedes the first scan.
func (p *Picture) readSegments(file []byte) {
	const mark, exifSegment, profileSegment, scan = 0xff, 0xe1, 0xe2, 0xda
	// A profile comes in numbered parts.
	var parts [256][]byte
	for rest := file[2:]; len(rest) >= 4; {
		if rest[0] != mark || rest[1] == mark || rest[1] == 0 {
			rest = rest[1:] // Padding.
			continue
		}
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if rest[1] == scan || end < 4 || end > len(rest) {
			break
		}
		data := rest[4:end]
		if part, found := bytes.CutPrefix(data, []byte("ICC_PROFILE\x00")); rest[1] == profileSegment && found && len(part) > 2 {
			parts[part[0]] = part[2:]
		} else if rest[1] == exifSegment && bytes.HasPrefix(data, []byte(exifPrefix)) && p.orientation == 0 {
			p.orientation = orientationIn(data)
		}
		rest = rest[end:]
	}
	p.Colours.setProfile(slices.Concat(parts[:]...))
}

// setProfile keeps an ICC profile if it is whole, and of a kind that PNG allows, which CMYK is not.
func (c *Colours) setProfile(profile []byte) {
	const headerSize = 128
	if len(profile) < headerSize || int64(binary.BigEndian.Uint32(profile)) > int64(len(profile)) {
		return
	}
	space := string(profile[16:20])
	if space != "RGB " && space != "GRAY" {
		return
	}
	data := bytes.NewBufferString("ICC profile\x00\x00")
	deflater := zlib.NewWriter(data)
	_, _ = deflater.Write(profile) // A buffer takes everything.
	_ = deflater.Close()
	c.profile, c.greyProfile = data.Bytes(), space == "GRAY"
}
