package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var stored = &image.Gray{Pix: []uint8{1, 2, 3, 4, 5, 6}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}

func exifOf(o byte) []byte {
	return []byte{'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, o, 0, 0}
}

func pngWith(t testing.TB, chunks []byte) []byte {
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, stored))
	return slices.Insert(file.Bytes(), headerEnd, chunks...)
}

func segment(kind byte, prefix string, data []byte) []byte {
	return slices.Concat(binary.BigEndian.AppendUint16([]byte{0xff, kind}, uint16(2+len(prefix)+len(data))), []byte(prefix), data)
}

func jpegWith(t testing.TB, segments ...[]byte) []byte {
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, stored, nil))
	return slices.Insert(file.Bytes(), 2, slices.Concat(segments...)...)
}

func read(t *testing.T, file []byte) *Picture {
	t.Helper()
	p, err := Read(bytes.NewReader(file), 1)
	require.NoError(t, err)
	return p
}

func rewritten(t *testing.T, file []byte) []byte {
	t.Helper()
	var out bytes.Buffer
	p := read(t, file)
	require.NoError(t, p.Colours.PNGWriter(p.Image)(&out))
	return out.Bytes()
}

func TestEveryOrientationEndsUpright(t *testing.T) {
	for o, want := range map[byte][]uint8{
		1: {1, 2, 3, 4, 5, 6}, 2: {3, 2, 1, 6, 5, 4}, 3: {6, 5, 4, 3, 2, 1}, 4: {4, 5, 6, 1, 2, 3},
		5: {1, 4, 2, 5, 3, 6}, 6: {4, 1, 5, 2, 6, 3}, 7: {6, 3, 5, 2, 4, 1}, 8: {3, 6, 2, 5, 1, 4}, 9: {1, 2, 3, 4, 5, 6},
	} {
		grey, ok := read(t, pngWith(t, appendChunk(nil, "eXIf", exifOf(o)))).Image.(*image.Gray)
		require.True(t, ok)
		assert.Equal(t, want, grey.Pix, o)
	}
}

func TestAMaskOfTheStoredSizeTurnsWithThePicture(t *testing.T) {
	photo := read(t, jpegWith(t, segment(0xe1, exifPrefix, exifOf(6))))
	want := &image.Gray{Pix: []uint8{4, 1, 5, 2, 6, 3}, Stride: 2, Rect: image.Rect(0, 0, 2, 3)}
	assert.Equal(t, want.Rect, photo.Image.Bounds())
	assert.Equal(t, want, read(t, pngWith(t, nil)).Over(photo))
	assert.Equal(t, want, (&Picture{Image: want}).Over(photo))
}

func TestColourChunksAreKept(t *testing.T) {
	file := pngWith(t, appendChunk(appendChunk(appendChunk(nil, "gAMA", []byte{0, 1, 0x86, 0xa0}), "sRGB", []byte{0}), "iCCP", []byte("grey\x00\x00x")))
	assert.Equal(t, file, rewritten(t, file))
}

func TestTheProfileOfAJPEGIsKeptIfPNGAllowsIt(t *testing.T) {
	for _, space := range []string{"GRAY", "RGB ", "CMYK"} {
		profile := make([]byte, 200)
		profile[3] = 200
		copy(profile[16:], space)
		file := jpegWith(t, segment(0xe2, "ICC_PROFILE\x00\x02\x02", profile[50:]), segment(0xe2, "ICC_PROFILE\x00\x01\x02", profile[:50]))
		kept := read(t, rewritten(t, file)).Colours
		if space == "CMYK" {
			assert.Nil(t, kept.profile)
			continue
		}
		assert.Equal(t, space == "GRAY", kept.greyProfile)
		_, deflated, _ := bytes.Cut(kept.profile, []byte{0, 0})
		inflater, err := zlib.NewReader(bytes.NewReader(deflated))
		require.NoError(t, err)
		got, err := io.ReadAll(inflater)
		require.NoError(t, err)
		assert.Equal(t, profile, got)
	}
}

func TestEXIFThatIsCutShortMeansUpright(t *testing.T) {
	exif := exifOf(6)
	for length := range exif {
		assert.Equal(t, stored.Rect, read(t, jpegWith(t, segment(0xe1, exifPrefix, exif[:length]))).Image.Bounds())
	}
}
