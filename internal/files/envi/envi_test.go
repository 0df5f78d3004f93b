package envi

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/ndarray/arraytest"
)

func TestReadsWhatSpectralPythonWrites(t *testing.T) {
	for kind := range strings.FieldsSeq("u1 i2 i4 f4 f8 u2 u4 i8 u8") {
		for _, extension := range []string{".hdr", ".img"} {
			path := filepath.Join("testdata", kind+extension)
			require.True(t, Recognise(path))
			scene, err := Load(t.Context(), path, 1)
			require.NoError(t, err)
			assert.Equal(t, ndarray.Shape{2, 3, 4}, scene.Shape)
			assert.Equal(t, arraytest.Counting(6, 4), arraytest.Dense(t, scene.Array), path)
			assert.Equal(t, []float64{400, 450.5, 500, 550}, scene.Wavelengths)
			assert.Equal(t, []string{"a", "b", "c", "d"}, scene.BandNames)
			assert.Equal(t, []int{2}, scene.BadBands)
		}
	}
	library, err := Load(t.Context(), "testdata/library.sli", 1)
	require.NoError(t, err)
	assert.Equal(t, arraytest.Counting(3, 4), arraytest.Dense(t, library.Array))
	assert.Equal(t, []string{"soil", "tree", "water"}, library.SpectrumNames)
}

const header = "ENVI\r\n; bands = 9\r\ndescription = {a = b,\r\n lines = 7}\r\nSamples = 2\r\nlines   = 1\r\nbands = 2\r\n" +
	"data type = 1\r\ninterleave = BIP\r\n"

func write(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
	}
}

func TestFindsTheOtherFile(t *testing.T) {
	for data, head := range map[string]string{"a": "a.hdr", "a.v2": "a.v2.hdr", "a.bip": "a.bip.hdr", "a.rfl": "a.hdr", "A.DAT": "A.HDR"} {
		// The data begins as gzip does.
		write(t, map[string]string{head: header + "header offset = 2\ndata ignore value = 9", data: "\x1f\x8b\x09\x01\x09\x09", "a.csv": "1"})
		assert.False(t, Recognise("a.csv"))
		for _, path := range []string{data, head} {
			scene, err := Load(t.Context(), path, 1)
			require.NoError(t, err)
			assert.Equal(t, mat.NewDense(2, 2, []float64{9, 1, 9, 9}), arraytest.Dense(t, scene.Array))
			pixels, _ := scene.NoData(nil)
			assert.Equal(t, []int{1}, pixels)
		}
	}
	assert.False(t, IsHeader([]byte("ENVIRONMENT,a=b")))
	for want, files := range map[string]map[string]string{
		"without its data": {"a.hdr": header}, "a.img or a.dat": {"a.hdr": header, "a.img": "1234", "a.dat": "1234"},
	} {
		write(t, files)
		_, err := Load(t.Context(), "a.hdr", 1)
		assert.ErrorContains(t, err, want)
	}
}

func TestCommentsAreSkipped(t *testing.T) {
	write(t, map[string]string{"a.img": "1234", "a.hdr": header +
		"wavelength = { ; in nm\n; 1, 2 }\n 400, ; blue\n 500} ; two\nbbl = {1, 0} ; water\nband names = {a;b,\n; c,\n d}\nbands = 2 ; of 9\n"})
	scene, err := Load(t.Context(), "a.hdr", 1)
	require.NoError(t, err)
	assert.Equal(t, []float64{400, 500}, scene.Wavelengths)
	assert.Equal(t, []int{1}, scene.BadBands)
	assert.Equal(t, []string{"a;b", "d"}, scene.BandNames)
}

func TestRefuses(t *testing.T) {
	for line, want := range map[string]string{
		"bands = 3": "a.img: the file is cut short: it holds 4 of the 1 × 2 × 3", "bands = 1": "longer than its ENVI header says",
		"bands = x": `a.hdr: "bands" is "x"`, "lines = 2000000000": "too large", "data type = 6": "complex", "data type = 7": "1 to 5",
		"data type = 2": `no line "byte order = ..."`, "interleave = b": "bsq, bil or bip", "header offset = -1": "number of bytes",
		"wavelength = {1}": "each of the 2 bands", "bbl = {1,": "never closed",
	} {
		write(t, map[string]string{"a.hdr": header + line, "a.img": "1234"})
		_, err := Load(t.Context(), "a.hdr", 1)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(arraytest.Sample(f, "i2.hdr"), arraytest.Sample(f, "i2.img"))
	f.Fuzz(func(t *testing.T, head, data []byte) {
		values, err := readFields(bytes.NewReader(head))
		if err != nil {
			return
		}
		if l, err := new(Scene).describe(values); err == nil {
			if _, err := l.read(bytes.NewReader(data)); err == nil {
				require.InDelta(t, len(data), l.fileSize(), 0)
			}
		}
	})
}
