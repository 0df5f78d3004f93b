// Package sparse holds the compressed matrix that data sets and linear programs are made of.
package sparse

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Matrix is an immutable matrix of finite numbers, stored by compressed rows.
// It is a gonum [mat.Matrix] and an lp.Operator, and is safe for concurrent use.
type Matrix struct {
	cols  int
	start []int
	index []int32
	value []float64
}

// New returns the matrix whose row i has value[start[i]:start[i+1]] in the columns
// index[start[i]:start[i+1]], which must ascend. It keeps the slices, so the caller must not
// change them afterwards.
func New(cols int, start []int, index []int32, value []float64) (*Matrix, error) {
	if cols < 0 || cols > math.MaxInt32 {
		return nil, fmt.Errorf("sparse: %d columns; the number must be between 0 and %d", cols, math.MaxInt32)
	}
	if len(index) != len(value) {
		return nil, fmt.Errorf("sparse: %d indices for %d values; give one for each", len(index), len(value))
	}
	if len(start) == 0 || start[0] != 0 || start[len(start)-1] != len(index) || !slices.IsSorted(start) {
		return nil, fmt.Errorf("sparse: row starts must rise from 0 to the number of values, %d", len(index))
	}
	m := &Matrix{cols: cols, start: start, index: index, value: value}
	for i := range len(start) - 1 {
		if err := m.checkRow(i); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *Matrix) checkRow(i int) error {
	index, value := m.Row(i)
	previous := int32(-1)
	for p, j := range index {
		if j <= previous || int(j) >= m.cols {
			return fmt.Errorf("sparse: row %d has column %d; columns must ascend from 0 and stay below %d", i, j, m.cols)
		}
		if v := value[p]; v-v != 0 {
			return fmt.Errorf("sparse: row %d, column %d is %v; every entry must be finite", i, j, v)
		}
		previous = j
	}
	return nil
}

// From compresses any gonum matrix. A *Matrix is returned as it is.
func From(a mat.Matrix) (*Matrix, error) {
	if m, ok := a.(*Matrix); ok {
		return m, nil
	}
	rows, cols := a.Dims()
	start := make([]int, rows+1)
	var index []int32
	var value []float64
	for i := range rows {
		for j := range cols {
			if v := a.At(i, j); v != 0 {
				index, value = append(index, int32(j)), append(value, v)
			}
		}
		start[i+1] = len(index)
	}
	return New(cols, start, index, value)
}

// Dims returns the number of rows and of columns.
func (m *Matrix) Dims() (rows, cols int) { return max(len(m.start)-1, 0), m.cols }

// NonZeros returns the number of stored entries.
func (m *Matrix) NonZeros() int { return len(m.value) }

// Row returns the stored entries of row i. The slices belong to the matrix: do not change them.
func (m *Matrix) Row(i int) (index []int32, value []float64) {
	from, to := m.start[i], m.start[i+1]
	return m.index[from:to:to], m.value[from:to:to]
}

// Raw returns the slices that [New] takes. They belong to the matrix: do not change them.
func (m *Matrix) Raw() (start []int, index []int32, value []float64) {
	if m.start == nil {
		return []int{0}, nil, nil
	}
	return m.start, m.index, m.value
}

// At returns the entry in row i and column j.
func (m *Matrix) At(i, j int) float64 {
	index, value := m.Row(i)
	if p, found := slices.BinarySearch(index, int32(j)); found {
		return value[p]
	}
	return 0
}

// T returns a transposed view, as [mat.Matrix] requires.
func (m *Matrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// Transpose returns a transposed copy, whose rows are the columns of m.
func (m *Matrix) Transpose() *Matrix {
	rows, cols := m.Dims()
	// The counts sit two places up, so that filling leaves each start where it belongs.
	start := make([]int, cols+2)
	for _, j := range m.index {
		start[j+2]++
	}
	for j := range cols {
		start[j+2] += start[j+1]
	}
	t := &Matrix{cols: rows, start: start[:cols+1], index: make([]int32, len(m.index)), value: make([]float64, len(m.value))}
	for i := range rows {
		index, value := m.Row(i)
		for p, j := range index {
			at := start[j+1]
			t.index[at], t.value[at] = int32(i), value[p]
			start[j+1]++
		}
	}
	return t
}

// Mul sets dst to m·x.
func (m *Matrix) Mul(dst, x []float64) {
	for i := range dst {
		index, value := m.Row(i)
		sum := 0.0
		for p, j := range index {
			sum += value[p] * x[j]
		}
		dst[i] = sum
	}
}

// MulT sets dst to mᵀ·y.
func (m *Matrix) MulT(dst, y []float64) {
	clear(dst)
	for i, scale := range y {
		if scale == 0 {
			continue
		}
		index, value := m.Row(i)
		for p, j := range index {
			dst[j] += scale * value[p]
		}
	}
}
