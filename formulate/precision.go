package formulate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/lp"
)

// Precision is the programs that estimate the inverse of a covariance matrix S, one for each column j:
//
//	minimise ‖β‖₁  subject to  ‖S·β − eⱼ‖∞ ≤ λ               (CLIME), or
//	minimise ‖β‖₁  subject to  ‖S₋ⱼ,₋ⱼ·β − S₋ⱼ,ⱼ‖∞ ≤ λ  (the neighbourhood form).
//
// It is safe for concurrent use.
type Precision struct {
	s       *covariance.Matrix
	options PrecisionOptions
	// whole writes S out once for all columns of CLIME.
	whole func() (lp.Operator, error)
}

// PrecisionOptions choose among the forms of a [Precision].
type PrecisionOptions struct {
	Neighborhood bool
	// Factored keeps S as a product of the data in the written-out programs, if it came as one.
	Factored bool
	// Leeway is as in [BasisPursuit].
	Leeway float64
}

// NewPrecision returns the programs for a symmetric matrix.
func NewPrecision(s lp.Operator, options PrecisionOptions) (*Precision, error) {
	matrix, native := s.(*covariance.Matrix)
	if !native {
		var err error
		if matrix, err = givenCovariance(s); err != nil {
			return nil, err
		}
	}
	options.Factored = options.Factored && matrix.Samples() > 0
	whole := sync.OnceValues(func() (lp.Operator, error) { return matrix.Operator(-1, options.Factored) })
	return &Precision{matrix, options, whole}, nil
}

func givenCovariance(s lp.Operator) (*covariance.Matrix, error) {
	if s == nil {
		return nil, errors.New("there is no covariance matrix; give one")
	}
	rows, cols := s.Dims()
	if rows != cols || rows == 0 {
		return nil, fmt.Errorf("the matrix is %d × %d; a covariance matrix is square and not empty", rows, cols)
	}
	if err := memory.Check(8*float64(rows)*float64(rows), "the covariance matrix", "fit from the samples, with models/sice"); err != nil {
		return nil, err
	}
	entries, err := operator.Transposed(context.Background(), s, cols)
	if err != nil {
		return nil, err
	}
	for j := range cols {
		if entries.At(j, j) < 0 {
			return nil, fmt.Errorf("variance %d is %v; a covariance matrix has none negative", j+1, entries.At(j, j))
		}
	}
	return covariance.Given(entries, slices.Repeat([]float64{1}, cols), 0), nil
}

// Column returns the programs of column j, from 0, at every λ. solve.Path follows them without
// writing any out. In the neighbourhood form their variables leave out j.
func (p *Precision) Column(j int) lp.Family {
	if err := p.checkColumn(j); err != nil {
		return refusal{err}
	}
	return &dantzig.Selector{S: p.s, Variable: j, Neighborhood: p.options.Neighborhood, State: p.problem}
}

// refusal is a family with no programs.
type refusal struct{ err error }

func (r refusal) At(float64) (*lp.Problem, error) { return nil, r.err }

func (p *Precision) checkColumn(j int) error {
	if j < 0 || j >= p.s.Order() {
		return fmt.Errorf("there is no column %d; the columns run from 0 to %d", j, p.s.Order()-1)
	}
	return nil
}

// Pursuit states column j at one λ as basis pursuit with a noise bound.
func (p *Precision) Pursuit(j int, lambda float64) (b BasisPursuit, err error) {
	if err := p.checkColumn(j); err != nil {
		return b, err
	}
	b = BasisPursuit{B: make([]float64, p.s.Order()), Noise: lambda, Leeway: p.options.Leeway}
	if p.options.Neighborhood {
		p.s.Column(b.B, j)
		b.B = slices.Delete(b.B, j, j+1)
		b.A, err = p.s.Operator(j, p.options.Factored)
		return b, err
	}
	b.B[j] = 1
	b.A, err = p.whole()
	return b, err
}

func (p *Precision) problem(j int, lambda float64) (*lp.Problem, error) {
	pursuit, err := p.Pursuit(j, lambda)
	if err != nil {
		return nil, err
	}
	return pursuit.Problem()
}
