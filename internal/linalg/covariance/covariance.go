// Package covariance gives the columns of a sample covariance or correlation matrix. With many
// variables it never forms the matrix, and sparse data stays sparse:
//
//	S = ZᵀZ − shift·shiftᵀ + ridge·I.
package covariance

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// Matrix is S. It is safe for concurrent use.
type Matrix struct {
	// Sizes holds the square roots of the diagonal.
	Sizes []float64
	ridge float64

	// Z is kept both ways. Its columns that are mostly not zero are centred, since their mean may
	// dwarf their spread; shift makes up for the others.
	bySample, byVariable *sparse.Matrix
	shift                []float64
	// dense is S itself by rows, if it has been formed.
	dense []float64
	source
}

// Order returns the number of variables.
func (s *Matrix) Order() int { return len(s.Sizes) }

// Moments returns each column's mean and standard deviation, with divisor n, and its number of entries.
func Moments(x *sparse.Matrix) (means, deviations []float64, counts []int) {
	n, d := x.Dims()
	means, deviations, counts = make([]float64, d), make([]float64, d), make([]int, d)
	_, index, value := x.Raw()
	for p, j := range index {
		means[j] += value[p]
		counts[j]++
	}
	kernel.Scale(means, 1/float64(n), means)
	for p, j := range index {
		deviations[j] += (value[p] - means[j]) * (value[p] - means[j])
	}
	for j, mean := range means {
		deviations[j] = math.Sqrt((deviations[j] + float64(n-counts[j])*mean*mean) / float64(n))
		// The rounding of the mean leaves this much of a constant.
		if deviations[j] <= 1e-13*math.Abs(mean) {
			deviations[j] = 0
		}
	}
	return means, deviations, counts
}

// New returns the covariance of the rows of x, with each variable divided by its unit.
func New(x *sparse.Matrix, units []float64, ridge float64) (_ *Matrix, err error) {
	n, d := x.Dims()
	means, deviations, counts := Moments(x)
	s := &Matrix{ridge: ridge, Sizes: deviations, shift: make([]float64, d)}
	s.source = source{data: x, units: units, transposed: sync.OnceValue(x.Transpose)}
	var centred []int32
	scales := make([]float64, d)
	for j, unit := range units {
		s.Sizes[j], scales[j] = math.Sqrt(deviations[j]*deviations[j]/(unit*unit)+ridge), 1/(unit*math.Sqrt(float64(n)))
		if 2*counts[j] > n {
			centred = append(centred, int32(j))
		} else {
			s.shift[j], means[j] = means[j]/unit, 0
		}
	}
	// What the rounding of a mean leaves over would meet the mean of a column that is not centred.
	left := leftOver(x, means, counts)
	if start, index, value := x.Raw(); len(value)/max(1, d) == n {
		// A full matrix keeps its pattern.
		z := make([]float64, len(value))
		for i := range n {
			row := z[i*d:][:d]
			for j, v := range value[i*d:][:d] {
				row[j] = (v - means[j] - left[j]) * scales[j]
			}
		}
		s.bySample, err = sparse.New(d, start, index, z)
		return s, err
	}
	var z operator.Builder
	z.Reserve(x.NonZeros())
	for i := range n {
		index, value := x.Row(i)
		rest := centred
		for p, j := range index {
			for ; len(rest) > 0 && rest[0] <= j; rest = rest[1:] {
				if rest[0] < j {
					z.Add(int(rest[0]), (-means[rest[0]]-left[rest[0]])*scales[rest[0]])
				}
			}
			z.Add(int(j), (value[p]-means[j]-left[j])*scales[j])
		}
		for _, j := range rest {
			z.Add(int(j), (-means[j]-left[j])*scales[j])
		}
		z.EndRow()
	}
	s.bySample, err = z.Matrix(d)
	return s, err
}

// leftOver returns the mean that remains of each column once a mean other than zero is subtracted.
func leftOver(x *sparse.Matrix, means []float64, counts []int) []float64 {
	n, d := x.Dims()
	left := make([]float64, d)
	_, index, value := x.Raw()
	for p, j := range index {
		left[j] += value[p] - means[j]
	}
	for j, mean := range means {
		if left[j] = (left[j] - float64(n-counts[j])*mean) / float64(n); mean == 0 {
			left[j] = 0
		}
	}
	return left
}

