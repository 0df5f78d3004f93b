package bp

import (
	"bytes"
	"image"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestTheDemoReplacesOnlyItsOwnPicture(t *testing.T) {
	encode := func(picture image.Image) string {
		var file bytes.Buffer
		require.NoError(t, png.Encode(&file, picture))
		return file.String()
	}
	sheet := newPicture(7).beside(make([]float64, side*side))
	require.True(t, isSheet(strings.NewReader(encode(sheet))))

	files := map[string]string{
		"photo.jpg": "\xff\xd8\xff", "small.png": encode(image.NewGray(image.Rect(0, 0, 9, 9))),
		"gray.png": encode(image.NewGray(sheet.Rect)), "colour.png": encode(image.NewRGBA(sheet.Rect)),
	}
	sh := testkit.NewShell(t, files)
	for name, contents := range files {
		require.Contains(t, sh.Run(2, "demo --picture "+name).Stderr, "name a new file")
		require.Equal(t, contents, sh.Read(name))
	}
}
