// Package dense holds a matrix with every entry stored, in memory that it shares with the caller or with a
// mapped file. It suits data with millions of rows, which the models then pass over and never copy.
package dense

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Matrix is an immutable matrix of finite numbers. It is a gonum [mat.Matrix], and is safe for concurrent use.
type Matrix struct {
	// Entry (i, j) is at i·rowStride + offsets[j], in whichever of the two slices is set.
	singles         []float32
	doubles         []float64
	rows, rowStride int
	offsets         []int
	// packed says that the offsets count up by one.
	packed bool
}

// Order is how the entries follow each other in memory.
type Order int

// The orders of C and NumPy, and of Fortran and R.
const (
	ByRows Order = iota
	ByColumns
)

// New returns a matrix on the given values. It keeps the slice, so the caller must not change it afterwards.
func New[T float32 | float64](rows, cols int, values []T, order Order) (*Matrix, error) {
	if rows < 1 || cols < 1 || rows > math.MaxInt32 || len(values)%cols != 0 || len(values)/cols != rows {
		return nil, fmt.Errorf("dense: %d values for %d rows and %d columns; give one for each entry, and at least one", len(values), rows, cols)
	}
	m := &Matrix{rows: rows, rowStride: cols, offsets: make([]int, cols), packed: order == ByRows}
	step := 1
	if order == ByColumns {
		m.rowStride, step = 1, rows
	}
	for j := range m.offsets {
		m.offsets[j] = j * step
	}
	if at := firstNotFinite(values); at >= 0 {
		return nil, fmt.Errorf("dense: row %d, column %d is %v; every entry must be finite", at/m.rowStride%rows, at/step%cols, values[at])
	}
	switch values := any(values).(type) {
	case []float32:
		m.singles = values
	case []float64:
		m.doubles = values
	}
	return m, nil
}

// firstNotFinite returns −1 if all values are finite.
func firstNotFinite[T float32 | float64](values []T) int {
	team := parallel.NewTeam(0)
	defer team.Close()
	faults := team.Sum(len(values), 1, func(from, to int) float64 {
		for _, v := range values[from:to] {
			if notFinite(v) {
				return 1
			}
		}
		return 0
	})
	if faults == 0 {
		return -1
	}
	return slices.IndexFunc(values, notFinite[T])
}

func notFinite[T float32 | float64](v T) bool { return v*0 != 0 }

// Dims returns the number of rows and of columns.
func (m *Matrix) Dims() (rows, cols int) { return m.rows, len(m.offsets) }

// At returns the entry in row i and column j.
func (m *Matrix) At(i, j int) float64 {
	if m.singles != nil {
		return float64(m.singles[i*m.rowStride+m.offsets[j]])
	}
	return m.doubles[i*m.rowStride+m.offsets[j]]
}

// T returns a transposed view, as [mat.Matrix] requires.
func (m *Matrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// Columns returns a view of the listed columns.
func (m *Matrix) Columns(columns []int) *Matrix {
	view := *m
	view.offsets, view.packed = make([]int, len(columns)), len(columns) > 0
	for place, j := range columns {
		view.offsets[place] = m.offsets[j]
		view.packed = view.packed && view.offsets[place] == view.offsets[0]+place
	}
	return &view
}

// Row returns row i, in the buffer or in the matrix's own memory. Do not change it.
func (m *Matrix) Row(i int, buffer []float64) []float64 {
	buffer = buffer[:len(m.offsets)]
	switch {
	case m.packed && m.doubles != nil:
		return m.doubles[i*m.rowStride+m.offsets[0]:][:len(buffer)]
	case m.packed:
		for j, v := range m.singles[i*m.rowStride+m.offsets[0]:][:len(buffer)] {
			buffer[j] = float64(v)
		}
	default:
		for j := range buffer {
			buffer[j] = m.At(i, j)
		}
	}
	return buffer
}
