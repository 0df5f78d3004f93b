package bp

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// stepSpectrum is the .npy file of the spectrum of five ones and eleven zeros, times a factor, and turned by a shift.
func stepSpectrum(t *testing.T, factor complex128, shift int) string {
	t.Helper()
	values := make([]complex128, 16)
	for k := range values {
		for j := range 5 {
			values[(k+shift)%16] += factor * cmplx.Rect(0.25, -2*math.Pi*float64(j*k)/16)
		}
	}
	content, err := binary.Append(fmt.Appendf(nil, "\x93NUMPY\x01\x00\x76\x00%-117s\n", "{'descr': '<c16', 'fortran_order': False, 'shape': (16,), }"), binary.LittleEndian, values)
	require.NoError(t, err)
	return string(content)
}

func TestSpectraWithMasks(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{
		"k.npy": stepSpectrum(t, 1, 0), "middle.npy": stepSpectrum(t, 1, 8), "complex.npy": stepSpectrum(t, 1+1i, 0),
		"low": "1 1 1 1 1 0 0 0 0 0 0 0 1 1 1 1\n", "centre": "0 0 0 0 1 1 1 1 1 1 1 1 1 0 0 0\n", "short": "1 0 1\n",
	})
	const command = "recover --transform fft --basis tv --tol 1e-7 "
	for _, line := range []string{"k.npy --mask low", "middle.npy --mask centre --centered"} {
		require.InEpsilon(t, 1, sh.Run(0, command+line+" --json --signal u.csv").Summary().Objective, 1e-6)
		fields := strings.Fields(sh.Read("u.csv"))
		for j, field := range fields[len(fields)-16:] {
			value, err := strconv.ParseFloat(field, 64)
			require.NoError(t, err)
			require.InDelta(t, 1-min(1, j/5), value, 1e-5)
		}
	}
	require.InEpsilon(t, 2, sh.Run(0, command+"complex.npy --mask low --complex --json").Summary().Objective, 1e-6)
	sh.Run(0, command+"k.npy --mask low --write-lp tv.mps")
	require.Contains(t, sh.Run(1, command+"complex.npy --mask low").Stderr, "--complex")
	require.Contains(t, sh.Run(1, command+"k.npy --mask short").Stderr, "same shape")
	require.Contains(t, sh.Run(2, "recover k.npy --transform dct --length 16 --centered").Stderr, "--transform fft")
	require.InEpsilon(t, 1, sh.ClpOptimum("tv.mps"), 1e-6)
}

func TestThePhantomComesBack(t *testing.T) {
	testkit.SkipSlow(t)
	sh := testkit.NewShell(t, nil)
	require.Greater(t, testkit.Decode[struct{ PSNR float64 }](sh.Run(0, "demo --phantom --tol 1e-4 --json --report phantom.html")).PSNR, 80.0)
	require.Equal(t, 3, strings.Count(sh.Read("phantom.html"), "data:image/png"))
}
