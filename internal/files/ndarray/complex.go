package ndarray

import (
	"bytes"
	"fmt"
	"io"
	"math"
)

// WithImaginary makes an array complex. Whoever asks for its real numbers then gets the refusal.
func (a *Array) WithImaginary(part *Array, refusal error) *Array {
	a.imaginary, a.refusal = part, refusal
	return a
}

// ReadPairs reads an array whose every value is a real part followed by an imaginary one.
func ReadPairs(r io.Reader, half Element, shape Shape, order Order) (re, im *Array, err error) {
	if err := shape.Check(); err != nil {
		return nil, nil, err
	}
	var content []byte
	err = Batches(r, 2*half.Size, shape, func(batch []byte) error {
		content = append(content, batch...)
		return CheckMemory(2 * float64(len(content)))
	})
	if err != nil {
		return nil, nil, err
	}
	if re, err = ReadDense(bytes.NewReader(content), Element{2 * half.Size, half.Decode}, shape, order); err != nil {
		return nil, nil, err
	}
	im, err = ReadDense(bytes.NewReader(content), Element{2 * half.Size, func(b []byte) float64 { return half.Decode(b[half.Size:]) }}, shape, order)
	return re, im, err
}

// Complex returns all the values in C's order, with NaN where the file has it.
func (a *Array) Complex() ([]complex128, error) {
	if a.numbers == nil {
		_, _, err := a.Incomplete()
		return nil, err
	}
	if err := CheckMemory(16 * a.Shape.Size()); err != nil {
		return nil, fmt.Errorf("%s: %w", a.Source, err)
	}
	values := make([]complex128, int(a.Shape.Size()))
	a.each(func(at int, v float64) { values[at] = complex(v, 0) })
	if a.imaginary != nil {
		a.imaginary.each(func(at int, v float64) { values[at] = complex(real(values[at]), v) })
	}
	return values, nil
}

// each visits the values that are not zero.
func (a *Array) each(visit func(at int, value float64)) {
	rows, cols := a.numbers.Dims()
	for i := range rows {
		index, value := a.numbers.Row(i)
		for p, j := range index {
			visit(i*cols+int(j), value[p])
		}
	}
	for _, at := range a.missing {
		visit(at.Row*cols+at.Column, math.NaN())
	}
}
