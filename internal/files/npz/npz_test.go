package npz

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/ndarray/arraytest"
)

var x = mat.NewDense(3, 4, []float64{1, 0, 2, 0, 0, 0, 0, 0, 3, 4.5, 0, -5})

func open(t *testing.T, name string) *ndarray.Archive {
	t.Helper()
	stream := arraytest.Stream(t, arraytest.Sample(t, name+".npz"))
	require.True(t, Recognise(stream))
	archive, err := Open(t.Context(), stream)
	require.NoError(t, err)
	return archive
}

func TestTakesTheOnlyOrLargestMatrix(t *testing.T) {
	for _, name := range []string{"dense", "csr", "csc", "coo", "unsorted", "parts"} {
		assert.Equal(t, x, arraytest.Dense(t, arraytest.Read(t, open(t, name), "")), name)
	}
	assert.Equal(t, mat.NewDense(3, 4, nil), arraytest.Dense(t, arraytest.Read(t, open(t, "zero"), "")))
	assert.Equal(t, `"X" (3 × 4), "y" (3)`, open(t, "parts").List())
}

func TestCubes(t *testing.T) {
	for _, name := range []string{"c", "fortran"} {
		array := arraytest.Read(t, open(t, "cubes"), name)
		assert.Equal(t, ndarray.Shape{2, 3, 4}, array.Shape)
		assert.Equal(t, arraytest.Counting(6, 4), arraytest.Dense(t, array))
	}
}

func TestLabels(t *testing.T) {
	archive := open(t, "dense")
	for name, want := range map[string][]float64{"y": {1, 0, -1}, "flags": {1, 0, 1}} {
		array := arraytest.Read(t, archive, name)
		got, err := array.Vector()
		require.NoError(t, err)
		assert.Equal(t, want, got)
		assert.Equal(t, name == "flags", array.Boolean)
	}
	for name, want := range map[string][]string{"words": {"été", "b", "日本"}, "big": {"été", "b", "日本"}, "raw": {"ab", "c"}} {
		assert.Equal(t, want, arraytest.Read(t, archive, name).Text)
	}
	_, err := arraytest.Read(t, archive, "X").Vector()
	require.ErrorContains(t, err, "3 × 4 and not a list")
}

func TestRefuses(t *testing.T) {
	for choice, want := range map[string]string{
		"dense Z": `no array "Z"; choose one of "X" (3 × 4), "long" (50)`, "dense objects": "astype(str)",
		"dense holes": `file: array "holes": row 1, column 2 (counted from 1) is NaN`, "dense words": "holds text",
		"cubes": "equally large; set Options.Array", "complex": `array "A": the array holds complex`, "bsr": "tocsr()", "dia": "tocsr()",
		"square": "by rows or by columns", "outside": "row 3, column 1", "pointers": "index pointers", "huge": "too large",
	} {
		file, name, _ := strings.Cut(choice, " ")
		array, err := open(t, file).Read(name)
		if err == nil {
			_, err = array.Matrix()
		}
		assert.ErrorContains(t, err, want, choice)
	}
}

func TestDamageIsFound(t *testing.T) {
	content := arraytest.Sample(t, "cubes.npz")
	_, err := Open(t.Context(), arraytest.Stream(t, content[:len(content)-9]))
	require.ErrorContains(t, err, "cut short")

	content[bytes.Index(content, []byte{5, 6, 7, 8})]++
	archive, err := Open(t.Context(), arraytest.Stream(t, content))
	require.NoError(t, err)
	_, err = archive.Read("c")
	require.ErrorContains(t, err, "checksum")
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	archive, err := Open(ctx, arraytest.Stream(t, arraytest.Sample(t, "csr.npz")))
	require.NoError(t, err)
	cancel()
	_, err = archive.Read("")
	require.ErrorIs(t, err, context.Canceled)
}

// FuzzOpen also changes the parts of a sparse matrix inside a sound archive, past the checksums.
func FuzzOpen(f *testing.F) {
	f.Add(arraytest.Sample(f, "cubes.npz"), []byte{2, 3}, []byte{0, 1, 2}, []byte{2, 0})
	f.Fuzz(func(t *testing.T, content, shape, starts, indices []byte) {
		var built bytes.Buffer
		w := zip.NewWriter(&built)
		for name, values := range map[string][]byte{"shape": shape, "indptr": starts, "indices": indices, "data": indices} {
			part, err := w.CreateHeader(&zip.FileHeader{Name: name + suffix})
			require.NoError(t, err)
			fmt.Fprintf(part, "\x93NUMPY\x01\x00\x40\x00%-64s%s", fmt.Sprintf("{'descr':'i1','fortran_order':False,'shape':(%d,)}", len(values)), values)
		}
		require.NoError(t, w.Close())
		for _, file := range [][]byte{content, built.Bytes()} {
			if archive, err := Open(t.Context(), arraytest.Stream(t, file)); err == nil {
				arraytest.ReadAll(t, archive)
			}
		}
	})
}
