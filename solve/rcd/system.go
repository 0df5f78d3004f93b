package rcd

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// systemPlan is the cheapest way to precondition Newton's systems.
type systemPlan struct {
	inverse func(*factor.Normal) factor.Inverse
	// runCost estimates a whole Newton run in simple operations.
	runCost int
}

// These are round estimates, which decide only the preconditioner and when Newton's method takes over.
const (
	// newtonSteps is the length of a Newton run.
	newtonSteps = 10
	// plainSteps is the conjugate gradient steps of a system with a diagonal preconditioner.
	plainSteps = 20
	// newtonEntryCost and newtonSampleCost are a step's simple operations outside its system: three
	// products with X, and the line search.
	newtonEntryCost, newtonSampleCost = 3, 100
)

// planSystem chooses between a diagonal and a factor on the features or, given Xᵀ, on the samples.
func planSystem(ctx context.Context, x, transposed *csr.Rows) systemPlan {
	plan, cost := systemPlan{inverse: factor.NewJacobi}, plainSteps*x.Stored()
	if direct := factor.DenseCost(x); direct <= cost {
		cost, plan.inverse = direct, func(n *factor.Normal) factor.Inverse {
			inverse, _ := factor.Direct(ctx, n)
			return inverse
		}
	}
	if transposed != nil {
		if direct := factor.DenseCost(transposed)/newtonSteps + factor.Cost(x.Len()); direct <= cost {
			cost, plan.inverse = direct, func(n *factor.Normal) factor.Inverse { return &onSamples{Normal: n, transposed: transposed} }
		}
	}
	plan.runCost = newtonSteps * (cost + newtonEntryCost*x.Stored() + newtonSampleCost*x.Len())
	return plan
}

// onSamples inverts s·I + XᵀDX by Woodbury's formula, as (I − Xᵀ(s·D⁻¹ + XXᵀ)⁻¹X)/s.
type onSamples struct {
	*factor.Normal
	transposed *csr.Rows
	// gram is XXᵀ, which is formed once.
	gram     factor.Symmetric
	cholesky factor.Cholesky
	scores   []float64
}

// leastCurvature keeps D⁻¹ finite where the loss is flat. Any tiny value would do.
const leastCurvature = 1e-100

func (o *onSamples) Update(ctx context.Context) error {
	samples, features := o.B.Len(), o.B.Cols
	if o.scores == nil {
		o.scores = kernel.Aligned(kernel.Pad(samples))
		all := factor.Term{Rows: sampling.Range(nil, features), Weights: slices.Repeat([]float64{1}, features), Order: samples}
		if err := new(factor.Assembler).Sum(ctx, o.Team, &o.gram, samples, o.transposed, []factor.Term{all}); err != nil {
			return err
		}
	}
	o.cholesky.Reset(samples)
	o.cholesky.Add(&o.gram, 0, samples)
	for i, curvature := range o.Weights {
		o.cholesky.Row(i)[i] += o.Diagonal[0] / max(curvature, leastCurvature)
	}
	return o.cholesky.Factor(ctx, o.Team)
}

func (o *onSamples) Precondition(dst, x []float64) {
	o.B.Mul(o.Team, o.scores, x, 1)
	o.cholesky.Solve(o.scores)
	o.B.MulT(o.Team, dst, o.scores, 1)
	for j, v := range x {
		dst[j] = (v - dst[j]) / o.Diagonal[0]
	}
}
