package npy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray/arraytest"
	"github.com/sparselp/sparselp/sparse"
)

func file(descr, fortranOrder, shape string, values []byte) []byte {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, fortranOrder, shape)
	return append(append(binary.LittleEndian.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(header))), header...), values...)
}

func encode[T comparable](order binary.ByteOrder, values ...T) []byte {
	encoded, err := binary.Append(nil, order, values)
	if err != nil {
		panic(err)
	}
	return encoded
}

func read(t *testing.T, content []byte) (*sparse.Matrix, error) {
	t.Helper()
	stream, err := input.Open(t.Context(), bytes.NewReader(content), "a.npy", 0)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	array, err := ReadArray(stream)
	if err != nil {
		return nil, err
	}
	return array.Matrix()
}

func requireMatrix(t *testing.T, content []byte, rows, cols int, want ...float64) {
	t.Helper()
	got, err := read(t, content)
	require.NoError(t, err)
	require.Equal(t, mat.NewDense(rows, cols, want), mat.DenseCopyOf(got))
}

func TestEveryTypeInBothByteOrders(t *testing.T) {
	for mark, order := range map[string]binary.ByteOrder{"<": binary.LittleEndian, ">": binary.BigEndian} {
		for kind, c := range map[string]struct {
			values []byte
			want   []float64
		}{
			"f8": {encode(order, 0.1, -2), []float64{0.1, -2}},
			"f4": {encode[float32](order, 0.25, -2), []float64{0.25, -2}},
			"f2": {encode[uint16](order, 0xc100, 0x0001), []float64{-2.5, 0x1p-24}},
			"i8": {encode[int64](order, -1<<40, 2), []float64{-1 << 40, 2}},
			"i4": {encode[int32](order, -70_000, 2), []float64{-70_000, 2}},
			"i2": {encode[int16](order, -300, 2), []float64{-300, 2}},
			"i1": {encode[int8](order, -3, 2), []float64{-3, 2}},
			"u8": {encode[uint64](order, 1<<63, 2), []float64{1 << 63, 2}},
			"u4": {encode[uint32](order, 1<<31, 2), []float64{1 << 31, 2}},
			"u2": {encode[uint16](order, 65_000, 2), []float64{65_000, 2}},
			"u1": {[]byte{255, 2}, []float64{255, 2}},
			"b1": {[]byte{1, 0}, []float64{1, 0}},
		} {
			t.Run(mark+kind, func(t *testing.T) {
				requireMatrix(t, file("'"+mark+kind+"'", "False", "(1, 2)", c.values), 1, 2, c.want...)
			})
		}
	}
}

func TestShapesOrdersAndVersions(t *testing.T) {
	values := []byte{1, 2, 0, 4, 5, 6}
	requireMatrix(t, file("'|u1'", "False", "(2, 3)", values), 2, 3, 1, 2, 0, 4, 5, 6)
	requireMatrix(t, file("'|u1'", "True", "(2L, 3L)", values), 2, 3, 1, 0, 5, 2, 4, 6)
	requireMatrix(t, file("'|u1'", "False", "(6,)", values), 6, 1, 1, 2, 0, 4, 5, 6)
	requireMatrix(t, file("'|u1'", "False", "()", values[:1]), 1, 1, 1)
	first := file("'|u1'", "False", "(1,)", []byte{9})
	requireMatrix(t, append([]byte(Magic+"\x02\x00"+string(first[8:10])+"\x00\x00"), first[10:]...), 1, 1, 9)
}

func TestRefuses(t *testing.T) {
	for want, content := range map[string][]byte{
		"row 2, column 1 (counted from 1) is NaN":  file("'<f8'", "True", "(2, 2)", encode(binary.LittleEndian, 1, math.NaN(), 1, 1)),
		"row 1, column 2 (counted from 1) is -Inf": file("'<f2'", "False", "(1, 2)", []byte{0, 0, 0, 0xfc}),
		"holds 3 of the 1000000 × 1000000 values":  file("'|u1'", "False", "(1000000, 1000000)", []byte{1, 2, 3}),

		"too large":           file("'<f8'", "True", "(99999999999999999999, 2)", nil),
		"is empty":            file("'<f8'", "False", "(0, 3)", nil),
		"4 dimensions":        file("'<f8'", "False", "(1, 1, 1, 1)", nil),
		"pickled":             file("'|O'", "False", "(1,)", nil),
		`"<M8[s]" is neither`: file("'<M8[s]'", "False", "(1,)", nil),
		"holds text":          file("'|S1'", "False", "(1,)", []byte{'a'}),
		"table of text":       file("'|S1'", "False", "(2, 2)", nil),
		"characters wide":     file("'<U999999999'", "False", "(2,)", nil),
		"long doubles":        file("'<f16'", "False", "(1,)", nil),
		"named fields":        file("[('a', '<f8')]", "False", "(1,)", nil),
		"more data follows":   file("'|u1'", "False", "(1,)", []byte{1, 2}),
		"header is damaged":   []byte(Magic + "\x02\x00\xff\xff\xff\xff"),
		"version 9":           []byte(Magic + "\x09\x00\x00\x00\x00\x00"),
	} {
		_, err := read(t, content)
		assert.ErrorContains(t, err, want)
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	content := file("'<i2'", "False", "(2, 1)", []byte{1, 0, 2, 0})
	for length := len(Magic); length < len(content); length++ {
		_, err := read(t, content[:length])
		require.ErrorContains(t, err, "cut short", length)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(file("'<f2'", "True", "(2, 1)", []byte{1, 2, 3, 4})[len(Magic):])
	f.Add(file("'|u1'", "True", "(2, 1, 2)", []byte{1, 2, 3, 4})[len(Magic):])
	f.Add(file("'<U1'", "False", "(1,)", []byte{65, 0, 0, 0})[len(Magic):])
	f.Fuzz(func(t *testing.T, content []byte) {
		if m, err := read(t, append([]byte(Magic), content...)); err != nil {
			require.ErrorContains(t, err, "a.npy: ")
		} else {
			rows, cols := m.Dims()
			require.Less(t, rows*cols, len(content))
		}
	})
}

func TestComplexNumbersAreOnlyReadAsSuch(t *testing.T) {
	content := file("'<c8'", "False", "(2,)", []byte{0, 0, 0x80, 0x3f, 0, 0, 0, 0xc0, 0, 0, 0, 0, 0, 0, 0x40, 0x40})
	array, err := ReadArray(arraytest.Stream(t, content))
	require.NoError(t, err)
	values, err := array.Complex()
	require.NoError(t, err)
	assert.Equal(t, []complex128{1 - 2i, 3i}, values)
	_, err = array.Matrix()
	assert.ErrorContains(t, err, "[a.real, a.imag]")
}
