package npy

import (
	"errors"
	"fmt"
	"io"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// ReadArray returns the array in s, which must begin with [Magic].
func ReadArray(s *input.Stream) (*ndarray.Array, error) {
	var array *ndarray.Array
	h, err := ReadHeader(s.Unnamed())
	if err == nil {
		array, err = h.ReadArray(s.Unnamed())
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name(), err)
	}
	array.Source = s.Name()
	return array, nil
}

// ReadArray reads the values, which must be all that is left of r.
func (h Header) ReadArray(r io.Reader) (*ndarray.Array, error) {
	read := h.readNumbers
	if h.IsText() {
		read = h.readText
	}
	array, err := read(r)
	if err != nil {
		return nil, err
	}
	return array, expectEnd(r)
}

func (h Header) readNumbers(r io.Reader) (*ndarray.Array, error) {
	if half, isComplex := complexTypes[h.dtype.code()]; isComplex {
		re, im, err := ndarray.ReadPairs(r, half.In(h.dtype.order()), h.Shape, h.order)
		if err != nil {
			return nil, err
		}
		return re.WithImaginary(im, h.dtype.refusal()), nil
	}
	element, err := h.dtype.element()
	if err != nil {
		return nil, err
	}
	array, err := ndarray.ReadDense(r, element, h.Shape, h.order)
	if err != nil {
		return nil, err
	}
	array.Boolean = h.dtype.is("b")
	return array, nil
}

// ReadList reads the numbers of a vector, which may be empty and must be all that is left of r.
func (h Header) ReadList(r io.Reader) ([]float64, error) {
	element, err := h.dtype.element()
	if err != nil {
		return nil, err
	}
	if len(h.Shape) != 1 {
		return nil, fmt.Errorf("the array is %v and not a list; save it again", h.Shape)
	}
	if h.Shape[0] > 0 {
		if err := h.Shape.Check(); err != nil {
			return nil, err
		}
	}
	values, err := ndarray.ReadValues(r, element, h.Shape[0])
	if err != nil {
		return nil, err
	}
	return values, expectEnd(r)
}

// expectEnd also makes a decompressor verify its checksum.
func expectEnd(r io.Reader) error {
	n, err := input.Fill(r, make([]byte, 1))
	switch {
	case n > 0:
		return errors.New("more data follows the array; save exactly one array in the file")
	case !input.IsEnd(err):
		return err
	}
	return nil
}
