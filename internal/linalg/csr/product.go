package csr

import (
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Stride returns the row length of a table with width columns: the tables that products take and
// give are plain vectors, or have their rows padded for the kernels.
func Stride(width int) int {
	if width == 1 {
		return 1
	}
	return kernel.Pad(width)
}

// work estimates a product's cost in simple operations.
func (r *Rows) work(stride int) int {
	if stride == 1 && r.dense {
		return r.Stored()/4 + 8*r.Len()
	}
	return r.costBefore(r.Len()) * max(1, stride/kernel.Lanes)
}

// Mul sets the table dst to r·x.
func (r *Rows) Mul(team *parallel.Team, dst, x []float64, stride int) {
	team.SplitBy(r.Len(), team.Parts(r.work(stride)), r.costBefore, func(_, from, to int) {
		r.MulRange(dst[from*stride:], x, stride, from, to)
	})
}

// MulRange sets the table dst to rows [from, to) of r·x.
func (r *Rows) MulRange(dst, x []float64, stride, from, to int) {
	if stride == 1 {
		r.mulVector(dst, x, from, to)
		return
	}
	for i := from; i < to; i++ {
		index, value := r.Row(i)
		kernel.Combine(dst[(i-from)*stride:][:stride], index, value, x)
	}
}

// longRow is the number of entries from which a row is worth a look for a run of columns.
const longRow = 2 * kernel.Lanes

// run returns how many of the first entries of a long row are in consecutive columns, if that is all or all but the last,
// which is often an intercept or a slack. Otherwise it returns zero.
func run(index []int32) int {
	switch n := len(index); {
	case int(index[n-1]-index[0]) == n-1:
		return n
	case int(index[n-2]-index[0]) == n-2:
		return n - 1
	}
	return 0
}

func dot(index []int32, value, x []float64) float64 {
	if len(index) < longRow {
		return kernel.SparseDot(index, value, x)
	}
	if n := run(index); n > 0 {
		return kernel.Dot(value[:n], x[index[0]:]) + kernel.SparseDot(index[n:], value[n:], x)
	}
	return kernel.LongDot(index, value, x)
}

func axpy(dst []float64, a float64, index []int32, value []float64) {
	n := 0
	if len(index) >= longRow {
		if n = run(index); n > 0 {
			kernel.Axpy(dst[index[0]:][:n], a, value)
		}
	}
	kernel.SparseAxpy(dst, a, index[n:], value[n:])
}

func (r *Rows) mulVector(dst, x []float64, from, to int) {
	if r.dense {
		// With the padding, the kernel has no remainder to take one by one.
		padded := append(make([]float64, 0, kernel.Pad(r.Cols)), x[:r.Cols]...)
		padded = padded[:cap(padded)]
		for i := from; i < to; i++ {
			dst[i-from] = kernel.Dot(padded, r.value[r.start[i]:])
		}
		return
	}
	p := r.start[from]
	for i, end := range r.start[from+1 : to+1] {
		index, value, sum := r.index[:end], r.value[:end], 0.0
		if end-p >= longRow {
			sum, p = dot(index[p:], value[p:], x), end
		}
		for ; p < len(index); p++ {
			sum += value[p] * x[index[p]]
		}
		dst[i] = sum
	}
}

func (r *Rows) addVector(dst, y []float64, rows []int32, from, to int) {
	if r.dense && rows == nil && r.Cols <= narrow {
		r.addNarrow(dst, y, from, to)
		return
	}
	for at := from; at < to; at++ {
		i := at
		if rows != nil {
			i = int(rows[at])
		}
		switch begin, end := r.start[i], r.start[i+1]; {
		case y[at] == 0:
		case r.dense:
			kernel.Axpy(dst, y[at], r.value[begin:])
		case end-begin < longRow:
			kernel.SparseAxpy(dst, y[at], r.index[begin:end], r.value[begin:end])
		default:
			axpy(dst, y[at], r.index[begin:end], r.value[begin:end])
		}
	}
}

// narrow is the width up to which dense rows are added in batches, since a call for each would cost more than its work.
const narrow = 128

var batch = sampling.Range(nil, 64)

func (r *Rows) addNarrow(dst, y []float64, from, to int) {
	var sum [narrow]float64
	for ; from < to && len(dst) > 0; from += len(batch) {
		kernel.Combine(sum[:kernel.Pad(r.Cols)], batch[:min(len(batch), to-from)], y[from:], r.value[r.start[from]:])
		kernel.Axpy(dst, 1, sum[:])
	}
}

// MulT sets the table dst to rᵀ·y.
func (r *Rows) MulT(team *parallel.Team, dst, y []float64, stride int) {
	clear(dst[:r.Cols*stride])
	r.AddRows(team, dst, nil, y, stride)
}

// AddRows adds rᵀ·y to the table dst, where y has a row for each listed row of r. Nil lists all.
func (r *Rows) AddRows(team *parallel.Team, dst []float64, rows []int32, y []float64, stride int) {
	if stride == 1 && r.sumParts(team, dst, rows, 1, func(sum []float64, from, to int) { r.addVector(sum, y, rows, from, to) }) {
		return
	}
	if stride == 1 {
		r.accumulate(team, dst, rows, 1, func(dst []float64, i int, index []int32, value []float64) {
			if y[i] != 0 {
				axpy(dst, y[i], index, value)
			}
		})
		return
	}
	r.accumulate(team, dst, rows, stride, func(dst []float64, i int, index []int32, value []float64) {
		if row := y[i*stride:][:stride]; slices.ContainsFunc(row, func(v float64) bool { return v != 0 }) {
			kernel.Spread(dst, index, value, row)
		}
	})
}

// Gram sets dst to rᵀ·diag(weights)·r·x, using each row twice while it is in the cache.
func (r *Rows) Gram(team *parallel.Team, dst, weights, x []float64) {
	clear(dst)
	r.accumulate(team, dst, nil, 1, func(dst []float64, i int, index []int32, value []float64) {
		wholeIndex, whole := r.Row(i)
		axpy(dst, weights[i]*dot(wholeIndex, whole, x), index, value)
	})
}

// addEntries adds some entries of the i-th listed row to a table with a row per column.
type addEntries func(dst []float64, i int, index []int32, value []float64)

// accumulate calls add on every entry of the listed rows. Threads share out the rows, or else the columns.
func (r *Rows) accumulate(team *parallel.Team, dst []float64, rows []int32, stride int, add addEntries) {
	row := func(i int) ([]int32, []float64) {
		if rows != nil {
			i = int(rows[i])
		}
		return r.Row(i)
	}
	byRows := r.sumParts(team, dst, rows, stride, func(sum []float64, from, to int) {
		for i := from; i < to; i++ {
			index, value := row(i)
			add(sum, i, index, value)
		}
	})
	if !byRows {
		n, parts := r.share(team, rows, stride)
		r.accumulateByColumns(team, parts, dst[:r.Cols*stride], n, row, add)
	}
}

// share returns the number of listed rows, and of the threads that they are worth.
func (r *Rows) share(team *parallel.Team, rows []int32, stride int) (n, parts int) {
	if n = len(rows); rows == nil {
		n = r.Len()
	}
	return n, team.Parts(r.work(stride) / max(1, r.Len()) * n)
}

// sumParts gives each thread a range of the listed rows and a table of its own, and adds those to dst. It does
// nothing, and reports false, if the tables would rival the matrix in size.
func (r *Rows) sumParts(team *parallel.Team, dst []float64, rows []int32, stride int, add func(sum []float64, from, to int)) bool {
	dst = dst[:r.Cols*stride]
	n, parts := r.share(team, rows, stride)
	if len(dst)*(parts-1) > max(r.Stored()/4, 1<<16) {
		return false
	}
	before := r.costBefore
	if rows != nil {
		before = func(i int) int { return i }
	}
	for len(r.partials) < parts {
		r.partials = append(r.partials, nil)
	}
	team.SplitBy(n, parts, before, func(part, from, to int) {
		sum := dst
		if part > 0 {
			r.partials[part] = kernel.Zeros(r.partials[part], len(dst))
			sum = r.partials[part]
		}
		add(sum, from, to)
	})
	for _, sum := range r.partials[1:parts] {
		kernel.Axpy(dst, 1, sum)
	}
	return true
}

func (r *Rows) accumulateByColumns(team *parallel.Team, parts int, dst []float64, n int, row func(int) ([]int32, []float64), add addEntries) {
	// Cuts at the quantiles of a sample give each thread about as many entries.
	sample := make([]int32, 32*parts)
	for s := range sample {
		sample[s] = r.index[s*len(r.index)/len(sample)]
	}
	slices.Sort(sample)
	sample[0] = 0
	sample = append(sample, int32(r.Cols))
	team.Run(parts, func(part, _ int) {
		for i := range n {
			index, value := row(i)
			from, _ := slices.BinarySearch(index, sample[32*part])
			to, _ := slices.BinarySearch(index, sample[32*(part+1)])
			add(dst, i, index[from:to], value[from:to])
		}
	})
}
