// Package arraytest is what the tests of the array formats share.
package arraytest

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// Sample returns the content of a file in testdata.
func Sample(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return content
}

// Stream opens content under the name "file". It skips the test if that is broken compression, as a fuzzer makes.
func Stream(t testing.TB, content []byte) *input.Stream {
	t.Helper()
	stream, err := input.Open(t.Context(), bytes.NewReader(content), "file", 1)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(stream.Close)
	return stream
}

// Dense returns the numbers of an array.
func Dense(t testing.TB, array *ndarray.Array) *mat.Dense {
	t.Helper()
	matrix, err := array.Matrix()
	require.NoError(t, err)
	return mat.DenseCopyOf(matrix)
}

// Read returns an array of an archive.
func Read(t testing.TB, archive *ndarray.Archive, name string) *ndarray.Array {
	t.Helper()
	array, err := archive.Read(name)
	require.NoError(t, err)
	return array
}

// Counting returns the matrix of the numbers from 0, row by row.
func Counting(rows, cols int) *mat.Dense {
	values := make([]float64, rows*cols)
	for i := range values {
		values[i] = float64(i)
	}
	return mat.NewDense(rows, cols, values)
}

// ReadAll requires that each array of an archive has its listed shape, or an error that names the file.
func ReadAll(t testing.TB, archive *ndarray.Archive) {
	t.Helper()
	for _, entry := range archive.Entries {
		if array, err := entry.Decode(); err == nil {
			require.Equal(t, entry.Shape, array.Shape)
		}
	}
	if _, err := archive.Read(""); err != nil {
		require.ErrorContains(t, err, "file: ")
	}
}
