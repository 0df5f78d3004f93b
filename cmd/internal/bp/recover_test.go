package bp

import (
	"encoding/binary"
	"fmt"
	"image/png"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// wave is a constant and one cosine of the DCT of length 8, so it has two coefficients.
func wave(j int) float64 { return 100 + 50*math.Cos(math.Pi*float64(2*j+1)/16) }

func numbers(t *testing.T, text string) (values []float64) {
	t.Helper()
	for _, field := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		v, err := strconv.ParseFloat(field, 64)
		require.NoError(t, err)
		values = append(values, v)
	}
	return values
}

func TestTheSignalIsWrittenInEachFormat(t *testing.T) {
	const height, width = 4, 8
	samples, want := "row,value\n", make([]float64, height*width)
	for pixel := range want {
		if want[pixel] = wave(pixel % width); pixel%5 != 0 {
			samples += fmt.Sprintf("%d,%v\n", pixel, want[pixel])
		}
	}
	sh := testkit.NewShell(t, map[string]string{"samples.csv": samples})
	const line = "recover samples.csv --transform identity --basis dct --shape 4x8 -o x.csv --signal "
	for _, name := range []string{"s.csv", "s.npy", "s.png"} {
		sh.Run(0, line+name)
	}
	require.Equal(t, []string{"index", "0", "1"}, indices(sh.Read("x.csv")))
	require.Equal(t, height, strings.Count(sh.Read("s.csv"), "\n"))
	require.InDeltaSlice(t, want, numbers(t, sh.Read("s.csv")), 1e-8)

	array, stored := []byte(sh.Read("s.npy")), make([]float64, len(want))
	require.Regexp(t, `'shape': \(4, 8,? ?\)`, string(array[:128]))
	_, err := binary.Decode(array[len(array)-8*len(want):], binary.LittleEndian, stored)
	require.NoError(t, err)
	require.InDeltaSlice(t, want, stored, 1e-8)

	picture, err := png.Decode(strings.NewReader(sh.Read("s.png")))
	require.NoError(t, err)
	for pixel, v := range want {
		shade, _, _, _ := picture.At(pixel%width, pixel/width).RGBA()
		require.InDelta(t, v, shade>>8, 0.5)
	}
}

func TestComplexColumnsAreFoundByName(t *testing.T) {
	// The unitary transform of 2 at entry 1 of 4 is (−i)ᵏ.
	sh := testkit.NewShell(t, map[string]string{
		"usual": "row,real,imag\n0,1,0\n1,0,-1\n2,-1,0\n", "turned": "Imag,Real,row\n0,1,0\n-1,0,1\n0,-1,2\n",
		"polar": "row,magnitude,phase\n0,1,0\n1,1,-1.57\n",
	})
	const flags = " --transform fourier --length 4 --signal -"
	for _, file := range []string{"usual", "turned"} {
		require.InDeltaSlice(t, []float64{0, 2, 0, 0}, numbers(t, sh.Run(0, "recover "+file+flags).Stdout), 1e-9, file)
	}
	require.Contains(t, sh.Run(1, "recover polar"+flags).Stderr, "polar form")
}

func TestBadRecoveriesTouchNoFile(t *testing.T) {
	const measured = "row,value\n0,1\n3,2\n"
	sh := testkit.NewShell(t, map[string]string{"b.csv": measured, "x.csv": "kept"})
	for _, c := range []struct {
		code        int
		flags, want string
	}{
		{2, "dct --length 8 --signal s.mat", ".npy or .csv"},
		{2, "dct --length 8 --signal s.png", "--shape"},
		{2, "dct --length 8 --signal b.csv", "named twice"},
		{2, "dct --length 8 --signal x.csv", "named twice"},
		{2, "dct --length 8 --order sequency", "hadamard"},
		{2, "dct --length 8 --sigma 1 --noise 1", "sigma"},
		{2, "dct --length 8 --sigma -1", "sigma"},
		{2, "dct --shape 8x0", "480x640"},
		{1, "dct --shape 1x3", "rows 0 to 2"},
		{1, "hadamard --shape 3x4", "power of two"},
		{1, "dct --length 8 --signal absent/s.npy", "directory"},
	} {
		require.Contains(t, sh.Run(c.code, "recover b.csv -o x.csv --transform "+c.flags).Stderr, c.want, c.flags)
		require.Equal(t, "kept", sh.Read("x.csv"), c.flags)
		require.Equal(t, measured, sh.Read("b.csv"), c.flags)
	}
}
