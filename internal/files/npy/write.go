package npy

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"strconv"
	"strings"
)

// Write writes float64 values, in C's order, as an array of the given shape.
func Write(w io.Writer, values []float64, shape ...int) error { return write(w, "<f8", values, shape) }

// WriteComplex is Write for complex values, given by their two parts.
func WriteComplex(w io.Writer, re, im []float64, shape ...int) error {
	pairs := make([]float64, 0, 2*len(re))
	for j := range re {
		pairs = append(pairs, re[j], im[j])
	}
	return write(w, "<c16", pairs, shape)
}

func write(w io.Writer, kind dtype, values []float64, shape []int) error {
	sides := ""
	for _, side := range shape {
		sides += strconv.Itoa(side) + ", "
	}
	header := "{'descr': '" + string(kind) + "', 'fortran_order': False, 'shape': (" + sides + "), }"
	// The values start at a multiple of 64, after the magic, the version, the header's length and its newline.
	header += strings.Repeat(" ", 63-(len(Magic)+4+len(header))%64) + "\n"
	out := bufio.NewWriter(w)
	// Errors stay with the writer until the end.
	_, _ = out.Write(append(binary.LittleEndian.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(header))), header...))
	for _, v := range values {
		_, _ = out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), math.Float64bits(v)))
	}
	return out.Flush()
}
