package erm

import (
	"cmp"
	"context"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/faceoff"
	"github.com/sparselp/sparselp/solve/rcd"
)

// Costs is the face-off: what coordinate descent with importance sampling is predicted to cost.
type Costs struct {
	// CPrimal is the sum over the features of their entries times their squared norm. CDual is the
	// same over the samples.
	CPrimal, CDual float64
	// TPrimal and TDual are the entries read for each factor of e in accuracy: the entries of X,
	// plus C times the loss's smoothness over λn.
	TPrimal, TDual float64
	// Side is the cheaper one.
	Side Side
}

// FaceOff predicts the cost of each side in one pass over the data, which needs no labels. Of the
// options it uses Loss and Lambda.
func FaceOff(ctx context.Context, data *datasets.Dataset, options Options) (Costs, error) {
	problem, err := unlabelled(data, options)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Costs{}, err
	}
	return costsOf(problem), nil
}

func costsOf(problem *rcd.Problem) Costs {
	measured := faceoff.Measure(problem.X)
	c := Costs{CPrimal: measured.Columns, CDual: measured.Rows, Side: Dual}
	if c.TPrimal, c.TDual = measured.Totals(problem.Condition()); c.TPrimal < c.TDual {
		c.Side = Primal
	}
	return c
}
