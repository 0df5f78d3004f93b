package matfile

import (
	"errors"
	"math"

	"github.com/sparselp/sparselp/internal/files/ndarray"
)

var errComplex = errors.New("the array holds complex numbers; keep both parts as real rows, with [real(A); imag(A)], " +
	"for a matrix and its measurements alike; bp recover reads a full spectrum with --transform fft")

func (d *decoder) array() (*ndarray.Array, error) {
	h, err := d.header()
	if err != nil {
		return nil, err
	}
	var array *ndarray.Array
	switch {
	case h.isComplex && h.class == sparseClass:
		err = errComplex
	case h.shape.Size() == 0:
		err = h.shape.Check()
	case h.class == sparseClass:
		array, err = d.sparse(h)
	case h.isNumeric():
		if array, err = d.dense(h); err == nil && h.isComplex {
			var imaginary *ndarray.Array
			imaginary, err = d.dense(h)
			array.WithImaginary(imaginary, errComplex)
		}
	case h.class == charClass:
		array = &ndarray.Array{Shape: h.listedShape()}
		array.Text, err = d.characters(h)
	case h.class == cellClass:
		array, err = d.cells(h)
	case h.class == structClass:
		err = errors.New("this is an array of structs; save a field as a matrix, such as X = vertcat(s.field)")
	default:
		err = errors.New("this is a MATLAB object; save cellstr(x) of a string or categorical array, " +
			"or write a table as CSV with writetable")
	}
	if err != nil {
		return nil, err
	}
	array.Boolean = h.logical
	return array, nil
}

func (d *decoder) dense(h header) (*ndarray.Array, error) {
	t, err := d.tag()
	if err != nil {
		return nil, err
	}
	element, count, err := d.element(t)
	switch {
	case err != nil:
		return nil, err
	case float64(count) != h.shape.Size():
		return nil, damaged("the values do not fit the array's size")
	}
	return ndarray.ReadDense(d, element, h.shape, ndarray.ColumnMajor)
}

// sparse reads compressed columns.
func (d *decoder) sparse(h header) (*ndarray.Array, error) {
	rows, err := d.list(math.MaxInt32)
	if err != nil {
		return nil, err
	}
	starts, err := d.list(math.MaxInt32)
	if err != nil {
		return nil, err
	}
	columns, err := ndarray.Expand(starts, h.shape[1], len(rows))
	if err != nil {
		return nil, err
	}
	t, err := d.tag()
	if err != nil {
		return nil, err
	}
	if h.logical && t.kind == doubleType && t.size < 8*int64(len(columns)) {
		t.kind = uint8Type // MATLAB writes a byte for each value here, though its tag says double.
	}
	values, err := d.values(t, math.MaxInt32)
	if err != nil {
		return nil, err
	}
	return ndarray.FromEntries(h.shape, rows[:len(columns)], columns, values[:min(len(values), len(columns))])
}
