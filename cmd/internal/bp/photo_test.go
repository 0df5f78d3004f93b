package bp

import (
	"image/png"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestAPictureKeepsItsLook(t *testing.T) {
	files := map[string]string{}
	for _, name := range []string{"exif6.jpg", "mask_upright.png", "gamma1.png", "mask.png"} {
		content, err := os.ReadFile("testdata/" + name)
		require.NoError(t, err)
		files[name] = string(content)
	}
	shell := testkit.NewShell(t, files)
	shell.Run(0, "inpaint exif6.jpg --mask mask_upright.png -o upright.png")
	got, err := png.DecodeConfig(strings.NewReader(shell.Read("upright.png")))
	require.NoError(t, err)
	want, err := png.DecodeConfig(strings.NewReader(files["mask_upright.png"]))
	require.NoError(t, err)
	require.Equal(t, []int{want.Width, want.Height}, []int{got.Width, got.Height})
	shell.Run(0, "inpaint gamma1.png --mask mask.png -o linear.png")
	require.Contains(t, shell.Read("linear.png"), "gAMA\x00\x01\x86\xa0")
}
