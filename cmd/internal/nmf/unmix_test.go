package nmf

import (
	"fmt"
	"image/png"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

type unmixed struct {
	Materials []struct{ Name string }
	Angle     float64 `json:"mean_angle_degrees"`
	Error     float64 `json:"relative_error"`
}

// scenesAnd returns a shell with the sample scenes and further files.
func scenesAnd(t *testing.T, files map[string]string) *testkit.Shell {
	t.Helper()
	for name := range strings.FieldsSeq("scene.hdr scene.img some-bands.hdr some-bands.img no-data.hdr no-data.img " +
		"bands-first.npy bands-by-pixels.npy lines-cols.mat descending.csv") {
		content, err := os.ReadFile("testdata/" + name)
		require.NoError(t, err)
		files[name] = string(content)
	}
	return testkit.NewShell(t, files)
}

// library has the scene's three spectra in columns, from a wavelength on, in units of so many nanometres.
func library(heading string, from, unit float64) string {
	text := heading + ",blue,red,infrared\n"
	for nm := from; nm < from+700; nm += 7 {
		peak := func(at, width float64) float64 { return 0.15 + 0.7*math.Exp(-(nm-at)*(nm-at)/(width*width)) }
		text += fmt.Sprintf("%g,%g,%g,%g\n", nm/unit, peak(450, 110), peak(680, 110), peak(900, 110))
	}
	return text
}

func TestKnownSpectraAreMatchedByWavelength(t *testing.T) {
	descending, err := os.ReadFile("testdata/descending.csv")
	require.NoError(t, err)
	respelt := func(from, to string) string { return strings.Replace(string(descending), from, to, 1) }
	shell := scenesAnd(t, map[string]string{
		"fine": library("wavelength", 350, 1), "microns": library("wavelength", 350, 1000), "unmarked": library("lambda", 350, 1),
		"partial": library("nm", 430, 1), "thermal": library("nm", 8000, 1),
		"corner": respelt("name", "Stoff"), "wide": respelt("950", "９５０"), "slip": respelt("950", "9S0"),
	})
	for known := range strings.FieldsSeq("descending.csv fine microns unmarked partial corner wide") {
		out := shell.Run(0, "unmix scene.hdr --rank 3 --json --known", known)
		found := testkit.Decode[unmixed](out)
		require.Equal(t, []struct{ Name string }{{"blue"}, {"red"}, {"infrared"}}, found.Materials, known)
		require.Less(t, found.Angle, 1.0, known)
		require.NotContains(t, out.Stderr, "warning", known)
	}
	require.Contains(t, shell.Run(1, "unmix scene.hdr --rank 3 --known thermal").Stderr, "cover 0 of the scene's 12 bands")
	require.Contains(t, shell.Run(0, "unmix scene.hdr --rank 3 --known slip").Stderr, `"9S0" is no wavelength`)
}

func TestPixelsWithoutDataHaveNoShares(t *testing.T) {
	shell := scenesAnd(t, map[string]string{})
	for scene, want := range map[string]int{"some-bands.hdr": 3, "no-data.hdr": 10} {
		require.Less(t, testkit.Decode[unmixed](shell.Run(0, "unmix --rank 3 --json --abundances a.csv --maps maps", scene)).Error, 0.01)
		require.Equal(t, want, strings.Count(shell.Read("a.csv"), "NaN,NaN,NaN"))
		picture, err := png.Decode(strings.NewReader(shell.Read("maps/material-1.png")))
		require.NoError(t, err)
		for pixel, line := range strings.Fields(shell.Read("a.csv")) {
			_, _, _, alpha := picture.At(pixel%10, pixel/10).RGBA()
			require.Equal(t, strings.Contains(line, "NaN"), alpha == 0)
		}
	}
}

func TestBandsFirstGetAWarning(t *testing.T) {
	shell := scenesAnd(t, map[string]string{})
	for _, scene := range []string{"bands-first.npy", "bands-by-pixels.npy", "lines-cols.mat"} {
		require.Equal(t, 1, strings.Count(shell.Run(0, "unmix --rank 3", scene).Stderr, "give --transpose"), scene)
		require.NotContains(t, shell.Run(0, "unmix --rank 3 --transpose=false", scene).Stderr, "warning")
		out := shell.Run(0, "unmix --rank 3 --json --transpose", scene)
		require.InDelta(t, 0.008, testkit.Decode[unmixed](out).Error, 1e-4)
		require.NotContains(t, out.Stderr, "warning")
	}
}

func TestPixelsMayRunDownTheColumns(t *testing.T) {
	shell := testkit.NewShell(t, map[string]string{
		"rows": "4 0 1\n0 4 1\n3 1 1\n2 2 1\n1 3 1\n2 2 1\n", "columns": "4 0 1\n2 2 1\n0 4 1\n1 3 1\n3 1 1\n2 2 1\n",
	})
	for _, order := range []string{"rows", "columns"} {
		shell.Run(0, fmt.Sprintf("unmix %s --rank 2 --shape 2x3 --pixel-order %[1]s --maps by-%[1]s", order))
	}
	require.Equal(t, shell.Read("by-rows/material-1.png"), shell.Read("by-columns/material-1.png"))
	require.Contains(t, shell.Run(2, "unmix columns --rank 2 --pixel-order columns").Stderr, "--shape")
}
