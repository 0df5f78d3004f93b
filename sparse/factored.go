package sparse

import (
	"errors"
	"fmt"
)

// Factored is the matrix U·Vᵀ + S, kept in its parts. It is an lp.Operator, which the solvers
// work with at the cost of the parts: they give Vᵀx variables of its own.
type Factored struct {
	u, v, s *Matrix
}

// NewFactored returns U·Vᵀ + S, where S may be nil.
func NewFactored(u, v, s *Matrix) (*Factored, error) {
	if u == nil || v == nil {
		return nil, errors.New("sparse: a factored matrix needs both factors")
	}
	rows, rank := u.Dims()
	cols, otherRank := v.Dims()
	if rank != otherRank {
		return nil, fmt.Errorf("sparse: U has %d columns and V has %d; U·Vᵀ needs as many in each", rank, otherRank)
	}
	if s == nil {
		s = &Matrix{cols: cols, start: make([]int, rows+1)}
	}
	if r, c := s.Dims(); r != rows || c != cols {
		return nil, fmt.Errorf("sparse: S is %d × %d, but U·Vᵀ is %d × %d; give S that size", r, c, rows, cols)
	}
	return &Factored{u, v, s}, nil
}

// Parts returns U, V and S.
func (f *Factored) Parts() (u, v, s *Matrix) { return f.u, f.v, f.s }

// Dims returns the number of rows and of columns.
func (f *Factored) Dims() (rows, cols int) { return f.s.Dims() }

// Mul sets dst to the matrix times x.
func (f *Factored) Mul(dst, x []float64) {
	f.s.Mul(dst, x)
	addProduct(dst, f.u, f.v, x)
}

// MulT sets dst to the transpose times y.
func (f *Factored) MulT(dst, y []float64) {
	f.s.MulT(dst, y)
	addProduct(dst, f.v, f.u, y)
}

// addProduct adds left·rightᵀ·x to dst.
func addProduct(dst []float64, left, right *Matrix, x []float64) {
	inner := make([]float64, right.cols)
	right.MulT(inner, x)
	for i := range dst {
		index, value := left.Row(i)
		for p, j := range index {
			dst[i] += value[p] * inner[j]
		}
	}
}
