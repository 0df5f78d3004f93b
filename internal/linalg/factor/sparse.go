package factor

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// SparseCholesky factors diag(d) + Σ θᵢ·bᵢbᵢᵀ, over some rows bᵢ of a matrix, as LLᵀ in an order
// that keeps L sparse. The first unknowns, the head, are eliminated a column at a time. What
// remains, the tail, is nearly full and goes to the dense factorisation.
type SparseCholesky struct {
	permutation []int32
	head        int
	// rows holds each bᵢ renumbered, and uses says in which of them, and where, each unknown occurs.
	rows []sparseVector
	uses [][]use
	// columns holds the head of L below its diagonal, and inverse the inverse of that diagonal.
	columns []sparseVector
	inverse []float64
	// cost estimates one factorisation in simple operations.
	cost int

	tail      Cholesky
	reaching  csr.Rows
	assembler Assembler
	work      []float64
}

type sparseVector struct {
	index []int32
	value []float64
}

type use struct{ row, at int32 }

// Analyse chooses the order and finds the pattern of L. It returns nil if ctx ends, or if the tail
// would not fit.
func Analyse(ctx context.Context, b *csr.Rows, rows []int32) *SparseCholesky {
	s := &SparseCholesky{rows: make([]sparseVector, b.Len()), work: make([]float64, b.Cols+lanes)}
	s.renumber(b, rows, sampling.Range(nil, b.Cols))
	pattern := make([][]int32, b.Cols)
	mark := slices.Repeat([]int{-1}, b.Cols)
	for j := range pattern {
		if ctx.Err() != nil {
			return nil
		}
		mark[j] = j
		for _, u := range s.uses[j] {
			pattern[j] = appendUnmarked(pattern[j], s.rows[u.row].index, mark, j)
		}
		slices.Sort(pattern[j])
	}
	s.permutation, s.head = order(ctx, pattern)
	if ctx.Err() != nil || CheckOrder(b.Cols-s.head) != nil {
		return nil
	}
	s.renumber(b, rows, s.permutation)
	if s.findPattern(ctx) != nil {
		return nil
	}
	return s
}

func appendUnmarked(dst, src []int32, mark []int, stamp int) []int32 {
	for _, i := range src {
		if mark[i] != stamp {
			mark[i], dst = stamp, append(dst, i)
		}
	}
	return dst
}

func (s *SparseCholesky) renumber(b *csr.Rows, rows, permutation []int32) {
	type entry struct {
		row   int32
		value float64
	}
	byUnknown := make([][]entry, b.Cols)
	for _, i := range rows {
		index, value := b.Row(int(i))
		for p, j := range index {
			byUnknown[j] = append(byUnknown[j], entry{i, value[p]})
		}
		s.rows[i] = sparseVector{slices.Grow(s.rows[i].index[:0], len(index)), slices.Grow(s.rows[i].value[:0], len(index))}
	}
	s.uses = make([][]use, b.Cols)
	for j, old := range permutation {
		s.uses[j] = make([]use, len(byUnknown[old]))
		for p, e := range byUnknown[old] {
			row := &s.rows[e.row]
			s.uses[j][p] = use{e.row, int32(len(row.index))}
			row.index, row.value = append(row.index, int32(j)), append(row.value, e.value)
		}
	}
}

// findPattern uses that a column has the entries of the matrix and of its children in the elimination tree.
func (s *SparseCholesky) findPattern(ctx context.Context) error {
	n := len(s.permutation)
	s.columns, s.inverse = make([]sparseVector, s.head), make([]float64, s.head)
	children, mark := make([][]int32, n), slices.Repeat([]int{-1}, n)
	s.cost = Cost(n - s.head)
	var index []int32
	for j := range s.head {
		if err := ctx.Err(); err != nil {
			return err
		}
		index, mark[j] = index[:0], j
		for _, u := range s.uses[j] {
			index = appendUnmarked(index, s.rows[u.row].index[u.at:], mark, j)
		}
		for _, child := range children[j] {
			index = appendUnmarked(index, s.columns[child].index, mark, j)
		}
		slices.Sort(index)
		s.columns[j] = sparseVector{slices.Clone(index), make([]float64, len(index))}
		if s.cost += len(index) * (len(index) + 16) / 2; len(index) > 0 {
			children[index[0]] = append(children[index[0]], int32(j))
		}
	}
	return nil
}

