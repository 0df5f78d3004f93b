package sice

import (
	"context"
	"errors"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/lp"
)

// Formulate returns the problem of one column, counted from 0, at options.Lambda. In the
// neighbourhood form it leaves out that column's own variable.
func Formulate(ctx context.Context, data *datasets.Dataset, options Options, column int) (formulate.BasisPursuit, error) {
	if options.Lambda == 0 {
		return formulate.BasisPursuit{}, errors.New("one column's problem needs a lambda, since choosing one takes a fit; set Lambda")
	}
	options.Columns, options.PositiveDefinite = []int{column}, false
	p, err := newProblem(ctx, data, options)
	if err != nil {
		return formulate.BasisPursuit{}, err
	}
	return p.formulate(p.s, column, p.Lambda, nil)
}

// formulate states a column as basis pursuit with a noise bound. For CLIME every column has the same
// matrix, which may be passed in.
func (p *problem) formulate(s *covariance.Matrix, column int, lambda float64, shared lp.Operator) (f formulate.BasisPursuit, err error) {
	f = formulate.BasisPursuit{A: shared, B: make([]float64, s.Order()), Noise: lambda, Leeway: p.Settings.Tolerance / 10}
	without := -1
	if f.B[column] = 1; p.Method == Neighborhood {
		s.Column(f.B, column)
		f.A, f.B, without = nil, slices.Delete(f.B, column, column+1), column
	}
	if f.A == nil {
		f.A, err = s.Operator(without, p.Storage == Factored || p.Storage == EitherStorage && s.Factored())
	}
	return f, err
}
