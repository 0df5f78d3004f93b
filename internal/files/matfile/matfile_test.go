package matfile

import (
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/ndarray/arraytest"
	"github.com/sparselp/sparselp/internal/testkit"
)

func open(t *testing.T, content []byte) *ndarray.Archive {
	t.Helper()
	stream := arraytest.Stream(t, content)
	require.True(t, Recognise(stream))
	archive, err := Open(t.Context(), stream)
	require.NoError(t, err)
	return archive
}

func TestReadsWhatSciPyWrites(t *testing.T) {
	x := mat.NewDense(3, 4, []float64{1, 0, 2, 0, 0, 0, 0, 0, 3, 4, 0, 5})
	for _, file := range []string{"plain.mat", "compressed.mat"} {
		archive := open(t, arraytest.Sample(t, file))
		for name := range strings.FieldsSeq("f8 f4 i1 u1 i2 u2 i4 u4 i8 u8 sparse s.inner.A") {
			assert.Equal(t, x, arraytest.Dense(t, arraytest.Read(t, archive, name)), name)
		}
		for _, name := range []string{"logical", "sparseLogical"} {
			array := arraytest.Read(t, archive, name)
			assert.True(t, array.Boolean)
			assert.Equal(t, mat.NewDense(3, 4, []float64{8: 1, 9: 1, 11: 1}), arraytest.Dense(t, array))
		}
		assert.Equal(t, arraytest.Counting(6, 4), arraytest.Dense(t, arraytest.Read(t, archive, "")))
		for name, want := range map[string][]float64{"y": {1, 0, -1}, "s.b": {7}} {
			got, err := arraytest.Read(t, archive, name).Vector()
			require.NoError(t, err)
			assert.Equal(t, want, got)
		}
		for name, want := range map[string][]string{"chars": {"été", "b", "日本"}, "cells": {"été", "b", "日本", ""}, "s.note": {"text"}} {
			assert.Equal(t, want, arraytest.Read(t, archive, name).Text)
		}
		for name, want := range map[string]string{"empty": "is empty", "mixed": "not a list of texts"} {
			_, err := archive.Read(name)
			require.ErrorContains(t, err, want)
		}
		_, err := arraytest.Read(t, archive, "complex").Matrix()
		assert.ErrorContains(t, err, "[real(A); imag(A)]")
	}
}

// bigEndian has the double array x = [1 300] in 16 bits, and its name and values in small elements.
var bigEndian = fmt.Appendf(nil, "%-124s%s%s", "MATLAB 5.0 MAT-file", bigEndianMark, []byte{
	0, 0, 0, 14, 0, 0, 0, 48,
	0, 0, 0, 6, 0, 0, 0, 8, 0, 0, 0, 6, 0, 0, 0, 0,
	0, 0, 0, 5, 0, 0, 0, 8, 0, 0, 0, 1, 0, 0, 0, 2,
	0, 1, 0, 1, 'x', 0, 0, 0,
	0, 4, 0, 4, 0, 1, 1, 44,
})

func TestBigEndianAndNarrowStorage(t *testing.T) {
	assert.Equal(t, mat.NewDense(1, 2, []float64{1, 300}), arraytest.Dense(t, arraytest.Read(t, open(t, bigEndian), "x")))
}

func TestLevel4(t *testing.T) {
	content := arraytest.Sample(t, "level4.mat")
	archive := open(t, content)
	for name := range strings.FieldsSeq("f8 f4 i4 i2 u2 u1 sparse") {
		assert.Equal(t, mat.NewDense(3, 4, []float64{1, 0, 2, 0, 0, 0, 0, 0, 3, 4, 0, 5}), arraytest.Dense(t, arraytest.Read(t, archive, name)), name)
	}
	assert.Equal(t, []string{"ab", "c"}, arraytest.Read(t, archive, "chars").Text)
	_, err := arraytest.Read(t, archive, "complex").Matrix()
	require.ErrorIs(t, err, errComplex)
	_, err = Open(t.Context(), arraytest.Stream(t, content[:len(content)-1]))
	require.ErrorContains(t, err, "cut short")

	fromSun := []byte{0, 0, 4, 6, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 2, 'x', 0, 0, 1, 1, 44}
	assert.Equal(t, mat.NewDense(1, 2, []float64{1, 300}), arraytest.Dense(t, arraytest.Read(t, open(t, fromSun), "x")))
	assert.False(t, Recognise(arraytest.Stream(t, make([]byte, 200))))
}

func TestDamageIsFound(t *testing.T) {
	for length := 20; length < len(bigEndian); length++ {
		if _, err := Open(t.Context(), arraytest.Stream(t, bigEndian[:length])); length != headerSize {
			require.ErrorContains(t, err, "cut short", length)
		}
	}
	content := arraytest.Sample(t, "compressed.mat")
	content[len(content)-1]++
	archive, err := Open(t.Context(), arraytest.Stream(t, content))
	if err == nil {
		_, err = archive.Read("s.b")
	}
	require.ErrorContains(t, err, "checksum")
}

// The values are those that SciPy finds.
func TestJasperRidge(t *testing.T) {
	content, err := os.ReadFile(testkit.Data(t, "matrix/jasper.mat"))
	require.NoError(t, err)
	archive := open(t, content)
	scene := arraytest.Read(t, archive, "")
	assert.Equal(t, ndarray.Shape{198, 10000}, scene.Shape)
	assert.InDelta(t, 2364404028.0, mat.Sum(arraytest.Dense(t, scene)), 0)
	assert.Equal(t, []string{"1-tree", "2-water", "3-dirt", "4-road"}, arraytest.Read(t, archive, "cood").Text)
}

func FuzzOpen(f *testing.F) {
	f.Add(bigEndian)
	f.Add(arraytest.Sample(f, "level4.mat"))
	for _, file := range []string{"plain.mat", "compressed.mat"} {
		content := arraytest.Sample(f, file)
		for rest := content[headerSize:]; len(rest) > 0; {
			end := tagSize + binary.LittleEndian.Uint32(rest[4:])
			f.Add(slices.Concat(content[:headerSize], rest[:end]))
			rest = rest[end:]
		}
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if archive, err := Open(t.Context(), arraytest.Stream(t, content)); err == nil {
			arraytest.ReadAll(t, archive)
		}
	})
}
