package matfile

import (
	"context"
	"encoding/binary"
	"io"
	"math"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// A file is a sequence of elements, each a tag and its data, aligned to tagSize bytes.
const tagSize = 8

// dataType is how an element is stored. MATLAB stores an array in the narrowest type that holds
// its values, whatever its class.
type dataType uint32

const (
	uint8Type      dataType = 2
	doubleType     dataType = 9
	matrixType     dataType = 14
	compressedType dataType = 15
	utf8Type       dataType = 16
)

var numberTypes = map[dataType]ndarray.Type{
	1: ndarray.Int8, uint8Type: ndarray.Uint8, 3: ndarray.Int16, 4: ndarray.Uint16, 5: ndarray.Int32, 6: ndarray.Uint32,
	7: ndarray.Float32, doubleType: ndarray.Float64, 12: ndarray.Int64, 13: ndarray.Uint64,
	// The code units of UTF-8, UTF-16 and UTF-32.
	utf8Type: ndarray.Uint8, 17: ndarray.Uint16, 18: ndarray.Uint32,
}

type tag struct {
	kind dataType
	size int64
}

// decoder reads the elements of one variable.
type decoder struct {
	ctx     context.Context
	order   binary.ByteOrder
	content io.Reader
	offset  int64
}

func (d *decoder) Read(p []byte) (int, error) {
	if err := d.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := d.content.Read(p)
	d.offset += int64(n)
	if err != nil && !input.IsEnd(err) {
		err = damaged(err.Error())
	}
	return n, err
}

func (d *decoder) fill(p []byte) error {
	n, err := input.Fill(d, p)
	switch {
	case err != nil && !input.IsEnd(err):
		return err
	case n < len(p):
		return damaged("it ends within a variable")
	}
	return nil
}

func (d *decoder) skipTo(offset int64) error {
	if offset < d.offset {
		return damaged("an array is longer than announced")
	}
	_, err := io.CopyN(io.Discard, d, offset-d.offset)
	if input.IsEnd(err) {
		return damaged("it ends within a variable")
	}
	return err
}

// tag moves to the data of the next element. A small element packs its tag into four bytes.
func (d *decoder) tag() (tag, error) {
	var buffer [tagSize]byte
	if err := d.fill(buffer[:-d.offset&(tagSize-1)]); err != nil {
		return tag{}, err
	}
	if err := d.fill(buffer[:4]); err != nil {
		return tag{}, err
	}
	first := d.order.Uint32(buffer[:])
	if size := first >> 16; size > 0 {
		return tag{dataType(first & 0xffff), int64(size)}, nil
	}
	err := d.fill(buffer[:4])
	return tag{dataType(first), int64(d.order.Uint32(buffer[:]))}, err
}

// element returns the type of the numbers under a tag, and how many they are.
func (d *decoder) element(t tag) (ndarray.Element, int, error) {
	kind, ok := numberTypes[t.kind]
	element := kind.In(d.order)
	count := t.size / int64(element.Size)
	if !ok || t.size%int64(element.Size) != 0 || count > math.MaxInt32 {
		return element, 0, damaged("an element holds no numbers")
	}
	return element, int(count), nil
}

// list reads the next element, which may hold up to limit numbers.
func (d *decoder) list(limit int) ([]float64, error) {
	t, err := d.tag()
	if err != nil {
		return nil, err
	}
	return d.values(t, limit)
}

func (d *decoder) values(t tag, limit int) ([]float64, error) {
	element, count, err := d.element(t)
	switch {
	case err != nil:
		return nil, err
	case count > limit:
		return nil, damaged("an element is too long")
	}
	return ndarray.ReadValues(d, element, count)
}

// bytes reads the next element, which may hold up to limit bytes.
func (d *decoder) bytes(limit int64) ([]byte, error) {
	t, err := d.tag()
	switch {
	case err != nil:
		return nil, err
	case t.size > limit:
		return nil, damaged("an element is too long")
	}
	content := make([]byte, t.size)
	return content, d.fill(content)
}