// Cost estimates one factorisation, in the units of the dense [Cost].
func (s *SparseCholesky) Cost() int { return s.cost }

// Factor factors the matrix for the given d and θ. Like the dense factorisation, it leaves out
// unknowns whose pivot is lost.
func (s *SparseCholesky) Factor(ctx context.Context, team *parallel.Team, diagonal, weights []float64) error {
	if err := CheckOrder(len(s.permutation) - s.head); err != nil {
		return err
	}
	// waiting[j] lists the columns whose next entry to be used, at next, lies in row j.
	first, link, next := slices.Repeat([]int32{-1}, len(s.permutation)), make([]int32, s.head), make([]int32, s.head)
	wait := func(k int32) {
		if index := s.columns[k].index; int(next[k]) < len(index) {
			link[k], first[index[next[k]]] = first[index[next[k]]], k
		}
	}
	clear(s.work)
	for j := range s.head {
		if j%16 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		whole := s.addColumn(s.work, j, diagonal, weights)
		for k := first[j]; k >= 0; {
			column, at, following := s.columns[k], next[k], link[k]
			kernel.SparseAxpy(s.work, -column.value[at], column.index[at:], column.value[at:])
			next[k]++
			wait(k)
			k = following
		}
		if math.IsNaN(whole) || math.IsInf(whole, 0) {
			return ErrNotFinite
		}
		s.finishColumn(j, whole)
		wait(int32(j))
	}
	return s.factorTail(ctx, team, next, diagonal, weights)
}

// addColumn adds the matrix's column j, from the diagonal down, to dst, and returns the diagonal entry.
func (s *SparseCholesky) addColumn(dst []float64, j int, diagonal, weights []float64) float64 {
	dst[j] += diagonal[s.permutation[j]]
	for _, u := range s.uses[j] {
		row := s.rows[u.row]
		kernel.SparseAxpy(dst, weights[u.row]*row.value[u.at], row.index[u.at:], row.value[u.at:])
	}
	dst[j] *= 1 + Ridge
	return dst[j]
}

func (s *SparseCholesky) finishColumn(j int, whole float64) {
	s.inverse[j] = inverseRoot(s.work[j], whole)
	s.work[j] = 0
	column := s.columns[j]
	for p, i := range column.index {
		column.value[p], s.work[i] = s.work[i]*s.inverse[j], 0
	}
}

// factorTail forms the tail less what the head's columns, from their entry next on, take from it.
func (s *SparseCholesky) factorTail(ctx context.Context, team *parallel.Team, next []int32, diagonal, weights []float64) error {
	n := len(s.permutation) - s.head
	s.reaching.Clear(n)
	for k, column := range s.columns {
		if at := next[k]; int(at) < len(column.index) {
			s.reaching.Append(column.index[at:], -s.head, column.value[at:])
		}
	}
	reaching := s.reaching.Len()
	term := Term{Rows: sampling.Range(nil, reaching), Weights: slices.Repeat([]float64{1}, reaching), Order: n}
	if err := s.assembler.Sum(ctx, team, &s.tail.Symmetric, n, &s.reaching, []Term{term}); err != nil {
		return err
	}
	s.tail.Scales = kernel.Zeros(s.tail.Scales, n)
	for j := range n {
		s.tail.Scales[j] = s.addColumn(s.work, s.head+j, diagonal, weights)
		row, column := s.tail.Row(j)[j:n], s.work[s.head+j:s.head+n]
		kernel.Scale(row, -1, row)
		kernel.Axpy(row, 1, column)
		clear(column)
	}
	return s.tail.Factor(ctx, team)
}

// Solve replaces b by the solution.
func (s *SparseCholesky) Solve(b []float64) {
	x := s.work
	for j, old := range s.permutation {
		x[j] = b[old]
	}
	for j, column := range s.columns {
		x[j] *= s.inverse[j]
		kernel.SparseAxpy(x, -x[j], column.index, column.value)
	}
	s.tail.Solve(x[s.head:])
	for j, column := range slices.Backward(s.columns) {
		x[j] = (x[j] - kernel.SparseDot(column.index, column.value, x)) * s.inverse[j]
	}
	for j, old := range s.permutation {
		b[old] = x[j]
	}
}
