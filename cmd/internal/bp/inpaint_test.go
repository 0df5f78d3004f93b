package bp

import (
	"image"
	"image/png"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func greyPNG(t *testing.T, width int, pixels ...uint8) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, png.Encode(&text, &image.Gray{Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, len(pixels)/width)}))
	return text.String()
}

func TestPicturesInAndOut(t *testing.T) {
	whole := greyPNG(t, 3, 80, 80, 80, 80, 80, 80)
	shell := testkit.NewShell(t, map[string]string{
		"holed.png": greyPNG(t, 3, 80, 7, 80, 80, 80, 80), "mask.png": greyPNG(t, 3, 255, 0, 255, 255, 255, 255),
		"black.png": greyPNG(t, 3, 0, 0, 0, 0, 0, 0), "small.png": greyPNG(t, 1, 255), "cut.png": whole[:len(whole)-20],
		"b.csv": "row,value\n0,80\n2,80\n3,80\n4,80\n5,80\n",
	})
	const recovery = "recover b.csv --transform identity --basis dct "
	shell.Run(0, "inpaint holed.png --mask mask.png -o filled.png")
	require.Equal(t, whole, shell.Read("filled.png"))
	shell.Run(0, recovery+"--shape 2x3 --signal signal.png")
	require.Equal(t, whole, shell.Read("signal.png"))
	shell.Run(0, recovery+"--shape 2x3 --signal signal.csv")
	lines := strings.Fields(shell.Read("signal.csv"))
	require.Len(t, lines, 2)
	missing, err := strconv.ParseFloat(strings.Split(lines[0], ",")[1], 64)
	require.NoError(t, err)
	require.InDelta(t, 80, missing, 1e-6)

	for line, want := range map[string]string{
		"inpaint holed.png --mask mask.png -o mask.png": "named twice",
		"inpaint holed.png --mask mask.png -o out.JPG":  "only as PNG",
		recovery + "--shape 2x3 --signal out.tif":       "only as PNG",
		recovery + "--length 6 --signal out.png":        "needs --shape",
		recovery + "--length 6 --signal b.csv":          "named twice",
		recovery + "--length 6 --order sequency":        "only with --transform hadamard",
	} {
		require.Contains(t, shell.Run(2, line).Stderr, want)
	}
	for mask, want := range map[string]string{"black.png": "no white pixel", "small.png": "same size", "cut.png": "no whole PNG"} {
		require.Contains(t, shell.Run(1, "inpaint holed.png --mask", mask).Stderr, want)
	}
}
