package csr

import (
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// Rows is a matrix stored by rows, compressed or dense. It is not safe for concurrent use.
type Rows struct {
	Cols  int
	start []int
	// index lists each entry's column, or in a dense matrix just the columns 0, 1, 2, …
	index []int32
	value []float64
	dense bool

	partials [][]float64
}

// View shares the memory of m, so the result must not be refilled.
func View(m *sparse.Matrix) *Rows {
	_, cols := m.Dims()
	start, index, value := m.Raw()
	return &Rows{Cols: cols, start: start, index: index, value: value}
}

// Len returns the number of rows.
func (r *Rows) Len() int { return len(r.start) - 1 }

// Stored returns the number of entries that a product visits.
func (r *Rows) Stored() int { return r.start[r.Len()] }

// Before returns how many entries are stored before row i.
func (r *Rows) Before(i int) int { return r.start[i] }

// Row returns the entries of row i, which in a dense matrix include its zeros.
func (r *Rows) Row(i int) (index []int32, value []float64) {
	from := r.start[i]
	if r.dense {
		return r.index, r.value[from : from+r.Cols]
	}
	to := r.start[i+1]
	return r.index[from:to], r.value[from:to]
}

// costBefore measures the work on the rows before i, counting each row's overhead as a few entries.
func (r *Rows) costBefore(i int) int { return r.start[i] + 4*i }

// Resize returns n entries of any value, in the memory of buffer if it is large enough.
func Resize[T bool | int | int32 | float64](buffer []T, n int) []T {
	switch {
	case n <= cap(buffer):
		return buffer[:n]
	case buffer == nil:
		return make([]T, n)
	}
	// What has grown once will grow again.
	return make([]T, n, n+n/2)
}

// SelectRows refills r with the listed rows of src. They are stored densely if more than the
// given share of their entries is stored in src.
func (r *Rows) SelectRows(team *parallel.Team, src *Rows, rows []int32, denseAbove float64) {
	r.Cols, r.dense = src.Cols, false
	r.start = append(r.start[:0], 0)
	stored := 0
	for _, i := range rows {
		index, _ := src.Row(int(i))
		stored += len(index)
		r.start = append(r.start, stored)
	}
	if float64(stored) > denseAbove*float64(len(rows))*float64(r.Cols) {
		r.MakeDense(len(rows))
	} else {
		r.index, r.value = Resize(r.index, stored), Resize(r.value, stored)
	}
	team.For(len(rows), 1+stored/(2*len(rows)+1), func(from, to int) {
		for i := from; i < to; i++ {
			index, value := src.Row(int(rows[i]))
			dstIndex, dst := r.Row(i)
			switch {
			case !r.dense:
				copy(dstIndex, index)
				copy(dst, value)
			case len(index) == r.Cols:
				copy(dst, value)
			default:
				kernel.SparseAxpy(dst, 1, index, value)
			}
		}
	})
}

// MakeDense lays out zero rows of r.Cols entries, each starting on a cache line.
func (r *Rows) MakeDense(rows int) {
	r.dense = true
	r.start, r.index = Resize(r.start, rows+1), Resize(r.index, r.Cols)
	for i := range r.start {
		r.start[i] = i * kernel.Pad(r.Cols)
	}
	for j := range r.index {
		r.index[j] = int32(j)
	}
	r.value = kernel.Zeros(r.value, r.start[rows])
}

// Clear makes r a matrix of no rows, to be filled by Append.
func (r *Rows) Clear(cols int) {
	r.Cols, r.dense, r.start, r.index, r.value = cols, false, append(r.start[:0], 0), r.index[:0], r.value[:0]
}

// Append adds a row, with shift added to its indices.
func (r *Rows) Append(index []int32, shift int, value []float64) {
	for _, j := range index {
		r.index = append(r.index, j+int32(shift))
	}
	r.value = append(r.value, value...)
	r.start = append(r.start, len(r.index))
}

// Reserve makes room for so many more rows and entries.
func (r *Rows) Reserve(rows, entries int) {
	r.start, r.index, r.value = slices.Grow(r.start, rows), slices.Grow(r.index, entries), slices.Grow(r.value, entries)
}

// Extend adds a row of so many entries, for the caller to fill.
func (r *Rows) Extend(entries int) (index []int32, value []float64) {
	from := len(r.index)
	r.Reserve(1, entries)
	r.index, r.value, r.start = r.index[:from+entries], r.value[:from+entries], append(r.start, from+entries)
	return r.index[from:], r.value[from:]
}

// Transpose refills r with the transpose of src.
func (r *Rows) Transpose(src *Rows) {
	r.Cols, r.dense = src.Len(), false
	if src.dense {
		r.MakeDense(src.Cols)
		for i := range src.Len() {
			_, value := src.Row(i)
			for j, v := range value {
				r.value[r.start[j]+i] = v
			}
		}
		return
	}
	next := Resize(r.start, src.Cols+2)
	clear(next)
	for _, j := range src.index {
		next[j+2]++
	}
	for j := range src.Cols {
		next[j+2] += next[j+1]
	}
	r.index, r.value = Resize(r.index, src.Stored()), Resize(r.value, src.Stored())
	for i := range src.Len() {
		index, value := src.Row(i)
		for p, j := range index {
			r.index[next[j+1]], r.value[next[j+1]] = int32(i), value[p]
			next[j+1]++
		}
	}
	r.start = next[:src.Cols+1]
}

// ColumnSquares returns each column's sum of squares.
func (r *Rows) ColumnSquares(team *parallel.Team) []float64 { return r.WeightedSquares(team, nil, nil) }

// WeightedSquares is ColumnSquares with a weight per row, in the memory of buffer. Nil weights are all one.
func (r *Rows) WeightedSquares(team *parallel.Team, buffer, weights []float64) []float64 {
	squares := kernel.Zeros(buffer, r.Cols)
	r.accumulate(team, squares, nil, 1, func(dst []float64, i int, index []int32, value []float64) {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		for p, j := range index {
			dst[j] += weight * value[p] * value[p]
		}
	})
	return squares
}

// Scale refills r with a matrix whose rows and columns are scaled, or with the transpose of that. It is stored
// densely if more than the given share of its entries is stored in src. A sparse one may share the indices of src.
func (r *Rows) Scale(team *parallel.Team, src *sparse.Matrix, rowScale, columnScale []float64, transposed bool, denseAbove float64) {
	if transposed {
		src, rowScale, columnScale = src.Transpose(), columnScale, rowScale
	}
	rows, cols := src.Dims()
	if *r = *View(src); float64(src.NonZeros()) > denseAbove*float64(rows)*float64(cols) {
		*r = Rows{Cols: cols}
		r.MakeDense(rows)
	} else if !transposed {
		r.value = make([]float64, len(r.value))
	}
	team.For(rows, 1+src.NonZeros()/max(1, rows), func(from, to int) {
		for i := from; i < to; i++ {
			index, value := src.Row(i)
			_, dst := r.Row(i)
			for p, j := range index {
				at := p
				if r.dense {
					at = int(j)
				}
				dst[at] = value[p] * rowScale[i] * columnScale[j]
			}
		}
	})
}
