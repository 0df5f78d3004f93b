package matfile

import (
	"bytes"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/files/ndarray"
)

type class uint8

// The classes from doubleClass to uint64Class are the dense numbers.
const (
	cellClass   class = 1
	structClass class = 2
	charClass   class = 4
	sparseClass class = 5
	doubleClass class = 6
	uint64Class class = 15
	// opaqueClass holds strings, tables, categoricals and other objects.
	opaqueClass class = 17
)

const logicalFlag, complexFlag = 0x200, 0x800

const maxAxes, maxName, maxFieldBytes = 64, 4 << 10, 4 << 20

// header is the beginning of every array.
type header struct {
	class              class
	logical, isComplex bool
	shape              ndarray.Shape
	name               string
	// end is the offset past the array.
	end int64
}

func (h header) isNumeric() bool { return sparseClass <= h.class && h.class <= uint64Class }

// listedShape counts a character array by its rows, each of which is one text.
func (h header) listedShape() ndarray.Shape {
	if h.class == charClass {
		return h.shape[:1]
	}
	return h.shape
}

func (d *decoder) header() (header, error) {
	t, err := d.tag()
	switch {
	case err != nil:
		return header{}, err
	case t.kind != matrixType:
		return header{}, damaged("an element is not an array")
	case t.size == 0: // This is [] in a cell or a field.
		return header{class: doubleClass, shape: ndarray.Shape{0, 0}, end: d.offset}, nil
	}
	h := header{end: d.offset + t.size}
	flags, err := d.bytes(tagSize)
	if err != nil {
		return h, err
	}
	if len(flags) != tagSize {
		return h, damaged("an array has no class")
	}
	bits := d.order.Uint32(flags)
	h.class, h.logical, h.isComplex = class(bits), bits&logicalFlag != 0, bits&complexFlag != 0
	if h.class != opaqueClass {
		if h.shape, err = d.shape(); err != nil {
			return h, err
		}
	}
	name, err := d.bytes(maxName)
	h.name = string(name)
	return h, err
}

func (d *decoder) shape() (ndarray.Shape, error) {
	lengths, err := d.list(maxAxes)
	if err != nil {
		return nil, err
	}
	if len(lengths) < 2 || slices.ContainsFunc(lengths, func(n float64) bool { return n < 0 || n > math.MaxInt32 || n != math.Trunc(n) }) {
		return nil, damaged("an array has no valid size")
	}
	shape := make(ndarray.Shape, len(lengths))
	for axis, length := range lengths {
		shape[axis] = int(length)
	}
	return shape, nil
}

// fieldNames reads a struct's names, which are padded with zeros to one width.
func (d *decoder) fieldNames() (names []string, err error) {
	width, err := d.list(1)
	if err != nil {
		return nil, err
	}
	padded, err := d.bytes(maxFieldBytes)
	if err != nil || len(padded) == 0 {
		return nil, err
	}
	if len(width) != 1 || !(width[0] >= 1 && width[0] <= maxName) {
		return nil, damaged("a struct has no valid names")
	}
	for field := range slices.Chunk(padded, int(width[0])) {
		name, _, _ := bytes.Cut(field, []byte{0})
		names = append(names, string(name))
	}
	return names, nil
}
