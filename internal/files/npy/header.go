package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// Magic is how every .npy file begins.
const Magic = "\x93NUMPY"

// maxHeader is far above the 128 bytes that NumPy writes for a matrix.
const maxHeader = 64 << 10

// The header is a Python dictionary with three keys, in any order.
var (
	typeKey  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)`)
	orderKey = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\dL,\s]*)\)`)
	digits   = regexp.MustCompile(`\d+`)
)

var errHeader = errors.New("the .npy header is damaged or cut short; write the file again with numpy.save")

// Header describes the values that follow it. Its errors do not name the file.
type Header struct {
	Shape ndarray.Shape
	dtype dtype
	order ndarray.Order
}

// IsText reports whether the values are strings.
func (h Header) IsText() bool { return h.dtype.is("SU") }

// ReadHeader reads up to the first value.
func ReadHeader(r io.Reader) (Header, error) {
	head, err := readPart(r, len(Magic)+2)
	if err != nil {
		return Header{}, err
	}
	version, lengthSize := head[len(Magic)], 4
	switch {
	case string(head[:len(Magic)]) != Magic:
		return Header{}, errHeader
	case version == 1:
		lengthSize = 2
	case version != 2 && version != 3:
		return Header{}, fmt.Errorf(".npy version %d is not supported; write version 1, 2 or 3", version)
	}
	if head, err = readPart(r, lengthSize); err != nil {
		return Header{}, err
	}
	length := binary.LittleEndian.Uint32(append(head, 0, 0))
	if length > maxHeader {
		return Header{}, errHeader
	}
	if head, err = readPart(r, int(length)); err != nil {
		return Header{}, err
	}
	return parseHeader(string(head))
}

func readPart(r io.Reader, length int) ([]byte, error) {
	part := make([]byte, length)
	n, err := input.Fill(r, part)
	switch {
	case err != nil && !input.IsEnd(err):
		return nil, err
	case n < length:
		return nil, errHeader
	}
	return part, nil
}

func parseHeader(text string) (Header, error) {
	kind, order, shape := typeKey.FindStringSubmatch(text), orderKey.FindStringSubmatch(text), shapeKey.FindStringSubmatch(text)
	if kind == nil || order == nil || shape == nil {
		return Header{}, errHeader
	}
	h := Header{dtype: dtype(kind[1]), order: ndarray.RowMajor}
	if order[1] == "True" {
		h.order = ndarray.ColumnMajor
	}
	for _, text := range digits.FindAllString(shape[1], -1) {
		length, _ := strconv.Atoi(text) // An overflow gives the largest value, which the limits refuse.
		h.Shape = append(h.Shape, length)
	}
	return h, nil
}
