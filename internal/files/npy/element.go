package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// maxCharacters bounds the width of a text type.
const maxCharacters = 1 << 16

var realTypes = map[string]ndarray.Type{
	"f8": ndarray.Float64, "f4": ndarray.Float32, "f2": ndarray.Float16,
	"i8": ndarray.Int64, "i4": ndarray.Int32, "i2": ndarray.Int16, "i1": ndarray.Int8,
	"u8": ndarray.Uint64, "u4": ndarray.Uint32, "u2": ndarray.Uint16, "u1": ndarray.Uint8, "b1": ndarray.Uint8,
}

// complexTypes has the type of each part.
var complexTypes = map[string]ndarray.Type{"c16": ndarray.Float64, "c8": ndarray.Float32}

// dtype is a type such as "<f8": byte order, kind and size. It is empty for records.
type dtype string

func (d dtype) code() string { return strings.TrimLeft(string(d), "<>|=") }

func (d dtype) is(kinds string) bool { return strings.IndexAny(d.code(), kinds) == 0 }

func (d dtype) order() binary.ByteOrder {
	if strings.HasPrefix(string(d), ">") {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func (d dtype) element() (ndarray.Element, error) {
	if kind, ok := realTypes[d.code()]; ok {
		return kind.In(d.order()), nil
	}
	return ndarray.Element{}, d.refusal()
}

func (d dtype) refusal() error {
	switch {
	case d == "":
		return errors.New("the array holds records with named fields; save pandas.DataFrame(array).to_csv('data.csv', index=False)")
	case complexTypes[d.code()] != 0:
		return errors.New("the array holds complex numbers; keep both parts as real rows, with numpy.concatenate([a.real, a.imag]), " +
			"for a matrix and its measurements alike; bp recover reads a spectrum with --transform fft")
	case d.is("O"):
		return errors.New("the array holds pickled Python objects; save array.astype(str) for labels, array.astype(float) for numbers, " +
			"or a sparse matrix with scipy.sparse.save_npz")
	case d.code() == "f12", d.code() == "f16", d.is("c"):
		return errors.New("the array holds long doubles, whose layout depends on the machine that wrote them " +
			"and is not in the file; save array.astype(float)")
	}
	return fmt.Errorf("the array's type %s is neither a real number nor text; save it as one of those", input.Quote(string(d)))
}

// readText reads fixed-width values that are padded with zeros: bytes for kind S, and UTF-32 for U.
func (h Header) readText(r io.Reader) (*ndarray.Array, error) {
	if err := h.Shape.Check(); err != nil {
		return nil, err
	}
	if !h.Shape.IsVector() {
		return nil, fmt.Errorf("the array is a table of text, %v; save it as CSV, or one column of it as labels", h.Shape)
	}
	size, err := strconv.Atoi(h.dtype.code()[1:])
	if err != nil || size < 1 || size > maxCharacters {
		return nil, fmt.Errorf("the text type %s is not from 1 to %d characters wide; save shorter labels", input.Quote(string(h.dtype)), maxCharacters)
	}
	decode := func(value []byte) string { return string(bytes.TrimRight(value, "\x00")) }
	if h.dtype.is("U") {
		size, decode = 4*size, h.dtype.decodeUTF32
	}
	array, held := &ndarray.Array{Shape: h.Shape}, 0.0
	err = ndarray.Batches(r, size, h.Shape, func(batch []byte) error {
		const overhead = 48 // A string's header, in a slice that grows.
		for ; len(batch) > 0; batch = batch[size:] {
			text := decode(batch[:size])
			array.Text, held = append(array.Text, text), held+float64(overhead+len(text))
		}
		return ndarray.CheckMemory(held)
	})
	return array, err
}

func (d dtype) decodeUTF32(value []byte) string {
	var text []byte
	for order := d.order(); len(value) > 0; value = value[4:] {
		text = utf8.AppendRune(text, rune(order.Uint32(value)))
	}
	return string(bytes.TrimRight(text, "\x00"))
}
