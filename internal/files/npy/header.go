package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// Magic is how every .npy file begins.
const Magic = "\x93NUMPY"

const (
	// maxHeader is far above the 128 bytes that NumPy writes for a matrix.
	maxHeader = 64 << 10
	maxValues = 1 << 40
)

// The header is a Python dictionary with three keys, in any order.
var (
	typeKey  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)`)
	orderKey = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\dL,\s]*)\)`)
	digits   = regexp.MustCompile(`\d+`)
)

var errHeader = errors.New("the .npy header is damaged or cut short; write the file again with numpy.save")

type header struct {
	element    element
	byColumns  bool
	rows, cols int
}

func readHeader(s *input.Stream) (header, error) {
	// The shortest valid header reaches past the length field of any version.
	const versionAt, lengthAt, prefix = len(Magic), len(Magic) + 2, len(Magic) + 6
	head := s.Peek(prefix)
	start, length := prefix, uint32(0)
	switch {
	case len(head) < prefix:
	case head[versionAt] == 1:
		start, length = lengthAt+2, uint32(binary.LittleEndian.Uint16(head[lengthAt:]))
	case head[versionAt] == 2, head[versionAt] == 3:
		length = binary.LittleEndian.Uint32(head[lengthAt:])
	default:
		return header{}, fmt.Errorf("%s: .npy version %d is not supported; write version 1, 2 or 3", s.Name(), head[versionAt])
	}
	if length > maxHeader {
		return header{}, fmt.Errorf("%s: %w", s.Name(), errHeader)
	}
	text := make([]byte, start+int(length))
	n, err := input.Fill(s, text)
	if err != nil && !input.IsEnd(err) {
		return header{}, err
	}
	if n < len(text) {
		return header{}, fmt.Errorf("%s: %w", s.Name(), errHeader)
	}
	h, err := parseHeader(string(text[start:]))
	if err != nil {
		return header{}, fmt.Errorf("%s: %w", s.Name(), err)
	}
	return h, nil
}

func parseHeader(text string) (h header, err error) {
	kind, order, shape := typeKey.FindStringSubmatch(text), orderKey.FindStringSubmatch(text), shapeKey.FindStringSubmatch(text)
	if kind == nil || order == nil || shape == nil {
		return h, errHeader
	}
	if h.element, err = parseElement(kind[1]); err != nil {
		return h, err
	}
	h.byColumns = order[1] == "True"
	h.rows, h.cols, err = parseShape(shape[1])
	return h, err
}

// parseShape makes a column of a vector, and a 1 × 1 matrix of a scalar.
func parseShape(text string) (rows, cols int, err error) {
	lengths := digits.FindAllString(text, -1)
	if len(lengths) > 2 {
		return 0, 0, fmt.Errorf("the array has %d dimensions; reshape it to two, with a row per sample", len(lengths))
	}
	shape := [2]int64{1, 1}
	for axis, length := range lengths {
		shape[axis], _ = strconv.ParseInt(length, 10, 64) // An overflow gives the largest value.
	}
	shown := input.Quote("(" + strings.TrimSpace(text) + ")")
	switch {
	case min(shape[0], shape[1]) == 0:
		return 0, 0, fmt.Errorf("the array is empty: its shape is %s; save one with at least one row and column", shown)
	case max(shape[0], shape[1]) > math.MaxInt32 || shape[0]*shape[1] > maxValues:
		return 0, 0, fmt.Errorf("the shape %s is too large, the limit being 2^31-1 a side and 2^40 values; check the file, or split it", shown)
	}
	return int(shape[0]), int(shape[1]), nil
}
