package dd

import (
	"context"
	"slices"
)

// Symmetric is a positive semidefinite matrix by its upper triangle, and after Factor its LDLᵀ factors.
type Symmetric struct {
	rows [][]Float
	// inverse holds 1/D, and zero for an unknown that depends on the earlier ones.
	inverse []Float
}

// NewSymmetric returns the zero matrix.
func NewSymmetric(order int) *Symmetric {
	s := &Symmetric{rows: make([][]Float, order), inverse: make([]Float, order)}
	for i := range s.rows {
		s.rows[i] = make([]Float, order)
	}
	return s
}

// Set sets the entry in row i and column j, for i ≤ j.
func (s *Symmetric) Set(i, j int, v Float) { s.rows[i][j] = v }

// AddDiagonal adds v to one diagonal entry.
func (s *Symmetric) AddDiagonal(i int, v float64) { s.rows[i][i] = s.rows[i][i].Add(From(v)) }

// AddOuter adds weight·v·vᵀ, for a v with distinct indices.
func (s *Symmetric) AddOuter(weight float64, v Vector) {
	for p, i := range v.Index {
		scaled := v.Value[p].Scale(weight)
		for q, j := range v.Index[p:] {
			entry := &s.rows[min(i, j)][max(i, j)]
			*entry = entry.AddMul(scaled, v.Value[p+q])
		}
	}
}

// lostPivot is the share of its diagonal entry below which a pivot is rounding: a hundred times Noise.
const lostPivot = 100 * Noise

// Factor factors the matrix in place, unless ctx ends.
func (s *Symmetric) Factor(ctx context.Context) error {
	whole := make([]float64, len(s.rows))
	for i, row := range s.rows {
		whole[i] = row[i].Hi
	}
	for i, row := range s.rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !(row[i].Hi > lostPivot*whole[i]) {
			continue
		}
		s.inverse[i] = From(1).Div(row[i])
		for j := i + 1; j < len(row); j++ {
			Axpy(s.rows[j][j:], row[j].Mul(s.inverse[i]).Neg(), row[j:])
		}
	}
	return nil
}

// Solve replaces b by a solution, with zero for each dependent unknown.
func (s *Symmetric) Solve(b []Float) {
	for i, row := range s.rows {
		Axpy(b[i+1:], b[i].Mul(s.inverse[i]).Neg(), row[i+1:])
	}
	for i, row := range slices.Backward(s.rows) {
		b[i] = b[i].Sub(Dot(row[i+1:], b[i+1:])).Mul(s.inverse[i])
	}
}