// Given returns a symmetric matrix as S, with each variable divided by its unit.
func Given(a *sparse.Matrix, units []float64, ridge float64) *Matrix {
	d := len(units)
	s := &Matrix{Sizes: make([]float64, d), dense: make([]float64, d*d), ridge: ridge}
	s.source = source{data: a, units: units, transposed: sync.OnceValue(a.Transpose)}
	for i := range d {
		index, value := a.Row(i)
		for p, j := range index {
			half := value[p] / (2 * units[i] * units[j])
			s.dense[i*d+int(j)] += half
			s.dense[int(j)*d+i] += half
		}
	}
	for j := range d {
		s.dense[j*d+j] += ridge
		s.Sizes[j] = math.Sqrt(s.dense[j*d+j])
	}
	return s
}

// maxDense is the order up to which S, which then takes 130 MB, may be formed.
const maxDense = 4000

// Prepare makes Column ready for a solve of so many columns. It forms S if that is small and will
// cost less than its columns on demand. The result does not depend on the number of threads.
func (s *Matrix) Prepare(ctx context.Context, team *parallel.Team, columns int) error {
	d := s.Order()
	if s.dense != nil {
		return nil
	}
	if d > maxDense || 200*columns < d || columns == 0 {
		s.byVariable = s.bySample.Transpose()
		return nil
	}
	var gram factor.Symmetric
	n, _ := s.bySample.Dims()
	term := factor.Term{Rows: sampling.Range(nil, n), Weights: slices.Repeat([]float64{1}, n), Order: d}
	if err := new(factor.Assembler).SumInOrder(ctx, team, &gram, csr.View(s.bySample), term); err != nil {
		return err
	}
	s.dense = kernel.Aligned(d * d)
	for i := range d {
		for j, v := range gram.Row(i)[i:d] {
			v -= s.shift[i] * s.shift[i+j]
			s.dense[i*d+i+j], s.dense[(i+j)*d+i] = v, v
		}
		s.dense[i*d+i] += s.ridge
	}
	return nil
}

// Column writes column j of S into dst.
func (s *Matrix) Column(dst []float64, j int) {
	d := s.Order()
	if s.dense != nil {
		copy(dst, s.dense[j*d:][:d])
		return
	}
	kernel.Scale(dst, -s.shift[j], s.shift)
	samples, entries := s.byVariable.Row(j)
	for p, i := range samples {
		if index, value := s.bySample.Row(int(i)); len(index) == d {
			kernel.Axpy(dst, entries[p], value)
		} else {
			kernel.SparseAxpy(dst, entries[p], index, value)
		}
	}
	dst[j] += s.ridge
}

// Quadratic returns vᵀSv for a sparse v. Scratch has an entry per sample, all zero, as it is left.
func (s *Matrix) Quadratic(index []int32, value, scratch []float64) (sum float64) {
	if d := s.Order(); s.dense != nil {
		for p, j := range index {
			sum += value[p] * kernel.SparseDot(index, value, s.dense[int(j)*d:])
		}
		return sum
	}
	for p, j := range index {
		samples, entries := s.byVariable.Row(int(j))
		kernel.SparseAxpy(scratch, value[p], samples, entries)
	}
	shifted := kernel.SparseDot(index, value, s.shift)
	sum = kernel.Dot(scratch, scratch) - shifted*shifted + s.ridge*kernel.Dot(value, value)
	clear(scratch)
	return sum
}

// Samples returns the number of samples, or 0 if S was given.
func (s *Matrix) Samples() int {
	if s.bySample == nil {
		return 0
	}
	n, _ := s.bySample.Dims()
	return n
}

// AddRidge adds to the diagonal of an S that nothing uses yet.
func (s *Matrix) AddRidge(ridge float64) {
	s.ridge += ridge
	for j, size := range s.Sizes {
		if s.Sizes[j] = math.Sqrt(size*size + ridge); s.dense != nil {
			s.dense[j*s.Order()+j] += ridge
		}
	}
}

// dependent is the share of its variance below which the others determine a variable.
const dependent = 1e-10

// Singular reports whether there are too few samples, or some variable is a combination of others. The second is
// only looked for where S has been formed.
func (s *Matrix) Singular(ctx context.Context) bool {
	d := s.Order()
	if s.Samples() <= d || s.dense == nil {
		return s.Samples() <= d
	}
	var c factor.Cholesky
	c.Reset(d)
	for j := range d {
		copy(c.Row(j), s.dense[j*d:][:d])
	}
	if c.Factor(ctx, nil) != nil {
		return false
	}
	for j, size := range s.Sizes {
		if pivot := c.Row(j)[j]; pivot*pivot < dependent*size*size {
			return true
		}
	}
	return false
}
