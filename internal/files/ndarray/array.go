package ndarray

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/sparse"
)

const maxValues = 1 << 40

// Shape has the length of each axis. That of a scalar is empty.
type Shape []int

// String returns the shape as in "3 × 4".
func (s Shape) String() string {
	if len(s) == 0 {
		return "1"
	}
	lengths := make([]string, len(s))
	for axis, length := range s {
		lengths[axis] = strconv.Itoa(length)
	}
	return strings.Join(lengths, " × ")
}

// Size returns the number of values, as a float since a file may announce any number.
func (s Shape) Size() float64 {
	size := 1.0
	for _, length := range s {
		size *= float64(length)
	}
	return size
}

// IsVector reports whether at most one axis is longer than 1.
func (s Shape) IsVector() bool {
	long := 0
	for _, length := range s {
		if length > 1 {
			long++
		}
	}
	return long <= 1
}

// Check refuses the shape of a dense array that is empty, too large, or has over three axes.
func (s Shape) Check() error {
	switch {
	case len(s) > 3:
		return fmt.Errorf("the array has %d dimensions; reshape it to two, with a row per sample, or to height × width × bands", len(s))
	case s.Size() == 0:
		return fmt.Errorf("the array is empty: its shape is %v; save one with at least one row and column", s)
	}
	cube := s.cube()
	if s.Size() > maxValues || max(cube[:2].Size(), cube[2:].Size()) >= math.MaxInt32 {
		return fmt.Errorf("the shape %v is too large, the limit being 2^31-2 a side and 2^40 values; check the file, or split it", s)
	}
	return nil
}

// cube pads the shape to three axes, of which the first two make the rows of the matrix.
func (s Shape) cube() Shape {
	switch len(s) {
	case 0:
		return Shape{1, 1, 1}
	case 1:
		return Shape{1, s[0], 1}
	case 2:
		return Shape{1, s[0], s[1]}
	}
	return s
}

// Cell is a place in a matrix, counted from 0.
type Cell struct{ Row, Column int }

// Array is an array of numbers or of text. Its numbers form a matrix: a vector is one column, and a
// cube of height × width × bands has a row for each pixel, with pixel (i, j) in row i·width + j.
type Array struct {
	// Name is the array's name in its archive, if it has one.
	Name string
	// Source is what messages call the array, such as `scene.mat: array "Y"`.
	Source string
	Shape  Shape
	// Text holds the values of a vector of text, and is nil for numbers.
	Text []string
	// Boolean says that the numbers stand for false and true.
	Boolean bool

	numbers *sparse.Matrix
	missing []Cell
	// imaginary is the other part of a complex array, and refusal what to tell a reader of real numbers.
	imaginary *Array
	refusal   error
}

// Incomplete returns the numbers with zero for each NaN, and the places of those, row by row.
func (a *Array) Incomplete() (*sparse.Matrix, []Cell, error) {
	if a.numbers == nil {
		return nil, nil, fmt.Errorf("%s: the array holds text, which can serve as labels but not as data; give an array of numbers", a.Source)
	}
	if a.imaginary != nil {
		return nil, nil, fmt.Errorf("%s: %w", a.Source, a.refusal)
	}
	return a.numbers, a.missing, nil
}

// Matrix returns the numbers, or an error if one is NaN.
func (a *Array) Matrix() (*sparse.Matrix, error) {
	matrix, missing, err := a.Incomplete()
	if len(missing) > 0 {
		return nil, fmt.Errorf("%s: %w", a.Source, notFinite(missing[0], math.NaN()))
	}
	return matrix, err
}

// Vector returns the numbers of a single row or column, with NaN where the file has it.
func (a *Array) Vector() ([]float64, error) {
	matrix, missing, err := a.Incomplete()
	if err != nil {
		return nil, err
	}
	if !a.Shape.IsVector() {
		return nil, fmt.Errorf("%s: the array is %v and not a list; give a single row or column", a.Source, a.Shape)
	}
	rows, cols := matrix.Dims()
	vector := make([]float64, rows*cols)
	for i := range rows {
		index, value := matrix.Row(i)
		for p, j := range index {
			vector[i+int(j)] = value[p]
		}
	}
	for _, at := range missing {
		vector[at.Row+at.Column] = math.NaN()
	}
	return vector, nil
}

func notFinite(at Cell, value float64) error {
	return fmt.Errorf("row %d, column %d (counted from 1) is %v; fill in a finite number, or remove the row", at.Row+1, at.Column+1, value)
}
