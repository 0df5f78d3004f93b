package sice

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/solve"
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
	return p.stated.Pursuit(column, p.Lambda)
}

// formulate states the programs of all columns on one S.
func (p *problem) formulate(s *covariance.Matrix) (*formulate.Precision, error) {
	return formulate.NewPrecision(s, formulate.PrecisionOptions{
		Neighborhood: p.Method == Neighborhood, Factored: p.Storage == Factored || p.Storage == EitherStorage && s.Factored(),
		Leeway: p.Settings.Tolerance / 10,
	})
}

// nameSolver asks which method will solve the columns.
func (p *problem) nameSolver() error {
	path, err := solve.NewPath(p.Settings)
	if err != nil {
		return err
	}
	defer path.Close()
	p.solver = path.Solver(p.stated.Column(0))
	return nil
}
